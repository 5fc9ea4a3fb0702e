// What the engines must agree on, for any model. Enumeration is the referee.
import { acceptsTree } from "../automata/automaton.js";
import { withZ3 } from "../bounded/z3.js";
import { Checker } from "../checker/checker.js";
import type { Report, Result } from "../explain/results.js";
import { exportModel } from "../export/exportModel.js";
import { trapCondition } from "../export/mona.js";
import { allConfigurations, enumerate, shortestTrace } from "../instance/enumerate.js";
import { type Instance, instantiate, layoutsOf } from "../instance/instance.js";
import { hasStart } from "../instance/start.js";
import { holdsIn, stepsIn } from "../instance/step.js";
import type { Kind } from "../logic/invariant.js";
import { System } from "../logic/system.js";
import { badFormula } from "../model/miniscope.js";
import { type Property, wideBecause } from "../model/model.js";
import { Goal } from "../prover/goal.js";
import { InvariantStore } from "../prover/invariantStore.js";
import { refine } from "../prover/refinement.js";
import { houdini } from "../prover/regular/induction.js";
import { paperWitness } from "../prover/structural/paper.js";
import { encode, type Witness, witnessOf } from "../prover/witness.js";
import type { Task } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import { finish, within } from "../runtime/task.js";
import { certify } from "../verify/certify.js";
import { check } from "../verify/check.js";
import { crosscheck } from "../verify/crosscheck.js";
import { prove, type ProveReport } from "../verify/prove.js";
import { forgeryLaws } from "./forgeryLaw.js";
import { pick } from "./formulaSketch.js";
import { brokenLogicLaw } from "./logicLaws.js";
import { brokenParserLaw } from "./parserLaw.js";
import { marksEveryTrap } from "./plainMeaning.js";
import { renamedProperty, rewrite } from "./rewrite.js";
import { Skipped, type Trial } from "./trial.js";

/** Runs MONA on a program. Nothing if it gives no answer in time. */
export type Mona = (program: string) => Promise<"satisfiable" | "unsatisfiable" | "refused" | undefined>;

const faultIn = ({ diagnostics }: Report): string | undefined =>
  diagnostics.find(({ internal }) => internal)?.message;
const summary = (result: Result): string =>
  result.verdict === "violated"
    ? `violated at size ${result.size} in ${result.trace.length - 1} steps`
    : result.verdict;

function instancesOf({ model, budget }: Trial, size: number): Instance[] {
  return [...layoutsOf(model, size, budget)].map((layout) => instantiate(model, layout, budget));
}

const LARGEST_SIZE = 7;

function someConfigurations({ given }: Trial, { members }: Instance): number[][] {
  return given.noise.map((number) =>
    members.map(({ width }, member) => (Math.imul(number + 1, 0x9e3779b1 + 2 * member ** 3) >>> 20) % width),
  );
}

function* formulasAgree(trial: Trial, system: System, property: Property): Task<string | undefined> {
  const automaton = yield* system.satisfying(property.formula);
  // At the largest size the configurations are too many, so each gets the state that the noise picks.
  const sampled = instancesOf(trial, LARGEST_SIZE - (trial.given.variant % 3)).filter(
    (_, index, all) => index % Math.ceil(all.length / 6) === 0,
  );
  for (const instance of [...sampled, ...instancesOf(trial, trial.size)])
    for (const configuration of sampled.includes(instance)
      ? someConfigurations(trial, instance)
      : allConfigurations(instance)) {
      const truth = holdsIn(property.formula, instance, configuration);
      if (acceptsTree(automaton, encode({ instance, configuration })) !== truth)
        return `the automaton of ${property.name} is wrong on ${configuration.join()}`;
      if (holdsIn(badFormula(property), instance, configuration) !== (truth === (property.mode === "never")))
        return `moving the quantifiers of ${property.name} changes it`;
      if (trial.budget.due(20)) yield;
    }
  return undefined;
}

function againstEnumeration(trial: Trial, property: Property, result: Result): string | undefined {
  const { model, budget } = trial;
  const values =
    result.verdict === "violated"
      ? result.values
      : result.verdict === "proved"
        ? 2 + (trial.given.variant % 2)
        : 2;
  const claimedSafe =
    result.verdict === "proved"
      ? Infinity
      : result.verdict === "violated"
        ? result.shortest
          ? result.size - 1
          : 0
        : result.verdict === "unknown"
          ? (result.searched?.to ?? 0)
          : 0;
  for (let size = model.leastSize; size <= Math.max(model.leastSize + 1, LARGEST_SIZE); size++) {
    const search = shortestTrace(model, property, size, budget, { values });
    const found = size <= 3 ? { value: trial.cheaply(search) } : finish(within(budget, 20_000, search));
    if (!found) break;
    const steps = found.value?.steps.length;
    const isWrong =
      result.verdict === "violated" && result.size === size
        ? result.shortest && steps !== result.trace.length - 1
        : steps !== undefined && size <= claimedSafe;
    if (isWrong)
      return `${property.name} is ${summary(result)}, but at size ${size} enumeration finds ${steps === undefined ? "no violation" : `one in ${steps} steps`}`;
  }
  return undefined;
}

function falseWarning(trial: Trial, { diagnostics }: Report): string | undefined {
  const { components, interactions } = trial.model;
  const claims = diagnostics
    .map(({ message }) => message)
    .filter((message) => !message.includes(" is lost "));
  for (const instance of instancesOf(trial, trial.size))
    for (const { configuration } of trial.cheaply(enumerate(instance)).visits) {
      const seen = [
        ...stepsIn(instance)
          .enabled(configuration)
          .map(({ interaction }) => `the interaction '${interactions[interaction].name}'`),
        ...instance.members.map(
          ({ component }, member) =>
            `${components[component].name} is ever in the state '${components[component].states[configuration[member]]}'`,
        ),
      ];
      const refuted = claims.find((claim) => seen.some((fact) => claim.includes(fact)));
      if (refuted) return `enumeration refutes: ${refuted}`;
    }
  return undefined;
}

/** Whether traps prove the property, once the fast path, the paper's construction and MONA agree on that. */
async function trapLaws(
  trial: Trial,
  system: System,
  property: Property,
  mona?: Mona,
): Promise<boolean | undefined> {
  let proved: boolean | undefined;
  let witness: Witness | undefined;
  await trial.law("a trap witness is bad and marks every trap", () => {
    const goal = new Goal(new InvariantStore(system, ["traps"]), property);
    proved = trial.cheaply(refine(goal), 400_000) !== undefined;
    witness = proved ? undefined : goal.witness && witnessOf(system, goal.witness);
    return (
      witness &&
      !(
        trial.cheaply(marksEveryTrap(witness)) &&
        holdsIn(badFormula(property), witness.instance, witness.configuration)
      ) &&
      `not so for ${property.name}`
    );
  });
  if (proved === undefined) return undefined;
  await trial.law("the fast path and the paper agree", () => {
    const size = trial.cheaply(
      paperWitness(system, trial.cheaply(system.satisfying(badFormula(property)))),
    )?.length;
    return (
      size !== witness?.instance.shape.size &&
      `the witnesses for ${property.name} have the sizes ${witness?.instance.shape.size} and ${size}`
    );
  });
  // MONA builds the whole trap automaton, so it is asked only where the paper's construction was cheap.
  if (mona && trial.passed.has("the fast path and the paper agree"))
    await trial.law("MONA agrees", async () =>
      monaDiffers(
        await mona(trapCondition(trial.model, [property], trial.budget)),
        proved === true,
        property.name,
      ),
    );
  return proved;
}

function monaDiffers(answer: Awaited<ReturnType<Mona>>, isProof: boolean, subject: string): string | false {
  if (answer === undefined) throw new Skipped();
  return answer !== (isProof ? "unsatisfiable" : "satisfiable") && `MONA says ${answer} for ${subject}`;
}

async function z3Laws(trial: Trial): Promise<void> {
  const { source, size, timeout, using } = trial;
  const values = size < 3 ? 2 + (trial.given.noise[1] % 2) : 2;
  await trial.law("z3 and enumeration agree", async () => {
    const [z3, explicit] = [
      await check(source, {
        size,
        values,
        timeout,
        induction: true,
        hints: trial.given.noise[2] % 4 === 0,
        explain: trial.given.noise[3] % 4 === 0,
      }),
      await check(source, { size, values, timeout, engine: "explicit" }),
    ];
    if (faultIn(z3) ?? faultIn(explicit)) return faultIn(z3) ?? faultIn(explicit);
    if (
      [...z3.results, ...explicit.results].some(
        (result) =>
          result.verdict === "unknown" ||
          result.inductive === null ||
          (result.verdict === "violated" && !result.shortest),
      )
    )
      throw new Skipped();
    const [a, b] = [z3, explicit].map(({ results }) =>
      results.map((result) => `${summary(result)}, inductive ${result.inductive}`).join("; "),
    );
    return a !== b && `at size ${size}, z3 says ${a} and enumeration says ${b}`;
  });
  await trial.law("z3 confirms the invariants and Theorem 2", async () => {
    const report = await crosscheck(source, { size, timeout: timeout / 3, using });
    const failed = faultIn(report) ?? report.sizes[0]?.checks.find(({ ok }) => !ok)?.name;
    if (
      failed === undefined &&
      !report.sizes.some(({ skipped, undecided }) => skipped.length + undecided.length === 0)
    )
      throw new Skipped();
    return failed && `at size ${size}: ${failed}`;
  });
  await trial.law("the paper's lemmas", () => {
    const branching = trial.model.topology === "tree";
    return withZ3(new Driver(source.file, { timeout }), (job) =>
      brokenLogicLaw(trial.given.formula, branching, Math.min(size, 3), job),
    );
  });
}

async function proofLaws(trial: Trial, report: ProveReport, mona?: Mona): Promise<void> {
  const { source, model, timeout, using } = trial;
  await trial.law("no warning is a false alarm", () => falseWarning(trial, report));
  await trial.law("rewriting changes no verdict", async () => {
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
  if (report.certificate === undefined) return;
  const certificate = { file: "fuzz.json", text: report.certificate };
  await forgeryLaws(trial, report.certificate);
  // Traps and clauses come first, so the other kinds are rare unless they are asked for. So are clauses on a net.
  const choices: Kind[][] = [["windows"], ["regular"], ["clauses"], ["traps", "siphons", "flows"]];
  const dearer = await prove(source, {
    timeout: Math.min(timeout ?? 1, 1),
    certificate: true,
    using: pick(choices, trial.given.noise[0]),
  });
  await trial.law("every proof is checked and every trace replays", () => faultIn(dearer));
  if (dearer.certificate !== undefined) await forgeryLaws(trial, dearer.certificate);
  await trial.law("certificates are accepted", async () => {
    const checked = await certify(source, certificate, { timeout });
    return (
      checked.diagnostics.find(({ severity }) => severity === "error")?.message ??
      checked.results.find((result) => result.verdict === "rejected")?.detail
    );
  });
  if (
    mona &&
    !wideBecause(model) &&
    certificate.text.length < 3000 &&
    !certificate.text.includes('"kind":"clauses"')
  )
    await trial.law("MONA confirms certificates", async () =>
      monaDiffers(
        await mona((await exportModel(source, { to: "mona", certificate })).text ?? ""),
        true,
        "a certificate",
      ),
    );
}

/** Throws a BrokenLaw. Returns the verdicts, each with whether traps alone would have proved it. */
export async function runLaws(
  trial: Trial,
  mona?: Mona,
): Promise<{ verdict: string; beyondTraps: boolean }[]> {
  const { source, model, timeout, using, given } = trial;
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
    const byTraps = isWide ? undefined : await trapLaws(trial, system, property, mona);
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
  if (!isWide)
    await trial.law("what induction finds is an invariant", () => {
      const found = trial.cheaply(
        houdini(
          system,
          model.properties.map((property) => trial.cheaply(system.satisfying(badFormula(property)))),
          [],
        ),
      );
      return (
        found &&
        trial.cheaply(new Checker(model, trial.budget).checkInvariant(found)) &&
        "the checker rejects it"
      );
    });
  await z3Laws(trial);
  await proofLaws(trial, report, mona);
  return verdicts;
}
