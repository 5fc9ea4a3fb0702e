import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { COMMAND, LAMPS, MODEL_NAMES, needs, paratrap, scratch, textOf } from "../support.js";

const file = scratch();
const json = (...args) => JSON.parse(paratrap(...args, "--json").stdout);
const SLOW = file(
  "slow.ptm",
  `${LAMPS}property quick: never deadlock property slow: never exists i: Lamp[i] is broken and Lamp[i+40] is lit`,
);

test.each([
  [0, "prove models/burns.ptm"],
  [1, "prove models/burns.ptm models/burns-no-recheck.ptm"],
  [3, "prove models/semaphore.ptm --using traps"],
  [0, "prove models/semaphore.ptm --using traps --property deadlock_free"],
  [1, "prove models/philosophers-left-first.ptm --using traps"],
  [2, "prove models/burns-no-recheck.ptm missing.ptm"],
  [0, "check models/semaphore.ptm --size 2..3"],
  [1, "check models/late-fault.ptm --size 10..11 --engine explicit"],
  [0, "crosscheck models/philosophers-left-first.ptm --size 2"],
  [1, "certify models/burns-no-recheck.ptm test/fixtures/certificates-v1/burns.json"],
  [0, "export models/burns.ptm --to ptm"],
  [2, ""],
  [2, "proof models/burns.ptm"],
  [2, "prove"],
  [2, "prove models/burns.ptm --size 2"],
  [2, "prove models/burns.ptm --timeout"],
  [2, "prove models/burns.ptm --timeout soon"],
  [2, "prove models/burns.ptm --timeout 0"],
  [2, "prove models/burns.ptm --using traps,"],
  [2, "check models/burns.ptm"],
  [2, "check models/burns.ptm --size 5..2"],
  [2, "check models/burns.ptm --size 9007199254740993"],
  [2, "check models/burns.ptm --size 2 --engine mona"],
  [2, "export models/burns.ptm --to pnml"],
  [2, "export models/german.ptm --to pnml --size 30"],
  [2, "export models/burns.ptm --to svg --size 20"],
  [2, "fuzz --shard 3/2"],
  [2, "fuzz --replay"],
  [2, "prove models/burns.ptm --junit missing/folder/out.xml"],
])("exit code %d, and one JSON document, for '%s'", (status, line) => {
  const run = paratrap(...line.split(" ").filter(Boolean), "--json");
  expect([run.status, JSON.parse(run.stdout).schema]).toEqual([status, 1]);
  expect(run.stderr.includes("error: ")).toBe(status === 2);
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test("help has examples, and the version is the package's", () => {
  expect(paratrap("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n +paratrap prove/),
  });
  expect(paratrap("check", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--engine[^]*Examples:/),
  });
  expect(paratrap("--version").stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

test("a missing file, a folder and a binary file get one line each, and the others still run", () => {
  const binary = file("binary.ptm", Buffer.from([1, 0, 0, 0, 200, 0]));
  const run = paratrap(
    "prove",
    "missing.ptm",
    "models",
    binary,
    "/dev/zero",
    file("WITH SPACE.PTM", textOf("semaphore")),
  );
  expect(run.stderr.trim().split("\n")).toEqual(
    [/no such file/, /folder/, /binary/, /limit is 4 MB/].map((message) => expect.stringMatching(message)),
  );
  expect([run.status, run.stdout.match(/proved/g)?.length]).toEqual([2, 2]);
});

test("an output never replaces a model", () => {
  const model = file("kept.ptm", textOf("semaphore"));
  expect(paratrap("prove", model, "--certificate", model).status).toBe(2);
  expect(paratrap("prove", "--report", model, "models/burns.ptm").status).toBe(2);
  expect(readFileSync(model, "utf8")).toBe(textOf("semaphore"));
});

test("without a proof an old certificate is kept, and no temporary file stays", () => {
  const certificate = file("old.json", "old");
  expect(paratrap("prove", "models/late-fault.ptm", "--certificate", certificate).stderr).toMatch(
    /not written/,
  );
  expect(readFileSync(certificate, "utf8")).toBe("old");
  paratrap("prove", "models/semaphore.ptm", "--certificate", certificate);
  expect(paratrap("certify", "models/semaphore.ptm", certificate).status).toBe(0);
  expect(readdirSync(file("")).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("long JSON reaches a slow reader whole, and a reader may leave early", () => {
  const command = `"${process.execPath}" "${COMMAND}" check models/late-fault.ptm --size 11..24 --engine explicit`;
  const slow = spawnSync("bash", ["-c", `set -o pipefail; ${command} --json | (sleep 1; cat)`], {
    encoding: "utf8",
  });
  expect([slow.status, slow.stdout.length > 65536, JSON.parse(slow.stdout).results.length]).toEqual([
    1,
    true,
    14,
  ]);
  expect(spawnSync("bash", ["-c", `set -o pipefail; ${command} | true`], { encoding: "utf8" })).toMatchObject(
    { status: 1, stderr: "" },
  );
});

test("jobs keep the order of results", () => {
  const files = ["szymanski", "burns-no-recheck", "semaphore", "tree-token"].map(
    (name) => `models/${name}.ptm`,
  );
  const timeless = (report) => JSON.stringify(report, (key, value) => (key === "seconds" ? 0 : value));
  expect(timeless(json("prove", ...files, "--jobs", "3"))).toBe(timeless(json("prove", ...files)));
  expect(
    json("check", ...files.slice(1), "--size", "2", "--jobs", "2").results.map(({ verdict }) => verdict),
  ).toEqual(["holds", "violated", ...Array(5).fill("holds")]);
});

needs("script")("a terminal sees progress, and a pipe sees no control codes", () => {
  const args = ["prove", SLOW, "--timeout", "2"];
  const terminal = spawnSync(
    "script",
    ["-qec", `"${process.execPath}" "${COMMAND}" ${args.join(" ")}`, "/dev/null"],
    { encoding: "utf8", env: { ...process.env, TERM: "xterm" } },
  );
  expect(terminal.stdout).toMatch(/\d s {2}slow: \w+/);
  const { stdout, stderr } = paratrap(...args);
  expect(stdout + stderr).not.toContain("\x1b");
});

test("a heap that is too small ends in unknown, not in a crash", () => {
  const run = spawnSync(process.execPath, ["--max-old-space-size=200", COMMAND, "prove", SLOW, "--json"], {
    encoding: "utf8",
  });
  expect([run.status, JSON.parse(run.stdout).results[1].reason]).toEqual([3, "memory"]);
});

test("a proof or a small counterexample does not load z3", () => {
  const spy = file(
    "spy.cjs",
    "const Module = require('module'), load = Module._load; Module._load = function (name) { if (/z3-solver|fast-check|viz/.test(name)) require('fs').writeSync(2, 'loaded ' + name); return load.apply(this, arguments); };",
  );
  const files = MODEL_NAMES.filter((name) => name !== "crowded-table.ptm").map((name) => `models/${name}`);
  const loaded = (...args) =>
    /loaded (\S+)/.exec(
      spawnSync(process.execPath, ["-r", spy, COMMAND, ...args], { encoding: "utf8" }).stderr,
    )?.[1];
  expect(loaded("prove", ...files)).toBeUndefined();
  expect(loaded("check", "models/burns.ptm", "--size", "2")).toMatch("z3-solver");
});

test("a trace of k steps has k + 1 states in ITF", () => {
  paratrap("prove", "models/burns.ptm", "--trace", file("none.itf.json"));
  expect(existsSync(file("none.itf.json"))).toBe(false);
  paratrap("prove", "models/readers-writers-careless.ptm", "--trace", file("run.itf.json"));
  const itf = JSON.parse(readFileSync(file("run.itf.json"), "utf8"));
  expect(itf["#meta"].varTypes).toEqual({ Lock: "Str", Client: "Int -> Str" });
  expect(itf).toMatchObject({
    params: ["size"],
    vars: ["Lock", "Client"],
  });
  expect(itf.states).toHaveLength(5);
  expect(itf.states[0]).toEqual({
    "#meta": { index: 0 },
    size: { "#bigint": "2" },
    Lock: "open",
    Client: { "#map": [0, 1].map((at) => [{ "#bigint": `${at}` }, "idle"]) },
  });
  expect(itf.states[1]["#meta"]).toEqual({ index: 1, interaction: "read", arguments: [{ "#bigint": "0" }] });
});

test.each([
  ["prove models/philosophers-left-first.ptm missing.ptm --using traps", 'tests="3" failures="1" errors="2"'],
  ["check models/semaphore.ptm --size 2..3 --engine explicit", 'tests="4" failures="0" errors="0"'],
  ["crosscheck models/semaphore.ptm --size 2", 'failures="0" errors="0"'],
  ["fuzz --runs 2", 'failures="0" errors="0"'],
])("JUnit for '%s'", (line, totals) => {
  paratrap(...line.split(" "), "--junit", file("out.xml"));
  expect(readFileSync(file("out.xml"), "utf8")).toMatch(new RegExp(`<testsuites .*${totals}>[^]*<testcase `));
});

test("a tree's counterexample is drawn, and its JSON lists the positions", () => {
  expect(paratrap("prove", "models/tree-arbiter-double.ptm").stdout).toMatch(
    /root: Node lent\n +├─ L: Node granted\n +└─ R: Node granted/,
  );
  expect(json("prove", "models/tree-arbiter-double.ptm").results[1].positions).toEqual(["root", "L", "R"]);
});

test("a counterexample with 100,000 members is printed", () => {
  const { status, stdout } = paratrap(
    "prove",
    file("wide.ptm", `${LAMPS}size >= 100000 property p: always false`),
  );
  expect([status, stdout.includes("Lamp[99999] dark")]).toEqual([1, true]);
});

test("a crosscheck over too many trees ends undecided", () => {
  const run = paratrap("crosscheck", "models/tree-token.ptm", "--size", "40", "--timeout", "0.5", "--json");
  expect([run.status, JSON.parse(run.stdout).sizes[0].undecided.length > 0]).toEqual([3, true]);
});

test("an unknown explains itself", () => {
  expect(paratrap("prove", "models/semaphore.ptm", "--using", "traps", "--explain").stdout).toMatch(
    /may be unreachable:\n[^]*No violation at size 2 to \d+\.\n +Next: /,
  );
});
