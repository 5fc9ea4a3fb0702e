// The prover's invariants for all sizes, held against z3 and enumeration at concrete ones.
import type { Automaton } from "../automata/automaton.js";
import { countAccepted } from "../automata/count.js";
import { intersect } from "../automata/product.js";
import { SizeProblem } from "../bounded/decide.js";
import type { Configurations } from "../bounded/tracks.js";
import { type Failure, Validator } from "../bounded/validate.js";
import { withZ3 } from "../bounded/z3.js";
import type { Proof } from "../certificate/format.js";
import { restrict } from "../checker/admitted.js";
import { NoInstance } from "../checker/checker.js";
import { describeLayout, describePlace, describeState, placeText, valuesIn } from "../explain/describe.js";
import type { CrosscheckReport, NamedCheck, ProveResult, SizeReport } from "../explain/results.js";
import { countReachable } from "../instance/enumerate.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { replay } from "../instance/replay.js";
import { type Shape, shapesOf } from "../instance/shape.js";
import { DEFAULT_VALUES } from "../instance/terms.js";
import type { AnyInvariant, Kind } from "../logic/invariant.js";
import { System } from "../logic/system.js";
import { configurationWidths, withTracks } from "../logic/tracks.js";
import { badFormula } from "../model/miniscope.js";
import { beyondNets, type Model, type Property, wideBecause } from "../model/model.js";
import { trapInvariant } from "../prover/structural/paper.js";
import { countLabellings, type Labellings, trapInvariantOn } from "../prover/structural/paperAtSize.js";
import { exhaustion, giveUp, type Task } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { emptySizes } from "./check.js";
import { faultOf } from "./fault.js";
import { type Input, load, noInstance } from "./load.js";
import { meaningOf } from "./meaningOf.js";
import { optionErrors, rangeOf, sizeErrors, type SizeRange, sizesIn } from "./options.js";
import { Portfolio } from "./portfolio.js";

export interface CrosscheckOptions extends Options<ProveResult> {
  readonly size: number | SizeRange;
  readonly using?: readonly Kind[];
  /** Of each opaque type. 2 by default. */
  readonly values?: number;
  readonly onSize?: (size: SizeReport) => void;
}

/** What is to be held against z3. */
export interface Claims {
  readonly invariants: readonly AnyInvariant[];
  readonly proofs: readonly Proof[];
  /** What the prover said of each property. */
  readonly verdicts?: readonly ProveResult[];
  /** Builds the parametric trap invariant. */
  readonly traps?: (system: System) => Task<Automaton>;
}

type Question = readonly [name: string, ask: (validator: Validator) => Promise<Failure | undefined>];

function describeFailure(
  model: Model,
  { layout, configuration, set }: Failure,
  driver: Driver,
): NamedCheck["failure"] {
  const place = ([component, position, state]: readonly [number, number, number]): string =>
    placeText(describePlace(withTracks(model), component, layout.shape.names[position], [state]));
  const state = describeState(instantiate(model, layout, driver.budget), configuration);
  return { ...describeLayout(model, layout), configuration: state, ...(set && { set: set.map(place) }) };
}

export class Crosschecker {
  private readonly system: System;
  /** The paper's construction may explode, and then it must not take the other checks with it. */
  private paper: { system: System; invariant?: Automaton } | undefined;

  constructor(
    private readonly model: Model,
    private readonly claims: Claims,
    private readonly driver: Driver,
    private readonly values?: number,
  ) {
    this.system = new System(model, driver.budget);
    this.paper = { system: new System(model, driver.budget) };
  }

  private async count(
    task: Task<number | bigint>,
    work: number = TUNING.countingWork,
  ): Promise<number | null> {
    const counted = await this.driver
      .run(within(this.driver.budget, work, task))
      .catch((error: unknown) => void exhaustion(error));
    return counted && counted.value <= Number.MAX_SAFE_INTEGER ? Number(counted.value) : null;
  }

  private *countAdmitted(size: number): Task<bigint> {
    const { system } = this;
    return yield* countAccepted(
      yield* restrict(
        system,
        yield* system.configurations(),
        this.claims.invariants.filter((invariant) => invariant.kind !== "clauses"),
      ),
      size,
      configurationWidths(this.system.model),
    );
  }

  private *countTrapInvariant(paper: NonNullable<Crosschecker["paper"]>, size: number): Task<bigint> {
    paper.invariant ??= yield* (this.claims.traps ?? trapInvariant)(paper.system);
    return yield* countAccepted(
      intersect(yield* paper.system.configurations(), paper.invariant),
      size,
      configurationWidths(this.system.model),
    );
  }

  private questions(): Question[] {
    const { invariants, proofs } = this.claims;
    const meaning = (invariant: AnyInvariant): Promise<Configurations> =>
      this.driver.run(meaningOf(this.system, invariant));
    const ofInvariants = invariants.flatMap((invariant): Question[] => {
      const { kind } = invariant;
      const alike = invariants.filter((other) => other.kind === kind);
      const name = alike.length > 1 ? `${kind} ${alike.indexOf(invariant) + 1}` : kind;
      const ofSets: Question[] =
        "family" in invariant
          ? [[`${name}: every set is a true ${kind.slice(0, -1)}`, (z3) => z3.hasTrueSets(invariant)]]
          : [];
      return [
        [`${name}: holds initially`, async (z3) => z3.holdsInitially(await meaning(invariant))],
        [`${name}: closed under every firing`, async (z3) => z3.isClosed(await meaning(invariant))],
        ...ofSets,
      ];
    });
    const ofProofs = this.model.properties.flatMap((property) =>
      proofs
        .filter((proof) => proof.property === property.name)
        .map((proof): Question => [
          `${property.name}: the invariants exclude its bad configurations`,
          async (z3) => z3.excludes(await Promise.all(proof.invariants.map(meaning)), badFormula(property)),
        ]),
    );
    const constraint: Question = [
      "trap constraint: describes the net's marked traps",
      (z3): ReturnType<Question[1]> => z3.matchesTrapConstraint(),
    ];
    return [...ofInvariants, ...ofProofs, ...(beyondNets(this.model) ? [] : [constraint])];
  }

  private static theorem(on: (shape: Shape) => Configurations): Question[] {
    return [
      ["trap invariant: holds initially", (z3) => z3.holdsInitially(on(z3.shape))],
      ["trap invariant: closed under every firing", (z3) => z3.isClosed(on(z3.shape))],
      [
        "Theorem 2: the parametric trap invariant lies within the net's",
        (z3) => z3.isWithinTraps(on(z3.shape)),
      ],
      [
        "Theorem 2: the net's trap invariant lies within the parametric one",
        (z3) => z3.holdsTraps(on(z3.shape)),
      ],
    ];
  }

  private *countAtSize(size: number, built: Map<string, Labellings>): Task<bigint> {
    const system = new System(this.model, this.driver.budget);
    let count = 0n;
    for (const shape of shapesOf(this.model.topology, size)) {
      const invariant = yield* trapInvariantOn(system, shape.skeleton);
      built.set(shape.names.join(), invariant);
      count += countLabellings(invariant, size, configurationWidths(this.system.model));
    }
    return count;
  }

  /** The paper's trap invariant: for all sizes while that is small enough, and from then on for each size alone. */
  private async trapInvariant(
    size: number,
  ): Promise<
    (Pick<SizeReport, "construction"> & { count: number; on(shape: Shape): Configurations }) | undefined
  > {
    const { driver, paper } = this;
    driver.begin(`the paper's construction, counted at size ${size}`);
    const whole = paper
      ? await this.count(this.countTrapInvariant(paper, size), TUNING.parametricWork)
      : null;
    if (whole !== null)
      return { construction: "parametric", count: whole, on: () => paper?.invariant as Automaton };
    this.paper = undefined;
    driver.begin(`the paper's construction, cut down to size ${size}`);
    const built = new Map<string, Labellings>();
    const count = await this.count(this.countAtSize(size, built), size <= 3 ? Infinity : TUNING.countingWork);
    return count === null
      ? undefined
      : { construction: "fixed-size", count, on: ({ names }) => built.get(names.join()) as Labellings };
  }

  /** Whether z3, without any hint, agrees with the prover's verdict. Nothing if that takes it too long. */
  private async agreesAlone(
    result: ProveResult,
    property: Property,
    size: number,
  ): Promise<boolean | undefined> {
    const { model, driver, values = DEFAULT_VALUES } = this;
    driver.begin(`size ${size}, z3 alone`, property.name);
    const decision = await withZ3(driver, (job) =>
      new SizeProblem(job, model, badFormula(property), size, {}, values).decide({
        rounds: TUNING.unhintedRounds,
      }),
    ).catch(giveUp);
    if (decision.verdict === "unknown") return undefined;
    driver.budget.allow(Infinity);
    if (decision.verdict === "violated") replay(model, property, decision.trace, driver.budget);
    const isViolatedHere = result.verdict === "violated" && result.size === size;
    if (decision.verdict !== "violated" || result.verdict !== "violated")
      return (decision.verdict === "violated") === isViolatedHere;
    const [steps, claimed] = [decision.trace.steps.length, result.trace.length - 1];
    return isViolatedHere && (steps === claimed || !(steps < claimed ? result.shortest : decision.shortest));
  }

  async at(size: number): Promise<SizeReport> {
    const { model, driver } = this;
    driver.begin(`counting at size ${size}`);
    const reachable = await this.count(countReachable(model, size, driver.budget, this.values));
    // A wide model has no automata, and so no Theorem 2.
    const isWide = wideBecause(model) !== undefined;
    const admitted = isWide ? null : await this.count(this.countAdmitted(size));
    const traps = isWide ? undefined : await this.trapInvariant(size);
    const counted = traps?.count ?? null;
    const questions = [...this.questions(), ...(traps ? Crosschecker.theorem(traps.on) : [])];
    const skipped =
      traps || isWide ? [] : ["trap invariant and Theorem 2: the paper's automaton is too large"];

    const failures = new Map<string, Failure>();
    const unfinished = new Set<string>();
    // Each check has the time limit to itself, for all shapes together.
    const spent = new Map<string, number>();
    for (const shape of shapesOf(model.topology, size)) {
      driver.begin(`z3 at size ${size}`);
      for (const [name, seconds] of spent)
        if (seconds > driver.budget.secondsLeft() && !failures.has(name)) unfinished.add(name);
      const open = questions.filter(([name]) => !failures.has(name) && !unfinished.has(name));
      if (open.length === 0) break;
      const giveUp = (error: unknown, on: readonly Question[]): undefined => {
        exhaustion(error);
        for (const [name] of on) unfinished.add(name);
        return undefined;
      };
      await withZ3(driver, async (job) => {
        const validator = new Validator(job, model, shape, this.values);
        for (const [name] of open) spent.set(name, (spent.get(name) ?? 0) + driver.seconds());
        for (const question of open) {
          driver.begin(`size ${size}, ${question[0]}`);
          const failure = await question[1](validator).catch((error: unknown) => giveUp(error, [question]));
          if (failure) failures.set(question[0], failure);
          spent.set(question[0], (spent.get(question[0]) ?? 0) + driver.seconds());
        }
      }).catch((error: unknown) => giveUp(error, open));
    }
    driver.budget.allow(Infinity);
    const checks = questions
      .filter(([name]) => !unfinished.has(name))
      .map(([name]): NamedCheck => {
        const failure = failures.get(name);
        return failure
          ? { name, ok: false, failure: describeFailure(model, failure, driver) }
          : { name, ok: true };
      });
    for (const result of this.claims.verdicts ?? []) {
      const property = model.properties.find(({ name }) => name === result.property) as Property;
      const isAboutHere =
        result.verdict === "violated" &&
        result.values === valuesIn(model, this.values).values &&
        (result.size === size || (result.shortest && result.size > size));
      if (result.verdict !== "proved" && !isAboutHere) continue;
      const name = `${property.name}: z3 comes to the same verdict without the prover's help`;
      const ok = await this.agreesAlone(result, property, size);
      if (ok === undefined) skipped.push(`${name}: that takes too long`);
      else checks.push({ name, ok });
    }
    if (reachable !== null && admitted !== null)
      checks.push({
        name: "enumeration: no more are reachable than the invariants admit",
        ok: reachable <= Math.min(admitted, counted ?? Infinity),
      });
    return {
      size,
      ...valuesIn(model, this.values),
      reachable,
      trapInvariant: counted,
      construction: traps?.construction ?? null,
      admitted,
      checks,
      skipped,
      undecided: [...unfinished],
    };
  }
}

/** In doubt it has: the checks at that size then run out of budget too, and say so. */
function hasInstance(model: Model, size: number, { budget }: Driver): boolean {
  try {
    return !layoutsOf(model, size, budget).next().done;
  } catch (error) {
    exhaustion(error);
    return true;
  }
}

/** Proves the model's properties, and has z3 confirm the invariants at each of the sizes. */
export async function crosscheck(input: Input, options: CrosscheckOptions): Promise<CrosscheckReport> {
  const errors = optionErrors({ ...options, size: options.size ?? 0 });
  const { loaded, diagnostics } =
    errors.length > 0 ? { loaded: [], diagnostics: errors } : load(input, options.properties, false);
  const results: ProveResult[] = [];
  const sizes: SizeReport[] = [];
  for (const each of loaded) {
    const { model, source } = each;
    const range = rangeOf(options.size);
    const tooLarge = sizeErrors(source.file, model, range);
    if (diagnostics.push(...tooLarge) && tooLarge.length > 0) break;
    const driver = new Driver(source.file, options);
    const empty = new Set<number>();
    try {
      const portfolio = new Portfolio(model, options.using, driver);
      const proofs: Proof[] = [];
      for (const property of each.properties) {
        driver.begin("building automata", property.name);
        const { invariants, ...outcome } = {
          invariants: undefined,
          ...(await driver.run(portfolio.decide(property))),
        };
        if (invariants) proofs.push({ property: property.name, invariants });
        results.push({ file: source.file, property: property.name, ...outcome, seconds: driver.seconds() });
        options.onResult?.(results[results.length - 1]);
      }
      const invariants = [
        ...new Set([...proofs.flatMap((proof) => proof.invariants), ...portfolio.store.invariants()]),
      ];
      const crosschecker = new Crosschecker(
        model,
        { invariants, proofs, verdicts: results },
        driver,
        options.values,
      );
      for (const size of sizesIn(range)) {
        driver.begin(`size ${size}`);
        if (!hasInstance(model, size, driver)) empty.add(size);
        else {
          sizes.push(await crosschecker.at(size));
          options.onSize?.(sizes[sizes.length - 1]);
        }
      }
    } catch (error) {
      if (error instanceof NoInstance && error.lacks === "start")
        diagnostics.push(noInstance(each, "", "start"));
      else if (error instanceof NoInstance) for (const size of sizesIn(range)) empty.add(size);
      else diagnostics.push(faultOf(driver, error));
    }
    diagnostics.push(...emptySizes(each, empty, range));
  }
  const agree =
    !diagnostics.some(({ internal }) => internal) &&
    sizes.every(({ checks }) => checks.every(({ ok }) => ok));
  return { schema: 1, diagnostics, results, agree, sizes };
}
