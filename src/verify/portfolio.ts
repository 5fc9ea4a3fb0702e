// All engines on one property, in turns. Whatever they conclude goes to the checker or to the referee.
import { ProofChecker } from "../certificate/check.js";
import { storeInvariants } from "../certificate/write.js";
import { NoInstance } from "../checker/checker.js";
import { assumptionsOf, describeLayout, describeState, describeViolation } from "../explain/describe.js";
import { explain } from "../explain/explain.js";
import type { Proved, Reason, Unknown, Violated } from "../explain/results.js";
import { Disagreement } from "../instance/replay.js";
import { Theory, withinClauses } from "../logic/clauses/theory.js";
import { type AnyInvariant, type Kind, KINDS, kindsOf } from "../logic/invariant.js";
import { System } from "../logic/system.js";
import { type Model, type Property, wideBecause } from "../model/model.js";
import { backwardReachability } from "../prover/clauses/backwardSearch.js";
import { type ClaimedProof, type Conclusion, type Engine, isProof } from "../prover/engine.js";
import { Goal } from "../prover/goal.js";
import { InvariantStore } from "../prover/invariantStore.js";
import { localization } from "../prover/localization.js";
import { randomWalks } from "../prover/reachability/randomWalks.js";
import { symbolicReachability } from "../prover/reachability/symbolicReachability.js";
import { refinement } from "../prover/refinement.js";
import { induction } from "../prover/regular/induction.js";
import { learning } from "../prover/regular/learning.js";
import { viewAbstraction } from "../prover/views/viewAbstraction.js";
import { witnessOf } from "../prover/witness.js";
import { type Budget, exhaustion, giveUp, type Task } from "../runtime/budget.js";
import type { Driver } from "../runtime/driver.js";
import { Scheduler } from "../runtime/scheduler.js";
import { ifCheap } from "../runtime/task.js";
import { SHARES, TUNING } from "../runtime/tuning.js";
import {
  boundedModelChecking,
  confirmNoneEarlier,
  enumeration,
  type Run,
  runUpTo,
  searchedSizes,
  settle,
} from "./counterexample.js";
import { findsNoStart } from "./findsNoStart.js";
import { type OtherCore, SecondSearch } from "./secondSearch.js";
import { shareOf } from "./shares.js";

export type Outcome = (Proved & { readonly invariants: readonly AnyInvariant[] }) | Violated | Unknown;

export type Engines = Partial<Record<keyof typeof SHARES, Engine>>;

export const enginesFor = (driver: Driver): Engines => ({
  backwardReachability,
  refinement,
  localization,
  viewAbstraction,
  learning,
  induction,
  symbolicReachability,
  enumeration,
  randomWalks,
  boundedModelChecking: boundedModelChecking(driver),
});

export class Portfolio {
  store!: InvariantStore;
  checker!: ProofChecker;
  private readonly budget: Budget;

  constructor(
    private readonly model: Model,
    /** By default every kind, and the model's other properties as lemmas. */
    private readonly using: readonly Kind[] | undefined,
    private readonly driver: Driver,
    private readonly engines = enginesFor(driver),
    private readonly otherCore?: OtherCore,
  ) {
    this.budget = driver.budget;
    this.reset();
  }

  private reset(): void {
    this.store = new InvariantStore(new System(this.model, this.budget), this.using ?? KINDS);
    this.checker = new ProofChecker(this.model, this.budget);
  }

  goalFor(property: Property): Goal {
    const others = this.model.properties.filter(
      (other) => other !== property && other.unsupported === undefined,
    );
    return new Goal(this.store, property, this.using ? undefined : others);
  }

  /** The first conclusion of any engine. Nothing has checked it. */
  *race(goal: Goal, isOvertaken = (): boolean => false): Task<Conclusion | undefined> {
    const { budget } = this;
    const supported = (Object.entries(this.engines) as [keyof Engines, Engine][]).filter(([, engine]) =>
      engine.supports(goal),
    );
    const names = supported.map(([name]) => name);
    const entries = supported.map(([name, engine]) => ({
      name,
      finds: engine.finds,
      ...shareOf(name, names, goal),
      start: () => engine.run(goal),
    }));
    const scheduler = new Scheduler<Conclusion, (typeof entries)[number]>(budget, entries);
    const early = yield* scheduler.run(
      () => !isOvertaken() && scheduler.has(({ finds }) => finds === "proofs"),
    );
    if (early || isOvertaken()) return early;

    scheduler.drop(({ name }) => name === "boundedModelChecking");
    const starved = scheduler.starved.find(({ entry }) => entry.finds === "proofs");
    if (goal.reachableAt || starved) scheduler.drop(({ name }) => name === "randomWalks");
    const end =
      goal.reachableAt || starved ? Infinity : budget.work + TUNING.lastSearch * (goal.isWide ? 4 : 1);
    const late = yield* scheduler.run(() => budget.work < end);
    if (late || goal.reachableAt) return late ?? { kind: "reachable", size: goal.reachableAt as number };
    if (starved) throw starved.error;
    return undefined;
  }

  /** The race, beside a second search if it takes long. The goal says what the winner knows. */
  private *search(goal: Goal): Task<[Goal, Conclusion | undefined]> {
    const second = new SecondSearch(goal, this.otherCore);
    try {
      const found = yield* this.race(goal, () => second.hasWon());
      const finding = isProof(found) ? undefined : yield* second.finding();
      if (!finding) return [goal, found];
      // How far the race had come depends on the cores, so nothing of it is kept.
      this.reset();
      const fresh = this.goalFor(goal.property);
      fresh.noteSafeBelow(finding.safeBelow);
      return [fresh, finding.conclusion];
    } finally {
      second.stop();
    }
  }

  /** The invariants that the proof needs; with `minimal`, only the parts of them that it needs. `work` is what it took. */
  *minimized(goal: Goal, proof: ClaimedProof, work: number, minimal: boolean): Task<readonly AnyInvariant[]> {
    if (proof.kind === "clauses") return [proof.clauses];
    const { invariants, store = goal.store } = proof;
    const bad = yield* goal.bad();
    const needed = yield* store.needed(bad, invariants, work);
    return minimal ? yield* store.withNeededParts(bad, needed, work) : needed;
  }

  explain(invariants: readonly AnyInvariant[]): Task<Reason[]> {
    return explain(this.store.system, this.checker.checker, invariants);
  }

  /** The only way to a `proved` result: the checker has the last word. */
  private *proved(goal: Goal, proof: ClaimedProof, work: number, minimal: boolean): Task<Outcome> {
    const { model } = this;
    const invariants = yield* this.minimized(goal, proof, work, minimal);
    const rejection = yield* this.checker.check(goal.property, storeInvariants(model, invariants));
    if (rejection)
      throw new Disagreement(`the checker rejects a proof that the search found (${rejection.fault})`);
    return {
      verdict: "proved",
      using: kindsOf(invariants),
      leastSize: model.leastSize,
      ...assumptionsOf(model),
      invariants,
    };
  }

  private *violated(goal: Goal, run: Run): Task<Violated> {
    // A run in hand is worth its replay, however late it is.
    this.budget.allow(Math.max(this.budget.secondsLeft(), 1));
    const violation = describeViolation(this.model, goal.property, run.trace, run.shortest, this.budget);
    yield* confirmNoneEarlier(goal, run);
    return violation;
  }

  private *unknown(goal: Goal, cause: Pick<Unknown, "reason" | "detail">): Task<Unknown> {
    this.budget.allow(Math.max(this.budget.secondsLeft(), 0.5));
    const witness = goal.witness && witnessOf(this.store.system, goal.witness);
    yield* confirmNoneEarlier(goal);
    const sizes = yield* searchedSizes(goal);
    const [from, to] = [sizes[0], sizes[sizes.length - 1]];
    return {
      verdict: "unknown",
      ...cause,
      ...(witness && {
        ...describeLayout(this.model, witness.instance),
        witness: describeState(witness.instance, witness.configuration),
      }),
      ...(sizes.length > 0 && { searched: { from, to, ...(to - from >= sizes.length && { sizes }) } }),
    };
  }

  /** Every engine has ended without an answer. */
  private whyNot({ property }: Goal): Pick<Unknown, "reason" | "detail"> {
    const { model, budget, store } = this;
    const wide = wideBecause(model);
    if (
      !wide ||
      (store.kinds.includes("clauses") && withinClauses(() => new Theory(model, budget).bad(property)))
    )
      return { reason: "too-weak" };
    return { reason: "unsupported", detail: `the model is wide, because ${wide}` };
  }

  /** With `minimal`, a proof keeps only the traps and windows that it needs, which takes longer. */
  *decide(property: Property, minimal = false): Task<Outcome> {
    if (property.unsupported !== undefined)
      return { verdict: "unknown", reason: "unsupported", detail: property.unsupported };
    const { model, driver, budget } = this;
    let goal = this.goalFor(property);
    const start = budget.work;
    driver.phase = (): string => `searching, no violation below size ${goal.safeBelow}`;
    try {
      // The checker asks again. Asking now spares a model without an instance the whole search.
      yield* ifCheap(budget, TUNING.lastSearch, this.checker.checker.requireInstance());
      if (goal.isWide && (yield* findsNoStart(model, budget))) throw new NoInstance("start");
      const [winner, conclusion] = yield* this.search(goal);
      goal = winner;
      const found = conclusion ?? (yield* runUpTo(goal, goal.witness?.length ?? 0, driver));
      if (!found) return yield* this.unknown(goal, this.whyNot(goal));
      if (isProof(found)) return yield* this.proved(goal, found, budget.work - start, minimal);
      const run =
        found.kind === "run"
          ? found
          : found.kind === "walk"
            ? yield* settle(goal, found.trace)
            : yield* runUpTo(goal, found.size, driver);
      if (!run)
        throw new Disagreement("a bad configuration is reachable for one engine and not for the other");
      return yield* this.violated(goal, run);
    } catch (error) {
      exhaustion(error);
      // What exploded would weigh on the next property.
      this.reset();
      return yield* this.unknown(goal, giveUp(error));
    }
  }
}
