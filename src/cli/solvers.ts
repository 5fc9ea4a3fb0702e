// The solvers that `fuzz` asks for second opinions. A small shell starts them, because this process is slow to fork
// once z3 is loaded.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Opinion, SOLVERS, type Solvers } from "../differential/secondOpinions.js";

const END = "=end=";
/** A gigabyte and a few seconds for each query. The shell clears up, since a signal may end this thread first. */
const LOOP = `trap '' INT TERM PIPE; while read seconds command; do (ulimit -t $seconds; ulimit -v 1000000; $command query) </dev/null 2>&1; echo "$? ${END}"; done; rm -f query; rmdir "$PWD"`;
const COMMANDS = {
  mona: "mona -q",
  z3: "z3 -smt2",
  cvc5: "cvc5 --lang smt2 --incremental --finite-model-find",
};

function monaSays(output: string): Opinion | undefined {
  if (output.includes("Formula is unsatisfiable")) return "unsatisfiable";
  if (/A satisfying example|Formula is valid/.test(output)) return "satisfiable";
  return output.includes("Error in file") ? "refused" : undefined;
}

/** A script has many queries, and is unsatisfiable only if it ran to its end and each one is. */
function smtSays(output: string): Opinion | undefined {
  if (/^sat$/m.test(output)) return "satisfiable";
  if (new RegExp(`^(unsat\n)+0 ${END}`).test(output)) return "unsatisfiable";
  return /^\(error (?!.*memory)/m.test(output) ? "refused" : undefined;
}

/** Those that are installed, each with `seconds` of CPU time for a query. */
export function startSolvers(seconds: number): { solvers: Solvers; stop: () => void } {
  const installed = SOLVERS.filter((name) => spawnSync("sh", ["-c", `command -v ${name}`]).status === 0);
  if (installed.length === 0) return { solvers: {}, stop: () => undefined };
  const folder = mkdtempSync(join(tmpdir(), "paratrap-"));
  const shell = spawn("sh", ["-c", LOOP], { cwd: folder, stdio: ["pipe", "pipe", "ignore"] });
  let output = "";
  let answer: ((output: string) => void) | undefined;
  shell.stdin.on("error", () => answer?.(""));
  shell.on("close", () => answer?.(""));
  shell.stdout.on("data", (piece: Buffer) => {
    if ((output += piece.toString()).includes(END)) answer?.(output);
  });
  const solvers: Solvers = {};
  for (const name of installed)
    solvers[name] = (program): Promise<Opinion | undefined> =>
      new Promise((resolve) => {
        if (!shell.stdin.writable) return resolve(undefined);
        writeFileSync(join(folder, "query"), program);
        output = "";
        answer = (text): void => resolve(name === "mona" ? monaSays(text) : smtSays(text));
        shell.stdin.write(`${Math.ceil(seconds)} ${COMMANDS[name]}\n`);
      });
  return { solvers, stop: () => void shell.stdin.end() };
}
