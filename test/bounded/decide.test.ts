import { check } from "../../src/verify/check.js";

test.each([
  ["semaphore", "deadlock_free", 3, "induction"],
  ["burns", "mutex", 4, "traps"],
  ["philosophers-alternating", "deadlock_free", 5, "state-equation"],
  ["szymanski", "mutex", 2, "reachability"],
])("%s: %s holds at size %d by %s", async (name, property, size, by) => {
  const { results } = await check(`models/${name}.ptm`, { size, properties: [property] });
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
