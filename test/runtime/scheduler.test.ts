import { Budget, OutOfBudget } from "../../src/runtime/budget.js";
import { Scheduler } from "../../src/runtime/scheduler.js";
import { finish } from "../../src/runtime/task.js";

/** Answers with its name after `steps` steps of `work` each. */
const entry = (budget, name, steps, work, share = {}) => ({
  weight: 1,
  delay: 0,
  ...share,
  *start() {
    for (let step = 0; step < steps; step++) {
      for (let spent = 0; spent < work; spent += 1000) budget.spend(1000);
      yield;
    }
    return name;
  },
});
const winner = (make) => {
  const budget = new Budget();
  return finish(new Scheduler(budget, make(budget)).run(() => true));
};

test("turns follow weights and delays", () => {
  expect(winner((b) => [entry(b, "light", 10, 1000), entry(b, "heavy", 15, 1000, { weight: 2 })])).toBe(
    "heavy",
  );
  expect(winner((b) => [entry(b, "late", 1, 1000, { delay: 50_000 }), entry(b, "early", 40, 1000)])).toBe(
    "early",
  );
});

test("a step that never ends starves nobody", () =>
  expect(winner((b) => [entry(b, "stuck", 1, Infinity), entry(b, "fair", 100, 100_000)])).toBe("fair"));

test("a long step that was cut off gets through in the end", () =>
  expect(winner((b) => [entry(b, "long", 1, 20_000_000), entry(b, "endless", Infinity, 100_000)])).toBe(
    "long",
  ));

test("an entry without memory is dropped, and the others go on", () => {
  const starving = {
    weight: 1,
    delay: 0,
    start() {
      throw new OutOfBudget("memory");
    },
  };
  expect(winner((b) => [starving, entry(b, "modest", 3, 1000)])).toBe("modest");
});

test("a late weight holds in a long search only", () => {
  const race = (steps) =>
    winner((b) => [
      entry(b, "patient", steps, 1000, { weight: 0.2, lateWeight: 1 }),
      entry(b, "steady", 2 * steps, 1000),
    ]);
  expect([race(20), race(2000)]).toEqual(["steady", "patient"]);
});
