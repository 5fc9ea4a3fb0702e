// Other provers, which read our exports.
import { Skipped } from "./trial.js";

/** Runs MONA on a program. Nothing if it gives no answer in time. */
export type Mona = (program: string) => Promise<"satisfiable" | "unsatisfiable" | "refused" | undefined>;

export function monaDiffers(
  answer: Awaited<ReturnType<Mona>>,
  isProof: boolean,
  subject: string,
): string | false {
  if (answer === undefined) throw new Skipped();
  return answer !== (isProof ? "unsatisfiable" : "satisfiable") && `MONA says ${answer} for ${subject}`;
}
