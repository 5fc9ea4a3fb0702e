import { spawnSync } from "node:child_process";
import { certify, crosscheck, exportModel, prove } from "../../../src/index.js";
import { needs, source } from "../../support.js";

const using = ["clauses"] as const;
const TOKEN = `topology clique
type Data
var out: bool = false
var has[i]: bool = false
var copy[i]: Data? = none
var memory: Data
interaction take(i) where forall j: not has[j] { has[i] := true, out := true, copy[i] := memory }
interaction give(i) where has[i] { has[i] := false, out := false, copy[i] := none }
`;

test.each([
  ["always count(i: has[i]) <= 1", "proved"],
  ["always forall i where has[i]: copy[i] == memory", "proved"],
  ["always out -> exists i: has[i]", "proved"],
  ["never deadlock", "proved"],
  ["never exists i: copy[i] != none and has[i]", "violated"],
])("%s is %s by clauses", async (claim, verdict) => {
  const report = await crosscheck(source(`${TOKEN}property p: ${claim}`), { using, size: 2 });
  expect(report).toMatchObject({ agree: true, results: [{ verdict }] });
});

test.each(["burns", "semaphore"])("a net has clauses when they are asked for: %s", async (name) => {
  const { results } = await prove(`models/${name}.ptm`, { using, properties: ["mutex"] });
  expect(results).toMatchObject([{ verdict: "proved", using }]);
});

test("the sentences name the model's variables, the smallest first", async () => {
  const { results }: any = await prove(source(`${TOKEN}property p: always count(i: has[i]) <= 1`), {
    explain: true,
  });
  expect(results[0].explanation.map(({ text }) => text)).toEqual(["never has[i] and has[j], for any i != j"]);
});

describe.each(["always out -> exists i: has[i]", "always forall i where has[i]: copy[i] == memory"])(
  "the certificate of %s",
  (claim) => {
    const right = source(`${TOKEN}property p: ${claim}`);
    const wrong = source(`${right.text}\ninteraction spoil(i, d: Data) { has[i] := false, memory := d }`);
    const certificate = async () =>
      source((await prove(right, { certificate: true })).certificate, "proof.json");

    test("is accepted for its model only", async () => {
      const verdicts = [right, wrong].map(
        async (model) => (await certify(model, await certificate())).results[0],
      );
      expect(await Promise.all(verdicts)).toMatchObject([
        { verdict: "proved" },
        { verdict: "rejected", detail: expect.stringMatching(/'spoil' may break/) },
      ]);
    });

    for (const [solver, ...args] of [
      ["z3", "-in"],
      ["cvc5", "--lang=smt2", "--finite-model-find"],
    ])
      needs(solver)(`has queries that ${solver} refutes for its model only`, async () => {
        const answers = async (model) => {
          const input = (await exportModel(model, { to: "smtlib", certificate: await certificate() })).text;
          return [
            ...new Set(spawnSync(solver, args, { input, encoding: "utf8" }).stdout.trim().split("\n")),
          ].sort();
        };
        expect([await answers(right), await answers(wrong)]).toEqual([["unsat"], ["sat", "unsat"]]);
      });
  },
);
