import { type Decision, type Findings, SizeProblem } from "../bounded/decide.js";
import { type Job, withZ3 } from "../bounded/z3.js";
import {
  assumptionsOf,
  describeLayout,
  describeRun,
  describeViolation,
  valuesIn,
} from "../explain/describe.js";
import { explainLemmas } from "../explain/lemmas.js";
import type { CheckResult, Holds, Report, Unknown, Violated } from "../explain/results.js";
import { instantiate } from "../instance/instance.js";
import { Disagreement, isStep } from "../instance/replay.js";
import { holdsIn } from "../instance/step.js";
import { badFormula } from "../model/miniscope.js";
import { breaches, type Model, type Property } from "../model/model.js";
import { exhaustion, giveUp } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { checkExplicitly } from "./checkExplicitly.js";
import { faultOf } from "./fault.js";
import { findsNoStart } from "./findsNoStart.js";
import { Hints } from "./hints.js";
import { type Input, type Loaded, noInstance } from "./load.js";
import { rangeOf, sizeErrors, type SizeRange, sizesIn } from "./options.js";
import { prepare, type ProveOptions } from "./prove.js";

export interface CheckOptions extends Options<CheckResult> {
  readonly size: number | SizeRange;
  /** Of each opaque type. 2 by default. */
  readonly values?: number;
  /** `z3` by default. */
  readonly engine?: "z3" | "explicit";
  /** Give a property that is not inductive the `inductionStep` that shows it. */
  readonly induction?: boolean;
  /** Give a property that holds its `lemmas` or an `explanation`. */
  readonly explain?: boolean;
  /** With `false`, neither the prover nor enumeration proposes anything to z3. */
  readonly hints?: boolean;
}

function describeInductionStep(
  model: Model,
  property: Property,
  { counterexampleToInduction }: Findings,
  driver: Driver,
): CheckResult["inductionStep"] {
  if (!counterexampleToInduction) return undefined;
  const { layout, from, step } = counterexampleToInduction;
  const instance = instantiate(model, layout, driver.budget);

  const bad = breaches(property);
  if (
    !isStep(instance, from, step) ||
    holdsIn(bad, instance, from) ||
    !holdsIn(bad, instance, step.configuration)
  )
    throw new Disagreement("a step that should break induction does not replay");
  return { ...describeLayout(model, layout), trace: describeRun(instance, from, [step]) };
}

/** Nothing if the model has no instance of this size. */
async function checkSize(
  { model, source }: Loaded,
  property: Property,
  size: number,
  driver: Driver,
  options: CheckOptions,
  findings: Findings,
  hints: Hints | undefined,
): Promise<CheckResult | undefined> {
  let lemmas: string[] | undefined;
  const solve = async (job: Job): Promise<Decision> => {
    const problem = new SizeProblem(job, model, bad, size, findings, options.values);
    driver.phase = (): string =>
      `size ${size}${findings.depth ? `, no violation within ${findings.depth} steps` : ""}`;
    const decision = await problem.decide({
      propose: hints?.proposer(property, size),
      needsLemmas: options.explain,
    });
    if (options.explain && decision.verdict === "holds" && decision.lemmas)
      lemmas = explainLemmas(problem.net, decision.lemmas);
    return decision;
  };
  const bad = badFormula(property);
  driver.begin(`size ${size}`, property.name);
  let outcome: Holds | Violated | Unknown;
  if (size < model.leastSize) return undefined;
  if (property.unsupported !== undefined)
    outcome = { verdict: "unknown", reason: "unsupported", detail: property.unsupported };
  else {
    const deciding =
      options.engine === "explicit"
        ? driver.run(checkExplicitly(model, property, size, driver.budget, findings, options.values))
        : withZ3(driver, solve);
    const decision = await deciding.catch(giveUp);
    driver.budget.allow(Math.max(driver.budget.secondsLeft(), 1));
    const isProposed = options.explain && decision.verdict === "holds" && decision.invariant && !lemmas;
    const explanation =
      isProposed && hints
        ? await driver.run(hints.explanation(property)).catch((error: unknown) => void exhaustion(error))
        : undefined;
    driver.budget.allow(Infinity);
    if (decision.verdict === "no-instance") return undefined;
    if (decision.verdict === "violated")
      outcome = describeViolation(model, property, decision.trace, decision.shortest, driver.budget);
    else
      outcome =
        decision.verdict === "holds"
          ? {
              verdict: "holds",
              by: decision.by,
              ...assumptionsOf(model),
              ...(lemmas && { lemmas }),
              ...(explanation && { explanation }),
            }
          : { ...decision, depth: findings.depth };
  }
  const inductionStep = options.induction
    ? describeInductionStep(model, property, findings, driver)
    : undefined;
  const inductive = outcome.verdict === "violated" ? false : (findings.inductive ?? null);
  return {
    file: source.file,
    property: property.name,
    ...outcome,
    size,
    ...valuesIn(model, options.values),
    inductive,
    ...(inductionStep && { inductionStep }),
    seconds: driver.seconds(),
  };
}

/** A size without an instance gives no result, since `holds` would say nothing there. */
export function emptySizes(loaded: Loaded, empty: ReadonlySet<number>, range: SizeRange): Diagnostic[] {
  if (empty.size === 0) return [];
  const where = ` at size ${[...empty].join(", ")}`;
  return [
    empty.size > range.to - range.from
      ? noInstance(loaded, where)
      : { ...noInstance(loaded, `${where}; skipped`), severity: "warning" },
  ];
}

export async function checkModel(
  loaded: Loaded,
  options: CheckOptions,
): Promise<{ results: CheckResult[]; diagnostics: Diagnostic[] }> {
  const range = rangeOf(options.size);
  const diagnostics = sizeErrors(loaded.source.file, loaded.model, range);
  const results: CheckResult[] = [];
  const driver = new Driver(loaded.source.file, options);
  const hints =
    options.hints === false || options.engine === "explicit"
      ? undefined
      : new Hints(loaded.model, driver, options.values);
  const [empty, startless] = [new Set<number>(), new Set<number>()];
  for (const property of diagnostics.length > 0 ? [] : loaded.properties)
    for (const size of sizesIn(range).filter((each) => !empty.has(each))) {
      const findings: Findings = {};
      const result = await checkSize(loaded, property, size, driver, options, findings, hints).catch(
        (error: unknown) => faultOf(driver, error),
      );
      if (findings.hasNoStart && !startless.has(size)) {
        if (startless.size === 0 && (await driver.run(findsNoStart(loaded.model, driver.budget))))
          return { results, diagnostics: [noInstance(loaded, "", "start")] };
        startless.add(size);
        diagnostics.push(
          loaded.locate(
            "warning",
            loaded.model.initial[0]?.at,
            `no instance of size ${size} has an initial configuration, so nothing is reached there`,
          ),
        );
      }
      if (!result) empty.add(size);
      else if ("severity" in result) diagnostics.push(result);
      else {
        if (options.induction && result.inductive === null)
          diagnostics.push(
            loaded.locate(
              "warning",
              property.at,
              `whether '${property.name}' is inductive at size ${size} was not settled`,
            ),
          );
        results.push(result);
        options.onResult?.(result);
      }
    }
  return { results, diagnostics: [...diagnostics, ...emptySizes(loaded, empty, range)] };
}

/** Decides each property of each model at each of the sizes. */
export async function check(
  inputs: Input | readonly Input[],
  options: CheckOptions,
): Promise<Report<CheckResult>> {
  const { loaded, diagnostics } = prepare(inputs, { ...options, size: options.size ?? 0 } as ProveOptions);
  const results: CheckResult[] = [];
  for (const each of loaded) {
    const run = await checkModel(each, options);
    results.push(...run.results);
    diagnostics.push(...run.diagnostics);
  }
  return { schema: 1, diagnostics, results };
}
