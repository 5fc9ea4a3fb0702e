import { readdirSync, readFileSync } from "node:fs";
import { fuzz } from "../src/differential/fuzz.js";
import { paratrap, scratch } from "./support.js";

const file = scratch();

test("a short campaign agrees, and reaches every construct and every kind of verdict", () => {
  const run = paratrap("fuzz", "--runs", "150", "--seed", "1", "--out", file("failures"), "--json");
  process.stderr.write(run.stderr);
  const { failures, runs, verdicts, beyondTraps, constructs, laws } = JSON.parse(run.stdout);
  expect([failures, runs, run.status]).toEqual([[], 150, 0]);
  const total = verdicts.proved + verdicts.violated + verdicts.unknown;
  expect(Math.min(verdicts.proved, verdicts.violated)).toBeGreaterThan(total / 5);
  expect(beyondTraps).toBeGreaterThan(0);
  const wanted =
    "ring,line,clique,tree,constants,assume,size 1,windows,single component,partly present component,conditional initial state,port with several moves,broadcast,test,members that may coincide,count,modulo,size,deadlock,leaf,shift,number,parent";
  expect(Object.keys(constructs)).toEqual(expect.arrayContaining(wanted.split(",")));
  expect(laws["the fast path and the paper agree"]).toBeGreaterThan(75);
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

test("a failure is shrunk and can be replayed", async () => {
  const mona = async () => "refused" as const;
  const { agree, failures } = await fuzz({ runs: 20, mona, shrinkFor: 3 });
  expect([agree, failures.map(({ law }) => law)]).toEqual([false, ["MONA agrees"]]);
  const again = await fuzz({ replay: true, mona, models: [{ file: "saved.ptm", text: failures[0].model }] });
  expect(again.failures).toMatchObject([{ law: "MONA agrees", model: failures[0].model }]);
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
