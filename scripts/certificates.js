// Saves a certificate for each model, and has both the checker and MONA confirm it.
// Usage: node scripts/certificates.js [--cap SECONDS] FOLDER
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { certify, exportModel, prove } from "../dist/index.js";
import { runMona } from "./mona.js";

const MUST_BE_CONFIRMED = ["burns.ptm", "szymanski.ptm", "dijkstra-scholten-tree.ptm"];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cap: { type: "string", default: "60" } },
});

for (const name of readdirSync(positionals[0], { recursive: true }).filter((file) =>
  /\.(ptm|sys)$/.test(file),
)) {
  const file = join(positionals[0], name);
  const { certificate: text } = await prove(file, { certificate: true });
  if (text === undefined) continue;
  const certificate = { file: "certificate.json", text };
  const { results } = await certify(file, certificate);
  const isAccepted = results.length > 0 && results.every(({ verdict }) => verdict === "proved");
  const { answer, seconds } = runMona(
    (await exportModel(file, { to: "mona", certificate })).text,
    Number(values.cap),
  );
  console.log(`${name}: ${isAccepted ? "accepted" : "REJECTED"}; MONA: ${answer} (${seconds.toFixed(1)} s)`);
  if (
    !isAccepted ||
    answer === "satisfiable" ||
    (answer !== "unsatisfiable" && MUST_BE_CONFIRMED.includes(name))
  )
    process.exitCode = 1;
}
