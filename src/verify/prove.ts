import type { Proof } from "../certificate/format.js";
import { writeCertificate } from "../certificate/write.js";
import { NoInstance } from "../checker/checker.js";
import type { ProveResult, Report } from "../explain/results.js";
import type { Kind } from "../logic/invariant.js";
import { mentionsDeadlock } from "../model/formula.js";
import { wideBecause } from "../model/model.js";
import type { Source } from "../model/readModel.js";
import { exhaustion } from "../runtime/budget.js";
import { Driver, type Supervision } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { faultOf } from "./fault.js";
import { type Input, load, type Loaded, noInstance } from "./load.js";
import { optionErrors, usageError } from "./options.js";
import { Portfolio } from "./portfolio.js";
import type { OtherCore } from "./secondSearch.js";
import { findWarnings } from "./warnings.js";

export interface ProveOptions extends Options<ProveResult> {
  /** Only these kinds of invariant. */
  readonly using?: readonly Kind[];
  /** Give each proof an `explanation`. */
  readonly explain?: boolean;
  /** Give the report a `certificate`. This takes a single model. */
  readonly certificate?: boolean;
}

export interface ProveReport extends Report<ProveResult> {
  /** The text of a certificate for the proved properties. Missing if none was asked for, or none is proved. */
  readonly certificate?: string;
}

export interface ModelRun {
  readonly results: readonly ProveResult[];
  readonly diagnostics: readonly Diagnostic[];
  readonly proofs: readonly Proof[];
}

const SECONDS_FOR_WARNINGS = 0.5;

/** The command hears of each finding at once, so that a signal loses none. */
interface Listeners {
  readonly onProof?: (proof: Proof) => void;
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export async function proveModel(
  loaded: Loaded,
  options: ProveOptions & Supervision & Listeners & { readonly otherCore?: OtherCore },
): Promise<ModelRun> {
  const { model, source, locate } = loaded;
  const driver = new Driver(source.file, options);
  const portfolio = new Portfolio(model, options.using, driver, undefined, options.otherCore);
  const results: ProveResult[] = [];
  const diagnostics: Diagnostic[] = [];
  const proofs: Proof[] = [];
  const diagnose = (diagnostic: Diagnostic): void => {
    diagnostics.push(diagnostic);
    options.onDiagnostic?.(diagnostic);
  };
  for (const property of loaded.properties) {
    let result: ProveResult;
    try {
      driver.begin("building automata", property.name);
      const outcome = await driver.run(
        portfolio.decide(property, options.explain === true || options.certificate === true),
      );
      const subject = { file: source.file, property: property.name };
      if (outcome.verdict === "proved") {
        const { invariants, ...proved } = outcome;
        proofs.push({ property: property.name, invariants });
        if (invariants.length === 0 && !mentionsDeadlock(property.formula))
          diagnose(
            locate(
              "warning",
              property.at,
              `no configuration at all, reachable or not, breaks '${property.name}', so its proof says nothing about runs`,
            ),
          );

        // The proof stands however late it came, and the explanation has limits of its own.
        driver.budget.allow(Math.max(driver.budget.secondsLeft(), 1));
        const reasons = options.explain
          ? await driver.run(portfolio.explain(invariants)).catch((error: unknown) => void exhaustion(error))
          : undefined;
        const explanation = reasons && { explanation: reasons };
        result = { ...subject, ...proved, ...explanation, seconds: driver.seconds() };
      } else result = { ...subject, ...outcome, seconds: driver.seconds() };
    } catch (error) {
      diagnose(error instanceof NoInstance ? noInstance(loaded, "", error.lacks) : faultOf(driver, error));
      if (error instanceof NoInstance) return { results, diagnostics, proofs };
      continue;
    }
    if (result.verdict === "proved") options.onProof?.(proofs[proofs.length - 1]);
    results.push(result);
    options.onResult?.(result);
  }
  // A model that has exhausted every budget so far would only exhaust this one too.
  if (
    results.some(
      (result) => result.verdict !== "unknown" || result.reason === "too-weak" || wideBecause(model),
    )
  ) {
    try {
      driver.begin("looking for what never happens");
      driver.budget.allow(Math.max(SECONDS_FOR_WARNINGS, driver.budget.secondsLeft() / 10));
      await driver.run(findWarnings(portfolio, loaded, diagnose)).catch(exhaustion);
    } catch (error) {
      diagnose(faultOf(driver, error));
    }
  }
  return { results, diagnostics, proofs };
}

/** The models to prove, or none if the options are wrong. */
export function prepare(
  inputs: Input | readonly Input[],
  options: ProveOptions,
  read?: (path: string) => Source | Diagnostic,
): ReturnType<typeof load> {
  const all = [inputs].flat();
  const errors = optionErrors(options);
  if (all.length === 0) errors.push(usageError("there is no model to work on"));
  if (options.certificate && all.length > 1)
    errors.push(usageError("a certificate is for one model; give one file"));
  if (errors.length > 0) return { loaded: [], diagnostics: errors };
  return load(
    all.map((input) => (read && typeof input === "string" ? read(input) : input)),
    options.properties,
  );
}

function certificateOf({ model }: Loaded, { proofs }: ModelRun): string | undefined {
  return proofs.length > 0 ? writeCertificate(model, proofs) : undefined;
}

/** Decides each property of each model for all sizes. Bad input comes back as diagnostics. */
export async function prove(
  inputs: Input | readonly Input[],
  options: ProveOptions = {},
): Promise<ProveReport> {
  const { loaded, diagnostics } = prepare(inputs, options);
  const results: ProveResult[] = [];
  let certificate: string | undefined;
  for (const each of loaded) {
    const run = await proveModel(each, options);
    results.push(...run.results);
    diagnostics.push(...run.diagnostics);
    if (options.certificate) certificate = certificateOf(each, run);
  }
  return { schema: 1, diagnostics, results, ...(certificate !== undefined && { certificate }) };
}
