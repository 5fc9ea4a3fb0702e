// The checks of `crosscheck` at one size.
import type { Automaton } from "../automata/automaton.js";
import { countAccepted } from "../automata/count.js";
import type { Configurations } from "../bounded/tracks.js";
import { type Failure, Validator } from "../bounded/validate.js";
import { withZ3 } from "../bounded/z3.js";
import type { Proof } from "../certificate/format.js";
import { restrict } from "../checker/admitted.js";
import { describeLayout, describePlace, describeState, placeText, valuesIn } from "../explain/describe.js";
import type { NamedCheck, ProveResult, SizeReport } from "../explain/results.js";
import { countReachable } from "../instance/enumerate.js";
import { instantiate } from "../instance/instance.js";
import { type Shape, shapesOf } from "../instance/shape.js";
import type { AnyInvariant } from "../logic/invariant.js";
import { System } from "../logic/system.js";
import { configurationWidths, withTracks } from "../logic/tracks.js";
import { badFormula } from "../model/miniscope.js";
import { beyondNets, type Model, type Property, wideBecause } from "../model/model.js";
import { exhaustion, type Task } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import { agreesAlone } from "./agreesAlone.js";
import { meaningOf } from "./meaningOf.js";
import { countIfCheap, PaperInvariant } from "./paperInvariant.js";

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
  private readonly paper: PaperInvariant;

  constructor(
    private readonly model: Model,
    private readonly claims: Claims,
    private readonly driver: Driver,
    private readonly values?: number,
  ) {
    this.system = new System(model, driver.budget);
    this.paper = new PaperInvariant(model, driver, claims.traps);
  }

  /** Clauses have no automaton, so they are left out. */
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

  async at(size: number): Promise<SizeReport> {
    const { model, driver } = this;
    driver.begin(`counting at size ${size}`);
    const reachable = await countIfCheap(driver, countReachable(model, size, driver.budget, this.values));
    // A wide model has no automata, and so no Theorem 2.
    const isWide = wideBecause(model) !== undefined;
    const admitted = isWide ? null : await countIfCheap(driver, this.countAdmitted(size));
    const traps = isWide ? undefined : await this.paper.at(size);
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
      const ok = await agreesAlone(model, property, result, size, this.values, driver);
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
