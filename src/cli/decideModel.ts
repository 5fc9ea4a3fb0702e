import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Loaded } from "../verify/load.js";
import type { Options } from "../verify/options.js";
import { certificateOf, proveModel } from "../verify/prove.js";
import type { Result } from "../verify/results.js";
import type { Arguments } from "./options.js";

/** `prove` or `check` on one model. The results go to `options.onResult`. */
export async function decideModel(
  model: Loaded,
  args: Arguments,
  options: Options<Result>,
): Promise<{ diagnostics: readonly Diagnostic[]; certificate?: string }> {
  const { size, engine, induction, using } = args;
  if (size)
    return (await import("../verify/check.js")).checkModel(model, { ...options, size, engine, induction });
  const certificate = args.certificate !== undefined;
  const run = await proveModel(model, {
    ...options,
    using,
    certificate,
    explain: args.explain === true || args.report !== undefined,
  });
  return { diagnostics: run.diagnostics, certificate: certificate ? certificateOf(model, run) : undefined };
}
