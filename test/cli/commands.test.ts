// Exit code 0 means that all that was asked for was checked.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { COMMAND, LAMPS, needs, paratrap, scratch, textOf } from "../support.js";

const file = scratch();
const BURNS = "test/fixtures/release-0.1/certificates/burns.traps.json";
const piped = (input, line) =>
  spawnSync(process.execPath, [COMMAND, ...line.split(" ")], { input, encoding: "utf8" });
const PARTLY_READ = file(
  "partly.sys",
  'Component A <a> { a -> go -> a } Formula { go(i) } property "sets" { "ex2 X: 0 in X" }',
);

test.each([
  ["prove -", 1, /^<stdin>\n[^]*violated/],
  ["prove models/burns.ptm - --jobs 2", 1, /<stdin>\n[^]*violated/],
  ["check - --size 2", 1, /violated/],
  ["crosscheck - --size 2", 0, /The engines agree/],
  [`certify - ${BURNS}`, 1, /rejected/],
  ["export - --to ptm", 0, /property mutex/],
  ["fuzz --replay -", 0, /^1 model/],
  ["prove - -", 2, /violated/],
])("'%s' reads standard input", (line, status, stdout) =>
  expect(piped(textOf("burns-no-recheck"), line)).toMatchObject({
    status,
    stdout: expect.stringMatching(stdout),
  }),
);

test("a certificate can come from standard input", () =>
  expect(piped(readFileSync(BURNS), "certify models/burns.ptm - --property mutex").status).toBe(0));

test.each(["prove", "check --size 2"])("%s names each file in which nothing was checked", (command) =>
  expect(
    paratrap(...command.split(" "), "models/burns.ptm", "models/mesi.ptm", "--property", "mutex").stderr,
  ).toMatch(/^models\/mesi.ptm: warning: nothing was checked/),
);

test.each([[[]], [["--certificate", BURNS]]])("MONA gets no program about no instance: %j", (more) =>
  expect(
    paratrap("export", file("none.ptm", `${textOf("burns")} assume size < 2`), "--to", "mona", ...more),
  ).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("no instance"),
  }),
);

test.each(["mona", "ptm", "smtlib --size 2"])(
  "export --to %s is undecided if it leaves a property out",
  (to) => {
    const run = paratrap("export", PARTLY_READ, "--to", ...to.split(" "), "--json");
    expect([run.status, JSON.parse(run.stdout).omitted]).toEqual([3, ["sets"]]);
    expect(paratrap("export", PARTLY_READ, "--to", ...to.split(" "), "--property", "deadlock").status).toBe(
      0,
    );
    expect(paratrap("export", PARTLY_READ, "--to", ...to.split(" "), "--property", "sets").status).toBe(3);
  },
);

test("an undecided property gets no query", () => {
  const run = paratrap(
    "export",
    "models/late-fault.ptm",
    "--to",
    "smtlib",
    "--size",
    "30",
    "--timeout",
    "0.001",
  );
  expect(run).toMatchObject({ status: 3, stderr: expect.stringMatching(/warning: .*undecided/) });
  expect(run.stdout).not.toContain("(check-sat)");
});

needs("cvc5").each([
  ["z3", "-in"],
  ["cvc5", "--lang=smt2"],
])("%s reads several queries without options", (solver, stdin) => {
  const model = file("ü.ptm", textOf("burns-no-recheck").replaceAll("Process", "Prozeß"));
  const input = paratrap("export", model, "--to", "smtlib", "--size", "2").stdout;
  expect(spawnSync(solver, [stdin], { input, encoding: "utf8" }).stdout).toBe("unsat\nsat\n");
});

test.each([
  ["--runs 2 --shard 4/4", /no model was run/],
  ["--runs 100000 --time-limit 0.01", /no model was run|ended the campaign after \d+ of 100000/],
  ["models/burns.ptm --runs 1 --topology trees", /burns.ptm: warning: not mutated/],
])("fuzz %s says what it left undone", (line, warning) =>
  expect(paratrap("fuzz", ...line.split(" ")).stderr).toMatch(warning),
);

test("what a certificate does not cover is skipped, and with --all undecided", () => {
  const run = (...more) => [
    paratrap("certify", "models/burns.ptm", BURNS, "--junit", file("out.xml"), ...more).status,
    /name="deadlock_free".*\n *<(\w+)/.exec(readFileSync(file("out.xml"), "utf8"))?.[1],
  ];
  expect([run(), run("--all")]).toEqual([
    [0, "skipped"],
    [3, "error"],
  ]);
});

test("a crosscheck whose prover ran out of time is undecided", () =>
  expect(paratrap("crosscheck", "models/german.ptm", "--size", "2", "--timeout", "0.001").status).toBe(3));

test("a verdict names its assumptions everywhere", () => {
  const model = file(
    "small.ptm",
    `${LAMPS}assume size <= 3 property p: always count(i: Lamp[i] is dark) <= 3`,
  );
  const [page, proof] = [file("page.html"), file("proof.json")];
  for (const args of [
    ["prove", model, "--report", page, "--certificate", proof],
    ["certify", model, proof],
    ["check", model, "--size", "2"],
  ]) {
    expect(paratrap(...args).stdout).toContain(", assuming size <= 3");
    expect(JSON.parse(paratrap(...args, "--json").stdout).results[0].assuming).toEqual(["size <= 3"]);
  }
  expect(readFileSync(page, "utf8")).toContain("assuming size &lt;= 3");
  expect(paratrap("export", model, "--to", "mona").stdout).toContain("Assuming size <= 3.");
});

test("that some firing is always enabled is a good proof of deadlock freedom", () =>
  expect(paratrap("prove", "models/burns.ptm")).toMatchObject({ status: 0, stderr: "" }));

test.each([
  ["check models/semaphore.ptm --size 2", 3],
  ["export models/semaphore.ptm --to svg", 2],
  [`prove models/semaphore.ptm --report ${file("limited.html")}`, 0],
])("under a limit on virtual memory, '%s' works or names the limit", (line, otherwise) => {
  const run = spawnSync(
    "bash",
    ["-c", `ulimit -v 8000000; "${process.execPath}" "${COMMAND}" ${line} 2>&1`],
    { encoding: "utf8" },
  );
  expect(run.status).toBe(run.stdout.includes("ulimit -v") ? otherwise : 0);
});
