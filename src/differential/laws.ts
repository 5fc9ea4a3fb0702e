// What the engines must agree on, for any model. Enumeration is the referee.
import { Checker } from "../checker/checker.js";
import type { Result } from "../explain/results.js";
import { hasStart } from "../instance/start.js";
import type { Kind } from "../logic/invariant.js";
import { System } from "../logic/system.js";
import { badFormula } from "../model/miniscope.js";
import { wideBecause } from "../model/model.js";
import { houdini } from "../prover/regular/induction.js";
import { prove, type ProveReport } from "../verify/prove.js";
import { againstEnumeration, falseWarning, formulasAgree } from "./enumerationLaws.js";
import { forgeryLaws } from "./forgeryLaw.js";
import { pick } from "./formulaSketch.js";
import { brokenParserLaw } from "./parserLaw.js";
import { renamedProperty, rewrite } from "./rewrite.js";
import { certificateLaws, type Solvers } from "./secondOpinions.js";
import { trapLaws } from "./trapLaws.js";
import { faultIn, summary, type Trial } from "./trial.js";
import { z3Laws } from "./z3Laws.js";

function rewritingLaw(trial: Trial, report: ProveReport): Promise<void> {
  const { source, model, timeout, using } = trial;
  return trial.law("rewriting changes no verdict", async () => {
    const other = await prove({ file: source.file, text: rewrite(model) }, { timeout, using });
    const isExact = using?.every((kind) => kind !== "windows" && kind !== "regular" && kind !== "clauses");
    const differs = report.results.find((result) => {
      const twin = other.results.find(({ property }) => property === renamedProperty(result.property));
      const isOpen = (each: Result): boolean =>
        each.verdict === "violated"
          ? !each.shortest || (each.values ?? 2) > 2
          : each.verdict === "unknown" &&
            (each.reason !== "too-weak" ||
              !isExact ||
              [result, twin].some((one) => one?.verdict === "violated"));
      return !twin || (!isOpen(result) && !isOpen(twin) && summary(result) !== summary(twin));
    });
    return (
      faultIn(other) ??
      (differs &&
        `${differs.property} was ${summary(differs)}: ${JSON.stringify(other.diagnostics[0] ?? other.results.map(summary))}`)
    );
  });
}

async function forgeAndProveAgain(trial: Trial, certificate: string, solvers: Solvers): Promise<void> {
  const { source, timeout } = trial;
  await forgeryLaws(trial, certificate);
  // Traps and clauses come first, so the other kinds are rare unless they are asked for. So are clauses on a net.
  const choices: Kind[][] = [["windows"], ["regular"], ["clauses"], ["traps", "siphons", "flows"]];
  const dearer = await prove(source, {
    timeout: Math.min(timeout, 1),
    certificate: true,
    using: pick(choices, trial.given.noise[0]),
  });
  await trial.law("every proof is checked and every trace replays", () => faultIn(dearer));
  if (dearer.certificate !== undefined) {
    await forgeryLaws(trial, dearer.certificate);
    await certificateLaws(trial, dearer.certificate, solvers);
  }
}

function inductionLaw(trial: Trial, system: System): Promise<void> {
  const { model } = trial;
  return trial.law("what induction finds is an invariant", () => {
    const bad = model.properties.map((property) => trial.cheaply(system.satisfying(badFormula(property))));
    const found = trial.cheaply(houdini(system, bad, []));
    return (
      found &&
      trial.cheaply(new Checker(model, trial.budget).checkInvariant(found)) &&
      "the checker rejects it"
    );
  });
}

/** Throws a BrokenLaw. Returns the verdicts, each with whether traps alone would have proved it. */
export async function runLaws(
  trial: Trial,
  solvers: Solvers,
): Promise<{ verdict: string; beyondTraps: boolean }[]> {
  const { source, model, timeout, using, given, isThorough } = trial;
  await trial.law("damaged text gives a model or a located error", () =>
    brokenParserLaw(given.text, given.noise),
  );
  const system = new System(model, trial.budget);
  const isWide = wideBecause(model) !== undefined;
  for (const property of isWide ? [] : model.properties)
    await trial.law("automata and direct evaluation agree", () =>
      trial.cheaply(formulasAgree(trial, system, property)),
    );

  const report = await prove(source, { timeout, using, certificate: true, explain: given.variant % 5 === 4 });
  await trial.law("every proof is checked and every trace replays", () => faultIn(report));
  if (report.results.length === 0) {
    await trial.law(
      "a model without instances has none",
      () => hasStart(model, trial.size, trial.budget) && report.diagnostics[0]?.message,
    );
    return [];
  }
  const verdicts = [];
  for (const [index, result] of report.results.entries()) {
    const property = model.properties[index];
    await trial.law("the prover and enumeration agree", () => againstEnumeration(trial, property, result));
    const byTraps = isWide || !isThorough ? undefined : await trapLaws(trial, system, property, solvers.mona);
    if (byTraps !== undefined)
      await trial.law(
        "what traps prove is proved",
        () =>
          byTraps &&
          (result.verdict === "violated" ||
            (using?.includes("traps") !== false &&
              result.verdict === "unknown" &&
              result.reason === "too-weak")) &&
          `${property.name} is ${summary(result)}`,
      );
    verdicts.push({ verdict: result.verdict, beyondTraps: result.verdict === "proved" && byTraps === false });
  }
  await trial.law("no warning is a false alarm", () => falseWarning(trial, report));
  if (report.certificate !== undefined) await certificateLaws(trial, report.certificate, solvers);
  if (!isThorough) return verdicts;

  if (!isWide) await inductionLaw(trial, system);
  await z3Laws(trial);
  await rewritingLaw(trial, report);
  if (report.certificate !== undefined) await forgeAndProveAgain(trial, report.certificate, solvers);
  return verdicts;
}
