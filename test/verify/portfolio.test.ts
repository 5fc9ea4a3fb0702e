// Nothing that a search says is trusted. Here each lies in turn.
import { prove } from "../../src/index.js";
import { shortestTrace } from "../../src/instance/enumerate.js";
import { Disagreement } from "../../src/instance/replay.js";
import { Driver } from "../../src/runtime/driver.js";
import { finish } from "../../src/runtime/task.js";
import { enginesFor, Portfolio } from "../../src/verify/portfolio.js";
import { LAMPS, MODEL_NAMES, modelOf, source, textOf, verdictsOf } from "../support.js";

const driver = new Driver("m.ptm", { timeout: 1000 });
const [safe, broken] = ["burns", "burns-no-recheck"].map((name) => modelOf(textOf(name)));
const mutexOf = (model) => model.properties[1];
const runAt = (size) => finish(shortestTrace(broken, mutexOf(broken), size, driver.budget))!;

describe.each(Object.keys(enginesFor(driver)))("when %s lies", (name) => {
  const decide = (model, lie) => {
    const liar = {
      finds: "proofs",
      supports: () => true,
      *run(goal) {
        yield;
        return lie(goal);
      },
    };
    return driver.run(new Portfolio(model, undefined, driver, { [name]: liar }).decide(mutexOf(model)));
  };

  test.each([["traps"], ["windows"], ["regular"]])(
    "a proof by %s of another model is refused",
    async (kind) => {
      const truthful: any = await driver.run(
        new Portfolio(safe, [kind as any], driver).decide(mutexOf(safe)),
      );
      expect(truthful.using).toEqual([kind]);
      await expect(
        decide(broken, () => ({ kind: "proof", invariants: truthful.invariants })),
      ).rejects.toThrow(Disagreement);
    },
  );

  test.each([
    ["a proof without invariants", broken, () => ({ kind: "proof", invariants: [] })],
    ["a run of another model", safe, () => ({ kind: "run", trace: runAt(2), shortest: true })],
    [
      "a run that ends well",
      safe,
      () => ({ kind: "run", trace: { ...runAt(2), steps: [] }, shortest: true }),
    ],
    ["a size with a violation", safe, () => ({ kind: "reachable", size: 3 })],
    ["no violation up to a size", broken, (goal) => goal.noteSafeBelow(9)],
    ["no violation below a run's size", broken, () => ({ kind: "run", trace: runAt(3), shortest: true })],
  ])("%s is refused", (_, model, lie) => expect(decide(model, lie)).rejects.toThrow(Disagreement));

  test("silence is no proof", async () =>
    expect(await decide(broken, () => undefined)).toMatchObject({ verdict: "unknown" }));
});

test("few layouts are tried where few satisfy the assumptions", async () => {
  const names = [..."abcdefghk"];
  const text = `topology line const ${names} assume ${names
    .slice(1)
    .map((name, at) => `${names[at]} < ${name}`)
    .join(" and ")}
    component Cell[i] { states off, on initial on if i == a initial off give: on -> off take: off -> on }
    interaction pass(i) { Cell[i].give, Cell[i + 1].take }
    property one: always count(i: Cell[i] is on) <= 1 property early: never Cell[k] is on`;
  const { results }: any = await prove(source(text));
  expect(results).toMatchObject([{ verdict: "proved" }, { verdict: "violated", size: 9 }]);
  expect(results[1].trace).toHaveLength(9);
});

test("only sizes with an instance are said to have no violation", async () => {
  const text = `${LAMPS}assume size % 3 == 1 property p: never exists i: Lamp[i] is broken`;
  const [{ searched }]: any = (await prove(source(text), { using: [] })).results;
  expect([searched.from, searched.sizes.slice(0, 2), searched.to % 3]).toEqual([4, [4, 7], 1]);
});
test.each(MODEL_NAMES)("%s is decided, and violated exactly if it is marked faulty", async (name) => {
  const text = textOf(name.replace(".ptm", ""));
  const found = await verdictsOf(text);
  expect(found).not.toContain("unknown");
  expect(found.includes("violated")).toBe(text.startsWith("// Faulty"));
});

test("the same input gives the same output", async () => {
  const run = async () =>
    (await prove("models/szymanski.ptm", { explain: true })).results.map((result) => ({
      ...result,
      seconds: 0,
    }));
  expect(await run()).toEqual(await run());
});

test("a property that could not be read goes to no engine", async () => {
  const text = `Component Cell <off> { off -> up -> on } Formula { up(i); } property "sets" { "ex2 X: X sub on" }`;
  const { results } = await prove(source(text, "m.sys"), { properties: ["sets"] });
  expect(results).toMatchObject([{ verdict: "unknown", reason: "unsupported" }]);
});
