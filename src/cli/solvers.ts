import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Mona } from "../differential/secondOpinions.js";

const END = "=end=";
/** Three seconds and a gigabyte for each query. The shell clears up, since a signal may end this thread first. */
const LOOP = `trap '' INT TERM PIPE; while read line; do (ulimit -t 3; ulimit -v 1000000; mona -q query.mona) </dev/null 2>&1; echo "${END}"; done; rm -f query.mona; rmdir "$PWD"`;

function answerIn(output: string): Awaited<ReturnType<Mona>> {
  if (output.includes("Formula is unsatisfiable")) return "unsatisfiable";
  if (/A satisfying example|Formula is valid/.test(output)) return "satisfiable";
  return output.includes("Error in file") ? "refused" : undefined;
}

/** MONA, if it is installed. A small shell starts it each time, because this process is slow to fork once z3 is loaded. */
export function startMona(): { mona: Mona; stop: () => void } | undefined {
  if (spawnSync("sh", ["-c", "command -v mona"]).status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "paratrap-"));
  const shell = spawn("sh", ["-c", LOOP], { cwd: folder, stdio: ["pipe", "pipe", "ignore"] });
  let output = "";
  let answer: ((output: string) => void) | undefined;
  shell.stdin.on("error", () => answer?.(""));
  shell.on("close", () => answer?.(""));
  shell.stdout.on("data", (piece: Buffer) => {
    if ((output += piece.toString()).includes(END)) answer?.(output);
  });
  const mona: Mona = (program) =>
    new Promise((resolve) => {
      if (!shell.stdin.writable) return resolve(undefined);
      writeFileSync(join(folder, "query.mona"), program);
      output = "";
      answer = (text): void => resolve(answerIn(text));
      shell.stdin.write("\n");
    });
  return { mona, stop: () => void shell.stdin.end() };
}
