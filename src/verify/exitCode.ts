import type { CrosscheckReport, Report, Result } from "../explain/results.js";
import { hasErrors } from "../syntax/diagnostic.js";

export const isOutOfBudget = (result: Result): boolean =>
  result.verdict === "unknown" && (result.reason === "timeout" || result.reason === "memory");

/** 4: the engines disagree. 2: bad input. 1: violated or rejected. 3: undecided. 0: all is well. */
export function exitCode(
  report: Report & Partial<Pick<CrosscheckReport, "agree" | "sizes">>,
): 0 | 1 | 2 | 3 | 4 {
  const { diagnostics, results, agree } = report;
  if (agree === false || diagnostics.some(({ internal }) => internal)) return 4;
  if (hasErrors(diagnostics)) return 2;
  // A comparison of the engines succeeds when they agree, whatever they agree on.
  if (agree)
    return results.some(isOutOfBudget) || report.sizes?.some(({ undecided }) => undecided.length > 0) ? 3 : 0;
  if (results.some(({ verdict }) => verdict === "violated" || verdict === "rejected")) return 1;
  return results.some((result) => result.verdict === "unknown" && result.reason !== "simulated") ? 3 : 0;
}
