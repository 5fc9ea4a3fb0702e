import { check, exportModel, prove } from "../../src/index.js";
import { toItf } from "../../src/report/itf.js";
import { formatResult, PLAIN } from "../../src/report/text.js";
import { source } from "../support.js";

const WIDE = `topology tree type Value type Kind = plain | odd
  var sent[i, j]: Kind = plain var owner: position? = none var memory: Value var latest: Value var level: 3..4 = 3
  initial memory == latest
  interaction send(i, v: Value, k: Kind, b: bool) where i != root and b { sent[i, root] := k, owner := i, latest := v }
  property p: always memory == latest or forall i, j: sent[i, j] == plain`;

test.each(["z3", "explicit"] as const)(
  "%s: every value is a string, and positions stay as they are",
  async (engine) => {
    const [result]: any = (
      await check(source(`${WIDE} assume leaf(left(root))`), { size: 2, values: 3, engine })
    ).results;
    expect(result).toMatchObject({ verdict: "violated", values: 3 });
    expect(result.trace[0].state).toMatchObject({
      "sent[L,root]": "plain",
      owner: "none",
      level: "3",
      memory: expect.stringMatching(/^Value#[012]$/),
    });
    expect(result.trace[1]).toMatchObject({
      arguments: ["L", result.trace[1].state.latest, "odd", "true"],
      state: { "sent[L,root]": "odd", "sent[root,L]": "plain", owner: "L" },
    });
    expect(formatResult(result, PLAIN)).toMatch(
      /with 3 values[^]*1\. send\(L, Value#\d, odd, true\) {2}sent\[L,root\] plain -> odd, owner none -> L, latest V\S+ -> V\S+\n/,
    );
    const itf = JSON.parse(toItf(result));
    expect(itf["#meta"].varTypes).toMatchObject({ sent: "<<Str, Str>> -> Str", owner: "Str" });
    expect(itf.states[1].sent["#map"]).toContainEqual([{ "#tup": ["L", "root"] }, "odd"]);
  },
);

test("prove finds a violation that needs more than two values", async () => {
  const text =
    "topology clique type V var a: V var b: V var c: V property p: always a == b or b == c or a == c";
  expect((await prove(source(text))).results).toMatchObject([
    { verdict: "violated", size: 2, values: 3, shortest: true },
  ]);
});

test("a proof is explained in the model's own words", async () => {
  const text = `topology clique type Line = invalid | shared var cache[i]: Line = invalid var turn: position
    interaction take(i) where turn == i { cache[i] := shared } interaction pass(i, j) where turn == i { cache[i] := invalid, turn := j }
    property p: always forall i: cache[i] == shared -> turn == i`;
  const [{ explanation }]: any = (await prove(source(text), { explain: true, using: ["traps"] })).results;
  expect(explanation.map(({ pattern }) => pattern).join("\n")).toMatch(
    /cache\[(\w+)\] is invalid, turn == \1 always holds/,
  );
});

test.each([
  ["var b: bool initial b and not b", /no instance has an initial/],
  ["var at: position = last + 1", /no instance has an initial/],
  ["var next[i]: position initial forall i: next[i] < i", /has an initial configuration/],
])("a model that never starts is an input error: %s", async (text, message) => {
  const input = source(`topology line ${text} property p: always false`);
  for (const report of [
    await prove(input),
    await check(input, { size: 2 }),
    await check(input, { size: 2, engine: "explicit" }),
  ])
    expect(report).toMatchObject({
      results: [],
      diagnostics: [{ severity: "error", line: 1, message: expect.stringMatching(message) }],
    });
});

test.each([
  ["range-overflow", /'serve' is lost at size 3, because a value is outside/],
  ["two-values", /'tally' is lost at size 2, because one cell is given two/],
])("a lost step in %s gets a warning", async (name, message) =>
  expect(
    (await prove(`test/fixtures/corners/${name}.ptm`)).diagnostics.map((each) => each.message).join(),
  ).toMatch(message),
);

test.each([
  ["pnml", 2],
  ["svg", 2],
  ["mona", undefined],
])("export --to %s refuses what it cannot hold, with its place", async (to: any, size) =>
  expect((await exportModel(source(WIDE), { to, size })).diagnostics).toMatchObject([
    { line: 2, message: expect.stringContaining("'sent'") },
  ]),
);

test("a drawing lists the variables", async () =>
  expect((await exportModel(source(WIDE), { to: "dot" })).text).toContain("var owner: position? = none"));
