// Other provers, which read our exports.
import { cached } from "../collections/numbering.js";
import { exportModel, type ExportReport } from "../export/exportModel.js";
import { wideBecause } from "../model/model.js";
import { certify } from "../verify/certify.js";
import { faultIn, Skipped, type Trial } from "./trial.js";

export type Opinion = "satisfiable" | "unsatisfiable" | "refused";

/** Runs a solver on a program. Nothing if it gives no answer in time. */
export type Solver = (program: string) => Promise<Opinion | undefined>;

export const SOLVERS = ["mona", "z3", "cvc5"] as const;

/** Those that are installed. */
export type Solvers = Partial<Record<(typeof SOLVERS)[number], Solver>>;

/** MONA builds whole automata, and mostly runs out of time on longer ones. */
const LONGEST_CERTIFICATE = 3_000;

export function differs(answer: Opinion | undefined, isProof: boolean, subject: string): string | false {
  if (answer === undefined) throw new Skipped();
  return answer !== (isProof ? "unsatisfiable" : "satisfiable") && `it says ${answer} for ${subject}`;
}

/** `certify` reads all proofs. MONA reads the proofs by automata, and z3 and cvc5 those by clauses. */
export async function certificateLaws(trial: Trial, text: string, solvers: Solvers): Promise<void> {
  const certificate = { file: "fuzz.json", text };
  await trial.law("certificates are accepted", async () => {
    const { diagnostics, results } = await certify(trial.source, certificate, { timeout: trial.timeout });
    return (
      diagnostics.find(({ severity }) => severity === "error")?.message ??
      results.find((result) => result.verdict === "rejected")?.detail
    );
  });
  const exports = new Map<string, Promise<ExportReport>>();
  const confirm = async (name: string, solver: Solver | undefined, to: "mona" | "smtlib"): Promise<void> => {
    if (!solver) return;
    await trial.law(`${name} confirms certificates`, async () => {
      const report = await cached(exports, to, () => exportModel(trial.source, { to, certificate }));
      if (!report.text && !faultIn(report)) throw new Skipped();
      return faultIn(report) ?? differs(await solver(report.text as string), true, "a certificate");
    });
  };
  if (!wideBecause(trial.model) && text.length < LONGEST_CERTIFICATE)
    await confirm("MONA", solvers.mona, "mona");
  if (!text.includes('"kind":"clauses"')) return;
  await confirm("z3", solvers.z3, "smtlib");
  await confirm("cvc5", solvers.cvc5, "smtlib");
}
