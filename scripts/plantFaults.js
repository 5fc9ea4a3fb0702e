// Shows that the tests can fail: plants one fault at a time in a scratch copy, and runs them until one does.
// The faults are those of namedFaults.js, and a sample of those that the rules of faultSites.js plant in
// every file that a verdict rests on. Usage: node scripts/plantFaults.js [--each N] [--shard k/m] [--near] [PART OF A NAME]...
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { faultsIn } from "./faultSites.js";
import { HARMLESS, NAMED } from "./namedFaults.js";
import { trustedFiles } from "./trusted.js";

/** What `holds` and the checks of `crosscheck` rest on, beyond the files of `proved` and `violated`. */
const ALSO_TRUSTED = [
  "bounded/net",
  "bounded/firings",
  "bounded/symbolicLayout",
  "sat/circuit",
  "bounded/decide",
  "instance/enumerate",
  "verify/portfolio",
];

const { values, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    each: { type: "string", default: "1" },
    shard: { type: "string", default: "1/1" },
    list: { type: "boolean" },
    // The tests are known to pass, and only the quick ones are run.
    near: { type: "boolean" },
  },
});
const read = (file) => readFileSync(file, "utf8");

function named([name, file, right, wrong]) {
  const pattern = new RegExp(
    right
      .split(/\s+/)
      .map((word) => word.replace(/[^\w]/g, "\\$&"))
      .join("\\s+"),
    "g",
  );
  if (read(`src/${file}`).match(pattern)?.length !== 1)
    throw new Error(`${file} no longer has exactly one place for '${name}'`);
  return { name, file: `src/${file}`, text: read(`src/${file}`).replace(pattern, () => wrong) };
}

const files = [
  ...(await trustedFiles()).flatMap((part) => part.files),
  ...ALSO_TRUSTED.map((name) => `src/${name}.ts`),
];
const [shard, shards] = values.shard.split("/").map(Number);
const inFiles = files.map((file) => faultsIn(file, read(file)));
for (const harmless of Object.keys(HARMLESS))
  if (!inFiles.flat().some(({ name }) => name === harmless))
    throw new Error(`no rule plants '${harmless}' any more`);
const faults = [...NAMED.map(named), ...inFiles.flatMap((own) => own.slice(0, Number(values.each)))]
  .filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part)))
  .filter((_, index) => index % shards === shard - 1);
if (values.list) {
  console.log(faults.map(({ name }) => name).join("\n"));
  process.exit();
}

const copy = mkdtempSync(join(tmpdir(), "paratrap-faults-"));
for (const entry of spawnSync("git", ["ls-files"], { encoding: "utf8" }).stdout.trim().split("\n"))
  cpSync(entry, join(copy, entry));
symlinkSync(resolve("node_modules"), join(copy, "node_modules"));

/** A fault that makes a test hang is caught too, and the report says so, since a busy machine looks the same. */
let hasHung = false;
function fails(seconds, ...args) {
  const run = spawnSync("timeout", ["-s", "KILL", `${seconds}`, process.execPath, ...args], { cwd: copy });
  hasHung = run.signal === "SIGKILL" || run.status === 137;
  return run.status !== 0;
}
const jest = (seconds, ...paths) =>
  fails(
    seconds,
    "--experimental-vm-modules",
    "node_modules/jest/bin/jest.js",
    "--bail",
    "--runInBand",
    "--testPathIgnorePatterns=layers",
    "--",
    ...paths,
  );

/** The likeliest tests come first. All are part of `npm test`. */
function catcher(file) {
  const own = file.replace(/^src(.*)\.ts$/, "test$1.test.ts");
  if (fails(60, "scripts/build.js", "--no-types", "--no-cache")) return "the build";
  if (existsSync(own) && jest(60, own)) return own;
  const folder = /^src\/(syntax|model)/.test(file)
    ? ["test/syntax", "test/model"]
    : /clauses|tableau|cover/.test(file)
      ? ["test/checker/(tableau|cover|clauses)", "test/prover/clauses", "test/certificate"]
      : [dirname(own)].filter(existsSync);
  if (folder.length > 0 && jest(240, ...folder)) return folder.join(", ");
  if (jest(240, "test/protocols")) return "test/protocols.test.ts";
  if (values.near) return undefined;
  if (jest(600, "test/differential/fuzz")) return "the campaign";
  return jest(1200, "test/") ? "the other tests" : undefined;
}

if (fails(60, "scripts/build.js", "--no-types") || (!values.near && jest(1200, "test/")))
  throw new Error("the tests fail without any fault");
const tally = { caught: 0, harmless: 0, MISSED: 0 };
for (const { name, file, text } of faults) {
  const original = read(join(copy, file));
  writeFileSync(join(copy, file), text);
  const by = name in HARMLESS ? undefined : catcher(file);
  writeFileSync(join(copy, file), original);
  const outcome = by ? "caught" : name in HARMLESS ? "harmless" : "MISSED";
  tally[outcome]++;
  console.log(
    `${outcome}: ${name}${outcome === "MISSED" ? "" : ` (${by ? `${by}${hasHung ? ", by a hang" : ""}` : HARMLESS[name]})`}`,
  );
}
rmSync(copy, { recursive: true });
console.log(`${tally.caught} caught, ${tally.harmless} harmless, ${tally.MISSED} missed`);
process.exitCode = tally.MISSED > 0 ? 1 : 0;
