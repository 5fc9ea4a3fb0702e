// The verdict and time of each .cub file in a folder, beside those that the folder's expected.json states.
// Usage: node scripts/cubicle.js FOLDER [--timeout SECONDS] [--quick] [NAME...]
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const COMMAND = fileURLToPath(new URL("../dist/paratrap.cjs", import.meta.url));
const { values, positionals } = parseArgs({
  options: { timeout: { type: "string", default: "60" }, quick: { type: "boolean" } },
  allowPositionals: true,
});
const [folder, ...names] = positionals;
const listing = join(folder, "expected.json");
const stated = existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")) : {};
const expectations = stated.files ?? stated;

const isQuick = (expected) =>
  expected !== undefined && expected.verdict !== "open" && (expected.cubicle?.seconds ?? 0) < 0.5;

function outcomeOf(file) {
  const start = performance.now();
  const { stdout, status } = spawnSync(
    process.execPath,
    [COMMAND, "prove", file, "--property", "unsafe", "--json", "--timeout", values.timeout],
    { encoding: "utf8", maxBuffer: Infinity },
  );
  const seconds = (performance.now() - start) / 1000;
  const [result] = JSON.parse(stdout).results;
  if (!result) return { verdict: status === 2 ? "refused" : "failed", seconds };
  return { ...result, verdict: result.verdict === "unknown" ? result.reason : result.verdict, seconds };
}

function isWrong({ verdict, size, trace, shortest }, expected) {
  if (!expected || expected.verdict === "open") return verdict === "failed";
  const { violated } = expected;
  const isElsewhere =
    violated &&
    shortest &&
    (size !== violated.size || trace.length - 1 !== (violated.steps ?? trace.length - 1));
  return verdict !== expected.verdict || isElsewhere;
}

console.log("| File | Verdict | Seconds | Expected | Cubicle |\n| --- | --- | --- | --- | --- |");
for (const name of readdirSync(folder, { recursive: true }).sort()) {
  const expected = expectations[name];
  if (
    !name.endsWith(".cub") ||
    (values.quick && !isQuick(expected)) ||
    (names.length > 0 && !names.some((part) => name.includes(part)))
  )
    continue;
  const outcome = outcomeOf(join(folder, name));
  const where = outcome.trace ? ` at size ${outcome.size} in ${outcome.trace.length - 1} steps` : "";
  const peer = expected?.cubicle ? `${expected.cubicle.answer}, ${expected.cubicle.seconds} s` : "";
  if (isWrong(outcome, expected)) process.exitCode = 1;
  console.log(
    `| ${name} | ${outcome.verdict}${where}${isWrong(outcome, expected) ? " (UNEXPECTED)" : ""} | ${outcome.seconds.toFixed(2)} | ${expected?.verdict ?? ""} | ${peer} |`,
  );
}
