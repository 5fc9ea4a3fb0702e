import { compare, counterFor, freeVariables, quantified, variable } from "../../src/model/formula.js";

test("a bound variable is not free", () => {
  expect(freeVariables(quantified("forall", ["i"], compare(variable("i"), "<", variable("j"))))).toEqual([
    "j",
  ]);
});

test("a counter tells its bound from what lies beyond", () => {
  const counter = counterFor({ op: "==", value: 2 });
  expect([counter.passes(counter.add(1, 1)), counter.passes(counter.add(2, 1))]).toEqual([true, false]);
});
