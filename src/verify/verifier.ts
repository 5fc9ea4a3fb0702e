// The prover and the search for counterexamples, put together on one model.
import type { Automaton } from "../automata/automaton.js";
import { exhaustion, OutOfBudget, type Task, within } from "../automata/budget.js";
import { smallestAccepted } from "../automata/witness.js";
import { Disagreement } from "../instance/replay.js";
import { type Invariant, type Kind, KINDS } from "../logic/invariant.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import { Attempt, type Conclusion } from "../prover/attempt.js";
import { Checker } from "../prover/checker.js";
import { Knowledge } from "../prover/knowledge.js";
import { System } from "../prover/system.js";
import { takeTurns } from "../prover/turns.js";
import { type Counterexample, Hunt } from "./counterexample.js";
import { assumptionsOf, describeLayout, describeState, describeViolation } from "./describe.js";
import type { Driver } from "./driver.js";
import type { Proved, Unknown, Violated } from "./results.js";

export class NoInstance extends Error {}

export type Outcome = (Proved & { readonly invariants: readonly Invariant[] }) | Violated | Unknown;

/** Enumeration backs up the scout, in case the automata or the diagrams explode. */
const ENUMERATION_LANE = { weight: 0.1, delay: 500_000 };
const LAST_ENUMERATION = 500_000;
/** The work after which z3 gets its first turn: several seconds. */
const WORK_BEFORE_Z3 = 12_000_000;

export function kindsOf(invariants: readonly Invariant[]): Kind[] {
  return KINDS.filter((kind) => invariants.some((invariant) => invariant.kind === kind));
}

export class Verifier {
  system!: System;
  knowledge!: Knowledge;
  checker!: Checker;

  constructor(
    private readonly model: Model,
    /** By default every kind, and the model's other properties as lemmas. */
    private readonly using: readonly Kind[] | undefined,
    private readonly driver: Driver,
  ) {
    this.reset();
  }

  private reset(): void {
    this.system = new System(this.model, this.driver.budget);
    this.knowledge = new Knowledge(this.system, this.using ?? KINDS);
    this.checker = new Checker(this.system);
  }

  /** Without an instance every property would be proved, and say nothing. */
  *badConfigurations(property: Property): Task<Automaton> {
    if (!(yield* smallestAccepted(yield* this.system.instances()))) throw new NoInstance();
    return yield* this.system.satisfying(badFormula(property));
  }

  /** The only way to a `proved` result: the checker has the last word. */
  private *confirm(bad: Automaton, found: readonly Invariant[], work: number, pared: boolean): Task<Outcome> {
    const needed = yield* this.knowledge.needed(bad, found, work);
    const invariants = pared ? yield* this.knowledge.withNeededParts(bad, needed, work) : needed;
    const objection = yield* this.checker.checkProof(bad, invariants);
    if (objection)
      throw new Disagreement(`the checker rejects a proof that the search found (${objection.fault})`);
    return {
      verdict: "proved",
      using: kindsOf(invariants),
      leastSize: this.model.leastSize,
      ...assumptionsOf(this.model),
      invariants,
    };
  }

  /** With `pared`, a proof keeps only the traps and windows that it needs, which takes longer. */
  async decide(property: Property, pared = false): Promise<Outcome> {
    if (property.unsupported !== undefined)
      return { verdict: "unknown", reason: "unsupported", detail: property.unsupported };
    const { model, driver, knowledge } = this;
    const { budget } = driver;
    const hunt = new Hunt(model, property, driver);
    const startWork = budget.work;
    let bad: Automaton | undefined;
    let attempt: Attempt | undefined;
    const safeBelow = (): number => Math.max(hunt.safeBelow, attempt?.safeBelow ?? 0);
    const badConfigurations = this.badConfigurations(property);
    const others = model.properties.filter((other) => other !== property && other.unsupported === undefined);
    const lemmas = this.using ? undefined : others.map(badFormula);
    const prover = (function* (): Task<Conclusion> {
      bad = yield* badConfigurations;
      attempt = new Attempt(knowledge, bad, property.formula);
      return yield* attempt.run(lemmas);
    })();
    driver.phase = (): string =>
      attempt ? `${attempt.phase}, no violation below size ${safeBelow()}` : "building automata";

    const violated = ({ trace, shortest }: Counterexample): Outcome => {
      // A trace in hand is worth its replay, however late it is.
      budget.allow(Infinity);
      return describeViolation(model, property, trace, shortest, budget);
    };
    const unknown = (reason: Unknown["reason"]): Outcome => ({
      verdict: "unknown",
      reason,
      ...(attempt?.witness && {
        ...describeLayout(model, attempt.witness.instance),
        witness: describeState(attempt.witness.instance, attempt.witness.configuration),
      }),
      ...(safeBelow() > model.leastSize && { searched: { from: model.leastSize, to: safeBelow() - 1 } }),
    });

    try {
      const race = takeTurns<Conclusion | Counterexample>(budget, [
        { task: prover, weight: 1, delay: 0 },
        { task: hunt.climb(safeBelow), ...ENUMERATION_LANE },
      ]);
      let turn = await driver.run(within(budget, WORK_BEFORE_Z3, race));
      for (let rounds = 1; !turn; rounds++) {
        const found = await hunt.at(safeBelow(), rounds);
        if (typeof found === "object") return violated(found);
        turn = await driver.run(within(budget, WORK_BEFORE_Z3 * 2 ** rounds, race));
      }
      const end = turn.value;
      if (!end) throw new OutOfBudget("memory");
      if ("trace" in end) return violated(end);
      if (end.kind === "proof")
        return await driver.run(
          this.confirm(bad as Automaton, end.invariants, budget.work - startWork, pared),
        );

      const size = end.kind === "reachable" ? end.size : (attempt?.witness?.instance.shape.size ?? 0);
      driver.phase = (): string => `looking for a run at size ${safeBelow()}`;
      while (safeBelow() <= size) {
        const found = await hunt.at(safeBelow());
        if (typeof found === "object") return violated(found);
      }
      if (end.kind === "reachable")
        throw new Disagreement(
          `a bad configuration of size ${size} is reachable for one engine and not for the other`,
        );
      // Where the scout's diagrams exploded at once, enumeration may still get further.
      const late =
        safeBelow() <= size + 1
          ? await driver.run(within(budget, LAST_ENUMERATION, hunt.climb(safeBelow)))
          : undefined;
      return late?.value ? violated(late.value) : unknown("too-weak");
    } catch (error) {
      const outcome = unknown(exhaustion(error));
      // What exploded would weigh on the next property.
      this.reset();
      return outcome;
    }
  }
}
