import { readdirSync, readFileSync } from "node:fs";
import { fuzz } from "../../src/differential/fuzz.js";
import { paratrap, scratch } from "../support.js";

const file = scratch();

test("a short campaign agrees, and reaches every construct and every kind of verdict", () => {
  const run = paratrap(
    "fuzz",
    "--runs",
    "90",
    "--timeout",
    "0.7",
    "--seed",
    "1",
    "--out",
    file("failures"),
    "--json",
  );
  process.stderr.write(run.stderr);
  const { failures, runs, verdicts, beyondTraps, constructs, laws } = JSON.parse(run.stdout);
  expect([failures, runs, run.status]).toEqual([[], 90, 0]);
  const total = verdicts.proved + verdicts.violated + verdicts.unknown;
  expect(Math.min(verdicts.proved, verdicts.violated)).toBeGreaterThan(total / 5);
  expect(beyondTraps).toBeGreaterThan(0);
  const wanted =
    "ring,line,clique,tree,constants,assume,size 1,windows,single component,partly present component,conditional initial state,port with several moves,broadcast,test,members that may coincide,count,modulo,size,deadlock,leaf,shift,number,parent,variables,wide,two indices,initial formula,choice of initial states,typed parameter,guard,any,bool,enumeration,range,position,opaque,if,none,sum,cell";
  expect(Object.keys(constructs)).toEqual(expect.arrayContaining(wanted.split(",")));
  expect(laws["the fast path and the paper agree"]).toBeGreaterThan(40);
  for (const kind of ["traps", "siphons", "flows", "windows", "regular", "clauses", "proofs"])
    expect([kind, laws[`forged ${kind} pass only if true`] > 0]).toEqual([kind, true]);
});

test("a thin campaign holds every model against enumeration, and some to the costly laws", async () => {
  const { runs, laws, agree } = await fuzz({ runs: 12, seed: 3, thin: 6, timeout: 20 });
  expect([agree, runs]).toEqual([true, 12]);
  expect(laws["the prover and enumeration agree"]).toBeGreaterThan(9);
  expect(laws["the paper's lemmas"]).toBeGreaterThan(0);
  expect(laws["the paper's lemmas"]).toBeLessThan(6);
});

test("shards add up to the whole campaign", async () => {
  const constructsOf = async (shard) => (await fuzz({ runs: 4, seed: 9, shard })).constructs;
  const [whole, first, second] = [
    await constructsOf(undefined),
    await constructsOf({ index: 1, of: 2 }),
    await constructsOf({ index: 2, of: 2 }),
  ];
  expect(
    Object.fromEntries(Object.keys(whole).map((name) => [name, (first[name] ?? 0) + (second[name] ?? 0)])),
  ).toEqual(whole);
});

test("a replay runs exactly the case that failed", async () => {
  // Whether MONA is asked depends on work alone, and the time limit is far off.
  const asked: string[] = [];
  const mona = async (program) => asked.push(program) && ("refused" as const);
  const { agree, failures } = await fuzz({
    runs: 20,
    solvers: { mona: mona as any },
    shrinkFor: 3,
    timeout: 100,
  });
  expect([agree, failures.length]).toEqual([false, 1]);
  const last = asked.length;
  const again = await fuzz({
    replay: true,
    solvers: { mona: mona as any },
    models: [{ file: "saved.ptm", text: failures[0].model }],
  });
  expect(again.failures).toEqual([{ ...failures[0], run: 0 }]);
  expect(asked.slice(0, last)).toContain(asked[last]);
});

test("a damaged case is an input error", async () => {
  const models = [
    { file: "saved.ptm", text: '// case: {"variant":1\ntopology ring property p: always true' },
  ];
  expect(await fuzz({ replay: true, models })).toMatchObject({
    runs: 0,
    diagnostics: [{ severity: "error" }],
  });
});

test("a time limit ends a campaign", () => {
  expect(
    JSON.parse(paratrap("fuzz", "--runs", "1000000", "--time-limit", "0.5", "--json").stdout).runs,
  ).toBeLessThan(1000000);
});

test.each(readdirSync("test/fixtures/fuzz"))("the shrunk case %s passes", async (name) => {
  const report = await fuzz({
    replay: true,
    models: [{ file: name, text: readFileSync(`test/fixtures/fuzz/${name}`) }],
  });
  expect([report.runs, report.failures]).toEqual([1, []]);
});
