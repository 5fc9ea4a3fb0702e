import { readFileSync } from "node:fs";
import { crosscheck, exportModel, prove } from "../../../src/index.js";
import { readModel } from "../../../src/model/readModel.js";
import { source } from "../../support.js";

const FOLDER = "test/fixtures/cub";
const EXPECTED: [string, any][] = Object.entries(JSON.parse(readFileSync(`${FOLDER}/expected.json`, "utf8")));
const cub = (text) => source(text, "m.cub");
const outcome = ({ verdict, reason, size, trace }: any) => ({
  verdict: reason ?? verdict,
  ...(trace && { violated: { size, steps: trace.length - 1 } }),
});

test.each(EXPECTED)(
  "%s has its verdict, also as .ptm, and its configurations",
  async (name, { verdict, violated, reachable }) => {
    const file = `${FOLDER}/${name}`;
    const [result] = (await prove(file, { properties: ["unsafe"] })).results;
    expect(outcome(result)).toEqual({ verdict, violated });
    const { text } = await exportModel(file, { to: "ptm" });
    expect(text === undefined).toBe(verdict === "unsupported");
    if (text === undefined) return;
    expect(outcome((await prove(source(text))).results[0])).toEqual({ verdict, violated });
    expect(await crosscheck(file, { size: 2 })).toMatchObject({
      agree: true,
      sizes: [{ reachable: reachable[2] }],
    });
  },
);

test("a false invariant is refuted, and hides nothing", async () => {
  const { results } = await prove(`${FOLDER}/false_invariant.cub`);
  expect(results.map(({ property, verdict }) => `${property} ${verdict}`)).toEqual([
    "unsafe violated",
    "invariant violated",
  ]);
});

const HEAD = "type s = P | Q\nvar X : s\nvar N : int\nconst K : s\narray A[proc] : s\ninit () { X = P }\n";

test.each([
  ["unsafe () { X = True }", "7:15 the types differ: s and bool"],
  ["unsafe () { X < Q }", "7:15 only proc, int and real are ordered"],
  ["unsafe () { N = 0. }", "7:15 the types differ: int and real"],
  ["unsafe () { A[X] = P }", "7:15 an index cannot be a state variable"],
  ["unsafe () { A[#1] = P }", "7:15 '#1' needs 'number_procs'"],
  ["unsafe () { N-1 = 0 }", "7:14 '-1' is one number"],
  ["unsafe () { X }", "7:15 expected a comparison"],
  ["unsafe (p p) { true }", "7:11"],
  ["unsafe () { late(X) } predicate late(x) { x = P }", "7:13 unknown predicate 'late'"],
  ["candidate () { true }", "7:1 'candidate' is obsolete"],
  ["transition t() require { true } { }", "7:16 'require' is obsolete"],
  ["transition t() { K := P }", "7:18 'K' is a constant"],
  ["transition t(p q) { A[p] := P; A[q] := Q }", "7:32 'A' is assigned twice"],
  ["transition t(p) { A[p] := . }", "7:27 a cell cannot be chosen"],
  ["transition t(p) { A[p] := case | _ : P }", "7:21 a 'case' assigns every cell"],
  ["transition t() { N := N - N }", "7:27 only a number or a 'const'"],
  ["init () { true }", "7:1 'init' is given twice"],
  ["(* (* *)", "7:1 this comment has no closing"],
])("%s is refused at its place", (text, error) => {
  const [{ line, column, message }] = readModel(cub(HEAD + text)).diagnostics.list;
  expect(`${line}:${column} ${message}`).toContain(error);
});

test("a counter is unsupported, with the place of the first", async () => {
  const { results } = await prove(cub(`${HEAD}transition t() { N := N + 1 }`));
  expect(results).toMatchObject([
    { verdict: "unknown", reason: "unsupported", detail: expect.stringMatching(/^line 7, column 25: 'N'/) },
  ]);
});

test.each([
  ["int", "N > 1 && N < 2", "proved"],
  ["int", "N > 1 && N < 3", "violated"],
  ["int", "-1 > N", "violated"],
  ["real", "N > 1. && N < 1.000000000000000000001", "violated"],
  ["real", "N = 1.50 && N <> 1.5", "proved"],
])("of a free %s, %s is %s", async (type, formula, verdict) => {
  expect(
    (await prove(cub(`var N : ${type} init () { true } unsafe () { ${formula} }`))).results[0].verdict,
  ).toBe(verdict);
});

test("a predicate's own variable does not capture its argument", async () => {
  const text =
    "var X : bool init () { true } predicate another(x) { exists p. p <> x } unsafe (p) { another(p) }";
  expect((await prove(cub(text))).results).toMatchObject([{ verdict: "violated", size: 2 }]);
});

test("a quantifier that takes in an unrelated conjunct gets a warning", () => {
  const warnings = (guard) =>
    readModel(cub(`${HEAD}transition t(p) requires { ${guard} } { X := Q }`)).diagnostics.list.length;
  expect(
    [
      "forall_other j. (A[j] = P) && X = P",
      "X = P && forall_other j. A[j] = P",
      "forall_other j. (A[j] = P && X = P)",
    ].map(warnings),
  ).toEqual([1, 0, 0]);
});
