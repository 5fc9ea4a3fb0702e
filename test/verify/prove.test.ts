import { check, prove } from "../../src/index.js";
import { exitCode } from "../../src/verify/exitCode.js";
import { LAMPS, source, textOf } from "../support.js";

const EXPLODES = `${LAMPS}property p: never exists i: Lamp[i] is broken and Lamp[i+40] is lit`;
const warningsOf = async (text) =>
  (await prove(source(text))).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

test.each([
  ["prove", (input) => prove(input)],
  ["prove with traps", (input) => prove(input, { using: ["traps"] })],
  ["prove with a learnt invariant", (input) => prove(input, { using: ["regular"] })],
  ["check on z3", (input) => check(input, { size: 2 })],
  ["check by enumeration", (input) => check(input, { size: 2, engine: "explicit" })],
])("%s", async (_, run) => {
  const violated: any = await run(source(`${LAMPS}property p: always false`));
  expect(violated.results).toMatchObject([{ verdict: "violated", size: 2, shortest: true }]);
  expect(violated.results[0].trace).toHaveLength(1);
  for (const text of [`${LAMPS}assume size < 2 property p: always true`, "", "// only a comment", LAMPS]) {
    const report: any = await run(source(text));
    expect([report.results, exitCode(report)]).toEqual([[], 2]);
  }
  const [stuck]: any = (await run("models/philosophers-left-first.ptm")).results;
  expect(stuck.trace.map(({ interaction }) => interaction)).toEqual([undefined, "take_left", "take_left"]);
});

test("a quantified property names the positions that break it", async () => {
  const { results } = await prove([
    "models/burns-no-recheck.ptm",
    "models/late-fault.ptm",
    "models/dijkstra-scholten-hasty.ptm",
  ]);
  expect(results.flatMap((result) => (result.verdict === "violated" ? [result.culprits] : []))).toEqual([
    { i: [0, 1] },
    { i: [expect.any(Number)] },
    {},
    { j: ["R"] },
  ]);
});

test("the fewest steps are taken over every choice of constants", async () => {
  const text = `topology line size >= 4 const c component A[i] { states no, yes initial yes if i == c initial no give: yes -> no get: no -> yes }
    interaction pass(i) { A[i].give, A[i+1].get } property p: never A[last] is yes and c != last`;
  for (const { results } of [await prove(source(text)), await check(source(text), { size: 4 })])
    expect(results).toMatchObject([
      { constants: { c: 2 }, trace: [{}, { interaction: "pass", arguments: [2] }] },
    ]);
});

test("sizes without an instance are skipped with a warning", async () => {
  const { results, diagnostics } = await check(
    source(`${LAMPS}assume size % 2 == 1 property p: never deadlock`),
    { size: { from: 1, to: 4 } },
  );
  expect(results).toMatchObject([{ size: 3, verdict: "holds" }]);
  expect(diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining("size 1, 2, 4") },
  ]);
});

test("an automaton that explodes is unknown, and the next property still runs", async () => {
  const text = `${EXPLODES} property q: always count(i: Lamp[i] is lit) <= 1`;
  expect((await prove(source(text), { timeout: 1 })).results).toMatchObject([
    { verdict: "unknown", reason: "timeout" },
    { verdict: "proved" },
  ]);
  expect((await prove(source(text), { memory: 20 })).results).toMatchObject([
    { verdict: "unknown", reason: "memory" },
    { verdict: "proved" },
  ]);
});

test("a bug is found even where the automata explode", async () => {
  const { results } = await prove(
    source(`${LAMPS}property p: never exists i: Lamp[i] is lit and Lamp[i+41] is dark`),
  );
  expect(results).toMatchObject([{ verdict: "violated", size: 2 }]);
});

test("a time-out on z3 is unknown and says how deep it got, and z3 works afterwards", async () => {
  const report = await check("models/german.ptm", {
    size: 40,
    properties: ["coherent"],
    timeout: 3,
    hints: false,
  });
  expect([report.results, exitCode(report)]).toMatchObject([
    [{ verdict: "unknown", reason: "timeout", depth: expect.any(Number) }],
    3,
  ]);
  expect((await check("models/semaphore.ptm", { size: 3 })).results).toMatchObject([
    { verdict: "holds" },
    { verdict: "holds" },
  ]);
});

test("an abort rejects with its reason, after progress and the results so far", async () => {
  const controller = new AbortController();
  const seen: string[] = [];
  const running = prove(source(`${LAMPS}property easy: never deadlock ${EXPLODES.slice(LAMPS.length)}`), {
    signal: controller.signal,
    onResult: ({ property }) => seen.push(property),
    onProgress: ({ property, seconds }) =>
      property === "p" && seconds > 0 && setTimeout(() => controller.abort(new Error("enough"))),
  });
  await expect(running).rejects.toThrow("enough");
  expect(seen).toEqual(["easy"]);
});

test("a time limit that ends at any moment of an explained proof is no fault", async () => {
  for (const timeout of [0.005, 0.01, 0.02, 0.04, 0.08, 0.16])
    expect([0, 3]).toContain(
      exitCode(await prove("models/philosophers-parity.ptm", { timeout, explain: true })),
    );
});

test("bad options come back as diagnostics", async () => {
  const reports = [
    await prove("models/burns.ptm", { using: ["trap" as any] }),
    await prove("models/burns.ptm", { timeout: NaN }),
    await prove("models/burns.ptm", { properties: ["mutx"] }),
    await check("models/burns.ptm", { size: 2 ** 31 }),
    await check("models/tree-token.ptm", { size: 65 }),
  ];
  expect(reports.map(({ diagnostics }) => diagnostics[0].message).join("\n")).toMatch(
    /'traps'.*\n.*timeout.*\n.*'mutex'.*\n.*limit is 1000\n.*limit for trees is 64/,
  );
  expect(reports.flatMap(({ results }): any => results)).toEqual([]);
});

test("what never happens is named", async () => {
  const extra =
    "interaction none(i) where i < first { Lamp[i].dim } interaction mend(i) { Lamp[i].mend } property p: never exists i: i != i";
  expect(await warningsOf(LAMPS + extra)).toEqual([
    expect.stringMatching(/^warning: .*'p'.*says nothing/),
    "warning: the interaction 'none' has no firing in any instance",
    "warning: the interaction 'mend' is never enabled",
    "warning: no member of Lamp is ever in the state 'broken'",
  ]);
});

test("what happens only in large instances raises no alarm", async () => {
  expect(
    await warningsOf(`${textOf("token-ring")}interaction rare where size > 30 { Station[25].enter }`),
  ).toEqual([]);
});
