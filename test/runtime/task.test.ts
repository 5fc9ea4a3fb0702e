import { finish, within } from "../../src/runtime/task.js";
import { budget } from "../support.js";

function* counting(steps) {
  for (let step = 0; step < steps; step++) yield budget.spend(10);
  return steps;
}

test("a task ends within its work, or is given up", () => {
  expect([5, 500].map((steps) => finish(within(budget, 1000, counting(steps))))).toEqual([
    { value: 5 },
    undefined,
  ]);
});

test("a task whose work is used up takes no further step", () => {
  expect(finish(within(budget, 50, counting(5)))).toBeUndefined();
});
