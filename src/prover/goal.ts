import type { Automaton } from "../automata/automaton.js";
import type { Invariant } from "../logic/invariant.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import { OutOfBudget, type Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import type { InvariantStore } from "./invariantStore.js";
import type { Witness } from "./witness.js";

/** One property, with what the engines tell each other about it. */
export class Goal {
  readonly model: Model;
  /** The smallest bad configuration that the invariants admitted when last asked. */
  witness: Witness | undefined;
  /** No smaller instance has a violation. */
  safeBelow: number;
  /** This size has one. */
  reachableAt: number | undefined;
  /** How many engines are adding sets of places just now. */
  refining = 0;
  private readonly badAutomaton: () => Task<Automaton>;
  private tooLarge: OutOfBudget | undefined;

  constructor(
    readonly store: InvariantStore,
    readonly property: Property,
    /** Other properties, which need not be proved yet. Missing if none may be used. */
    readonly lemmas?: readonly Property[],
  ) {
    this.model = store.system.model;
    this.safeBelow = this.model.leastSize;
    this.badAutomaton = once(() => store.system.satisfying(badFormula(property)));
  }

  /** The configurations that break the property. If they are too many for one engine, they are for all. */
  *bad(): Task<Automaton> {
    if (this.tooLarge) throw this.tooLarge;
    try {
      return yield* this.badAutomaton();
    } catch (error) {
      if (error instanceof OutOfBudget) this.tooLarge = error;
      throw error;
    }
  }

  /** While the families still grow, a search through them may be what is slow, so other engines leave them out. */
  lemmaInvariants(): Invariant[] {
    return this.store.invariants().filter((invariant) => this.refining === 0 || !("family" in invariant));
  }

  noteSafeBelow(size: number): void {
    this.safeBelow = Math.max(this.safeBelow, size);
  }
}
