import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const hasMona = !spawnSync("mona").error;

/** Runs MONA on a program, for at most `cap` seconds. */
export function runMona(program, cap) {
  const folder = mkdtempSync(join(tmpdir(), "paratrap-"));
  writeFileSync(join(folder, "query.mona"), program);
  const start = performance.now();
  const { stdout, error } = spawnSync("mona", ["-q", "query.mona"], {
    cwd: folder,
    encoding: "utf8",
    timeout: cap * 1000,
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (error) return { seconds, answer: "no answer" };
  if (stdout.includes("Formula is unsatisfiable")) return { seconds, answer: "unsatisfiable" };
  return {
    seconds,
    answer: /A satisfying example|Formula is valid/.test(stdout) ? "satisfiable" : "aborted",
  };
}
