// Shows that the fuzzer can fail: plants one realistic fault at a time in a scratch copy, and runs the
// campaign that `npm test` runs. Usage: node scripts/plantFaults.js [PART OF A FAULT'S NAME]...
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Name, file, the text to replace, and its replacement. */
const FAULTS = [
  [
    "no wrap-around",
    "logic/translate.ts",
    'this.model.topology === "ring"\n      ? or(next',
    "false\n      ? or(next",
  ],
  [
    "the last letter unread",
    "automata/search.ts",
    "search.isGoal(node.state)",
    "search.isGoal(node.left.state)",
  ],
  [
    "saturation upside down",
    "automata/saturate.ts",
    "[zero, isPlace(track) ? unite(zero, one) : one]",
    "[isPlace(track) ? unite(zero, one) : zero, one]",
  ],
  ["the initial marking ignored", "prover/paper.ts", "isInitiallyMarked(model, inside), ", ""],
  ["subsumption reversed", "automata/complement.ts", "order.covers(b, a)", "order.covers(a, b)"],
  [
    "a broadcast that skips a member",
    "bounded/net.ts",
    "universe.positions.map((j)",
    "universe.positions.slice(1).map((j)",
  ],
  ["a missing frame condition", "bounded/net.ts", "circuit.iff(before[place], after[place])", "YES"],
  ["two ports on one member allowed", "bounded/net.ts", "circuit.atMostOne([...byPort.values()])", "YES"],
  ["a test that does not filter a port", "logic/firing.ts", "and(passesTests(move), ", "and("],
  [
    "left and right child confused",
    "logic/atoms.ts",
    'kind === "leftChild" ? left : right',
    'kind === "leftChild" ? right : left',
  ],
  [
    "a counter that saturates too early",
    "model/formula.ts",
    "Math.min(a + b, test.value + 1)",
    "Math.min(a + b, test.value)",
  ],
  [
    "an undefined term that differs from everything",
    "logic/translate.ts",
    'op === "!=" && this.isAlwaysDefined(right)',
    'op === "!="',
  ],
  [
    "the least size off by one",
    "logic/translate.ts",
    '{ op: ">=", value: leastSize }',
    '{ op: ">", value: leastSize }',
  ],
  ["a flow that may give two tokens", "prover/flows.ts", "choices[3] ?? choices[5]", "choices[3]"],
  [
    "closure checked for one interaction too few",
    "prover/closure.ts",
    "turn < firings.length",
    "turn < firings.length - 1",
  ],
  [
    "minimization that stops a round early",
    "automata/minimize.ts",
    "chosen.length === count",
    "chosen.length <= count + 1",
  ],
];

const wanted = process.argv.slice(2);
const copy = mkdtempSync(join(tmpdir(), "paratrap-faults-"));
for (const entry of ["src", "models", "scripts", "package.json"])
  cpSync(entry, join(copy, entry), { recursive: true });
symlinkSync(resolve("node_modules"), join(copy, "node_modules"));

for (const [name, file, right, wrong] of FAULTS.filter(
  ([name]) => wanted.length === 0 || wanted.some((part) => name.includes(part)),
)) {
  const path = join(copy, "src", file);
  const original = readFileSync(path, "utf8");
  if (original.split(right).length !== 2)
    throw new Error(`${file} no longer has exactly one place for '${name}'`);
  writeFileSync(path, original.replace(right, wrong));
  execFileSync(process.execPath, ["scripts/build.js", "--no-types", "--no-cache"], { cwd: copy });
  const { status, stdout } = spawnSync(
    process.execPath,
    ["dist/paratrap.cjs", "fuzz", "--runs", "150", "--seed", "1", "--json"],
    { cwd: copy, encoding: "utf8" },
  );
  writeFileSync(path, original);
  const [failure] = JSON.parse(stdout).failures ?? [];
  console.log(
    `${name}: ${status === 4 && failure ? `caught on model ${failure.run + 1} by "${failure.law}"` : "MISSED"}`,
  );
  if (status !== 4 || !failure) process.exitCode = 1;
}
rmSync(copy, { recursive: true });
