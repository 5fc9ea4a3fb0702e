import { NONE } from "../../src/model/formula.js";
import { inTerm } from "../../src/model/substitute.js";
import { modelOf } from "../support.js";

test("an argument reaches both sides of a sum", () => {
  const head = "topology line var x[i]: 0..3";
  const [called, spelt] = [
    `${head} predicate big(k): x[k] + x[k] > 4 property p: never big(first)`,
    `${head} property p: never x[first] + x[first] > 4`,
  ];
  expect(modelOf(called).properties[0].formula).toEqual(modelOf(spelt).properties[0].formula);
  const sum: any = {
    kind: "sum",
    sign: 1,
    left: { kind: "variable", name: "k" },
    right: { kind: "variable", name: "k" },
  };
  expect(inTerm(sum, new Map([["k", NONE]]))).toMatchObject({ left: NONE, right: NONE });
});
