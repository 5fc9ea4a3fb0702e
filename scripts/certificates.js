// Saves a certificate for each model, and has the checker confirm it, and then MONA for automata and z3 for clauses.
// Usage: node scripts/certificates.js [--cap SECONDS] [--automata] FOLDER
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { certify, exportModel, prove } from "../dist/index.js";
import { runMona } from "./mona.js";

const MUST_BE_CONFIRMED = ["burns.ptm", "szymanski.ptm", "dijkstra-scholten-tree.ptm"];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cap: { type: "string", default: "60" }, automata: { type: "boolean" } },
});

const AUTOMATA = ["traps", "siphons", "flows", "windows", "regular"];

/** "unsatisfiable" if z3 refutes every query. */
function runZ3(input, cap) {
  const start = performance.now();
  const answers = spawnSync("z3", ["-in", `-T:${cap}`], { input, encoding: "utf8" })
    .stdout.trim()
    .split("\n");
  const answer = answers.includes("sat")
    ? "satisfiable"
    : (answers.find((each) => each !== "unsat") ?? "unsatisfiable");
  return { answer, seconds: (performance.now() - start) / 1000 };
}

async function confirm(name, file, text) {
  const certificate = { file: "certificate.json", text };
  const { results } = await certify(file, certificate);
  const isAccepted = results.length > 0 && results.every(({ verdict }) => verdict === "proved");
  if (!isAccepted) process.exitCode = 1;
  for (const [to, solver, run] of [
    ["mona", "MONA", runMona],
    ["smtlib", "z3", runZ3],
  ]) {
    if (to === "smtlib" && !text.includes('"kind":"clauses"')) continue;
    const program = (await exportModel(file, { to, certificate })).text;
    if (!program) continue;
    const { answer, seconds } = run(program, Number(values.cap));
    console.log(
      `${name}: ${isAccepted ? "accepted" : "REJECTED"}; ${solver}: ${answer} (${seconds.toFixed(1)} s)`,
    );
    if (answer === "satisfiable" || (answer !== "unsatisfiable" && MUST_BE_CONFIRMED.includes(name)))
      process.exitCode = 1;
  }
}

for (const name of readdirSync(positionals[0], { recursive: true }).filter((file) =>
  /\.(ptm|sys|cub)$/.test(file),
)) {
  const file = join(positionals[0], name);
  const { certificate } = await prove(file, {
    certificate: true,
    timeout: Number(values.cap),
    using: values.automata ? AUTOMATA : undefined,
  });
  if (certificate !== undefined) await confirm(name, file, certificate);
}
