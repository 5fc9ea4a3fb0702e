import { ProofChecker } from "../../src/certificate/check.js";
import { Mismatch } from "../../src/certificate/mismatch.js";
import { Checker } from "../../src/checker/checker.js";
import { finish } from "../../src/runtime/task.js";
import { budget, modelOf } from "../support.js";

const model =
  modelOf(`topology clique var on[i]: bool = false var lock: bool = false var owner[i]: position? = none
interaction enter(i) where not lock { on[i] := true, lock := true }
interaction leave(i) where on[i] { on[i] := false, lock := false }
property mutex: always count(i: on[i]) <= 1`);
const clause = (count, ...never) => ({ names: [["position", count]], never });
const TWO = clause(2, ["on", [0], "in", ["true"]], ["on", [1], "in", ["true"]]);
const UNLOCKED = clause(1, ["on", [0], "in", ["true"]], ["lock", [], "in", ["false"]]);
const check = (...clauses) =>
  finish(
    new ProofChecker(model, budget).check(model.properties[0], [{ kind: "clauses", pointers: [], clauses }]),
  );

test("true clauses that exclude the bad configurations are a proof", () => {
  expect(check(TWO, UNLOCKED)).toBeUndefined();
});

test("each of the three conditions is checked", () => {
  const failures = [
    check(),
    check(TWO),
    check(TWO, UNLOCKED, clause(0, ["lock", [], "in", ["false"]]), clause(0, ["lock", [], "in", ["true"]])),
  ];
  expect(failures.map(({ failure }: any) => [failure.clause !== undefined, failure.interaction])).toEqual([
    [false, undefined],
    [true, 0],
    [true, undefined],
  ]);
});

test("no automaton proves anything of a wide model", () => {
  expect(finish(new Checker(model, budget).checkProof(model.properties[0], []))).toMatchObject({
    fault: "clauses",
  });
  expect(finish(new Checker(model, budget).checkInvariant({ kind: "windows", views: [] }))).toMatchObject({
    fault: "beyond",
  });
});

test.each([
  [["on", [1], "in", ["true"]]],
  [["on", [], "in", ["true"]]],
  [["on", [0], "in", []]],
  [["on", [0], "in", ["maybe"]]],
  [["owner", [0], "in", [1]]],
  [["owner", ["others"], "in", ["none"]]],
  [["<", [0, 0], "in", ["true"]]],
  [["missing", [], "in", ["true"]]],
])("%j does not fit the model", (literal) => {
  expect(() => check(clause(1, literal))).toThrow(Mismatch);
});
