import { readFileSync } from "node:fs";
import { simulate } from "../../src/index.js";
import { LAMPS, paratrap, scratch, source } from "../support.js";

const file = scratch();
const TWO_LIT =
  source(`${LAMPS.replace(", forall j where j != i: Lamp[j] is dark", "")} interaction mend(i) { Lamp[i].mend }
property few: always count(i: Lamp[i] is lit) <= 6 property whole: never exists i: Lamp[i] is broken`);

test("a violation is shortened, and what no run breaks is unknown", async () => {
  const { results, simulation }: any = await simulate(TWO_LIT, { size: 8, runs: 10, steps: 500 });
  expect(results).toMatchObject([
    { verdict: "violated", shortest: false, trace: { length: 8 } },
    { verdict: "unknown", reason: "simulated" },
  ]);
  expect([simulation.steps, simulation.fired.light + simulation.fired.dim, simulation.fired.mend]).toEqual([
    5000, 5000, 0,
  ]);
});

test("the seed alone decides the runs", async () => {
  const runs = await Promise.all(
    [1, 1, 2].map(async (seed) =>
      JSON.stringify((await simulate(TWO_LIT, { size: 8, runs: 2, seed })).simulation!.run),
    ),
  );
  expect([runs[0] === runs[1], runs[0] === runs[2]]).toEqual([true, false]);
});

test.each([
  ["models/burns.ptm", 0, /Never fired|in all/],
  ["models/philosophers-left-first.ptm", 1, /violated at size 3/],
  ["test/fixtures/cub/let_binding.cub", 1, /violated at size 3/],
  ["test/fixtures/cub/const_is_rigid.cub", 3, /unsupported/],
])("simulating %s exits with %d", (model, code, text) => {
  const run = paratrap("simulate", model, "--size", "3", "--runs", "20", "--report", file("run.html"));
  expect([run.status, run.stdout]).toEqual([code, expect.stringMatching(text)]);
});

test("without a violation, the trace is the first run", () => {
  paratrap("simulate", "models/burns.ptm", "--size", "3", "--steps", "5", "--trace", file("run.itf.json"));
  expect(JSON.parse(readFileSync(file("run.itf.json"), "utf8")).states).toHaveLength(6);
});

test("runs that are cut short are no success", () => {
  expect(
    paratrap("simulate", "models/burns.ptm", "--size", "9", "--runs", "1000000000", "--timeout", "0.2")
      .status,
  ).toBe(3);
});

test.each([
  ["--size", "1"],
  ["--size", "2..3"],
  ["--size", "2", "--steps", "0"],
])("%s %s is refused", (...args) => {
  expect(paratrap("simulate", "models/burns.ptm", ...args).status).toBe(2);
});
