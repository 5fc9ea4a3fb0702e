// Once a property has proved hard, the engines that look for violations also run by themselves, on another core if
// one is free. Whether their finding counts depends on work alone, so one core gives the same result as two.
import { System } from "../logic/system.js";
import type { Model, Property } from "../model/model.js";
import type { Conclusion } from "../prover/engine.js";
import { Goal } from "../prover/goal.js";
import { InvariantStore } from "../prover/invariantStore.js";
import { randomWalks } from "../prover/reachability/randomWalks.js";
import { symbolicReachability } from "../prover/reachability/symbolicReachability.js";
import { Budget, exhaustion, type Task } from "../runtime/budget.js";
import { Scheduler } from "../runtime/scheduler.js";
import { TUNING } from "../runtime/tuning.js";
import { enumeration } from "./counterexample.js";

const MILLISECONDS_BETWEEN_LOOKS = 10;

/** How far the search has come. It is plain data, and nothing trusts it. */
export interface SearchState {
  readonly work: number;
  readonly hasEnded: boolean;
  readonly finding?: { readonly conclusion: Conclusion; readonly safeBelow: number };
}

/** Runs `searchViolations` elsewhere and passes on its states, until the returned function is called. Nothing if no core is free. */
export type OtherCore = (property: string, hear: (state: SearchState) => void) => (() => void) | undefined;

/** The same model and property always give the same last state. */
export function* searchViolations(
  model: Model,
  property: Property,
  budget: Budget,
): Generator<SearchState, void, void> {
  const goal = new Goal(new InvariantStore(new System(model, budget), []), property);
  const search = new Scheduler<Conclusion>(
    budget,
    [enumeration, randomWalks, symbolicReachability]
      .filter((engine) => engine.supports(goal))
      .map((engine) => ({ weight: 1, delay: 0, start: () => engine.run(goal) })),
  ).run(() => true);
  let step = search.next();
  for (; !step.done; step = search.next()) yield { work: budget.work, hasEnded: false };
  const finding = step.value && { conclusion: step.value, safeBelow: goal.safeBelow };
  yield { work: budget.work, hasEnded: true, finding };
}

export class SecondSearch {
  private state: SearchState = { work: 0, hasEnded: false };
  private readonly start: number;
  private stopOther: (() => void) | undefined;

  constructor(
    private readonly goal: Goal,
    private otherCore: OtherCore | undefined,
  ) {
    this.start = this.budget.work;
  }

  private get budget(): Budget {
    return this.goal.store.system.budget;
  }

  /** A finding counts if it took no more than this, which is what the portfolio has done since the property became hard. */
  private allowance(): number {
    return this.budget.work - this.start - TUNING.hardWork;
  }

  /** Whether it has a finding that counts. The portfolio asks between turns, which also starts it. */
  hasWon(): boolean {
    if (this.allowance() <= 0) return false;
    this.stopOther ??= this.otherCore?.(this.goal.property.name, (state) => (this.state = state));
    this.otherCore = undefined;
    return this.state.finding !== undefined && this.state.work <= this.allowance();
  }

  /** The finding that counts, once the portfolio has stopped without a proof. */
  *finding(): Task<SearchState["finding"]> {
    const { goal, budget } = this;
    const allowance = this.allowance();
    const isOpen = (): boolean => !this.state.hasEnded && this.state.work <= allowance;
    try {
      while (this.stopOther && isOpen()) {
        yield new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
        budget.look();
      }
      const own = new Budget(Infinity, TUNING.secondSearchMegabytes, () => budget.look());
      for (const search = searchViolations(goal.model, goal.property, own); isOpen(); yield)
        this.state = search.next().value as SearchState;
    } catch (error) {
      // What the portfolio found still stands.
      exhaustion(error);
    }
    return this.state.work <= allowance ? this.state.finding : undefined;
  }

  stop(): void {
    this.stopOther?.();
  }
}
