import { Budget, OutOfBudget } from "../../src/runtime/budget.js";

test("work stops once the time is over, and not before", () => {
  const spending = (seconds) => () => {
    const own = new Budget();
    own.allow(seconds);
    for (let step = 0; step < 100; step++) own.spend(10_000);
  };
  expect(spending(-1)).toThrow(OutOfBudget);
  expect(spending(100_000)).not.toThrow();
});
