// Holds the product against a folder's expected.json: verdicts, counts and counterexamples.
// Usage: node scripts/expected.js FOLDER...
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { check, crosscheck, prove } from "../dist/index.js";

// Enumeration does not reach these two; the reference's own notes give their values.
const BEYOND_ENUMERATION = { "crowded-table.ptm": { deadlock_free: { size: 20, steps: 20 } } };
const CROSSCHECK_UP_TO = 3;

let passed = 0;
let failed = 0;
function expect(what, actual, wanted) {
  if (JSON.stringify(actual) === JSON.stringify(wanted)) return void passed++;
  failed++;
  console.log(`${what}: ${JSON.stringify(actual)}, expected ${JSON.stringify(wanted)}`);
}

const runOf = (result) =>
  result.verdict === "violated" ? { size: result.size, steps: result.trace.length - 1 } : result.verdict;

async function holdAgainst(file, name, { properties, reachable, trapInvariant = {} }) {
  const violation = (property) => BEYOND_ENUMERATION[name]?.[property] ?? properties[property]?.violated;
  for (const result of (await prove(file)).results.filter(({ reason }) => reason !== "unsupported")) {
    const { property } = result;
    const wanted = violation(property);
    expect(`${name} ${property}`, runOf(result), wanted ?? "proved");
    if (wanted)
      expect(
        `${name} ${property} on z3`,
        runOf((await check(file, { size: wanted.size, properties: [property] })).results[0]),
        wanted,
      );
  }
  for (const [field, using] of [
    ["traps", ["traps"]],
    ["structural", ["traps", "siphons", "flows"]],
  ].filter(([field]) => Object.values(properties).some((row) => field in row)))
    for (const { property, verdict } of (await prove(file, { using })).results)
      if (typeof properties[property]?.[field] === "boolean")
        expect(`${name} ${property} using ${using}`, verdict === "proved", properties[property][field]);

  const report = await crosscheck(file, { size: { from: 2, to: CROSSCHECK_UP_TO } });
  expect(
    `${name} crosscheck`,
    [report.agree, report.sizes.length],
    [true, 2 in reachable || !(3 in reachable) ? 2 : 1],
  );
  for (const found of report.sizes) {
    if (found.size in reachable)
      expect(`${name} reachable at ${found.size}`, found.reachable, reachable[found.size]);
    if (found.admitted !== null)
      expect(`${name} has a trap invariant at ${found.size}`, typeof found.trapInvariant, "number");
    if (found.size in trapInvariant)
      expect(`${name} trap invariant at ${found.size}`, found.trapInvariant, trapInvariant[found.size]);
    expect(`${name} undecided checks at ${found.size}`, found.undecided, []);
    for (const skipped of found.skipped) console.log(`${name} at ${found.size}, skipped: ${skipped}`);
  }
}

for (const folder of process.argv.slice(2))
  for (const [name, entry] of Object.entries(
    JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")),
  )) {
    const start = performance.now();
    await holdAgainst(join(folder, name), name, entry);
    console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  }
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
