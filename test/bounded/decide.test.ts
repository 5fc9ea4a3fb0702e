import { SizeProblem } from "../../src/bounded/decide.js";
import { withZ3 } from "../../src/bounded/z3.js";
import { badFormula } from "../../src/model/miniscope.js";
import { Driver } from "../../src/runtime/driver.js";
import { neg, NO, YES } from "../../src/sat/circuit.js";
import { check } from "../../src/verify/check.js";
import { modelOf, textOf } from "../support.js";

test.each([
  ["semaphore", "deadlock_free", 3, "induction"],
  ["burns", "mutex", 4, "traps"],
  ["philosophers-alternating", "deadlock_free", 5, "state-equation"],
  ["szymanski", "mutex", 2, "reachability"],
])("%s: %s holds at size %d by %s", async (name, property, size, by) => {
  const { results } = await check(`models/${name}.ptm`, { size, properties: [property], hints: false });
  expect(results).toMatchObject([{ verdict: "holds", by, inductive: by === "induction" }]);
});

test.each(["z3", "explicit"])("%s shows the step that breaks induction", async (engine) => {
  const [{ inductionStep }] = (
    await check("models/semaphore.ptm", {
      size: 2,
      properties: ["mutex"],
      induction: true,
      engine: engine as any,
    })
  ).results;
  expect(inductionStep!.trace).toMatchObject([
    { state: { Lock: "open" } },
    { interaction: "enter", state: { "Worker[0]": "critical", "Worker[1]": "critical" } },
  ]);
});

test("firings that share a step come out as a shortest run", async () => {
  const [result]: any = (
    await check("models/philosophers-left-first.ptm", { size: 30, properties: ["deadlock_free"] })
  ).results;
  expect([result.trace.length, result.shortest]).toEqual([31, true]);
});

describe("a proposer that lies", () => {
  const model = modelOf(textOf("philosophers-left-first"));
  const decide = (invariant) =>
    withZ3(new Driver("m.ptm", {}), (job) =>
      new SizeProblem(job, model, badFormula(model.properties[0]), 3, {}).decide({
        propose: async () => ({ invariant, by: "traps" }),
      }),
    );

  test.each([
    ["admits the bad configurations", () => YES],
    ["rejects the start", () => NO],
    ["is not inductive", (net, marking) => neg(net.satisfies(badFormula(model.properties[0]), marking))],
  ])("is not believed when its invariant %s", async (_, invariant) => {
    expect(await decide(invariant)).toMatchObject({ verdict: "violated" });
  });
});

test.each(["models/locks/dijkstra-mutex.ptm", "models/caches/msi-directory.ptm"])(
  "z3 decides %s without hints",
  async (file) => {
    const { results } = await check(file, { size: 2, hints: false });
    expect(new Set(results.map(({ verdict }) => verdict))).toEqual(new Set(["holds"]));
  },
);

test("symmetric lemmas are explained once", async () => {
  const { results }: any = await check("models/semaphore.ptm", {
    size: 4,
    properties: ["mutex"],
    hints: false,
    explain: true,
  });
  const texts = results[0].lemmas;
  expect(texts.length).toBeLessThan(3);
  expect(texts.join()).toMatch(/Worker/);
});

test.each([
  [0, "unknown"],
  [1, "holds"],
])("a property that needs PDR, after %d rounds, is %s", async (rounds, verdict) => {
  const model = modelOf(textOf("szymanski"));
  const decision = await withZ3(new Driver("m.ptm", {}), (job) =>
    new SizeProblem(job, model, badFormula(model.properties[1]), 2, {}).decide({ rounds }),
  );
  expect(decision.verdict).toBe(verdict);
});
