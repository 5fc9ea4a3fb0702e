import type { Automaton } from "../automata/automaton.js";
import type { Letter } from "../automata/diagrams.js";
import type { Tree } from "../collections/tree.js";
import { DEFAULT_VALUES } from "../instance/terms.js";
import type { Invariant, Kind } from "../logic/invariant.js";
import { badFormula } from "../model/miniscope.js";
import { type Model, type Property, wideBecause } from "../model/model.js";
import { OutOfBudget, type Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import type { InvariantStore } from "./invariantStore.js";

/** One property, with what the engines tell each other about it. */
export class Goal {
  /** As it is written. */
  readonly model: Model;
  /** Its configurations are no words, so the automata cannot be used. */
  readonly isWide: boolean;
  /** The smallest bad configuration that the invariants admitted when last asked. */
  witness: Tree<Letter> | undefined;
  /** No smaller instance has a violation. */
  safeBelow: number;
  /** Of each opaque type, in the instances that `safeBelow` speaks of. */
  values = DEFAULT_VALUES;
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
    this.model = store.system.source;
    this.isWide = wideBecause(this.model) !== undefined;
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

  /** Whether automata may be used to look for that kind of invariant. */
  allows(kind: Kind): boolean {
    return !this.isWide && this.store.kinds.includes(kind);
  }

  noteSafeBelow(size: number): void {
    this.safeBelow = Math.max(this.safeBelow, size);
  }
}
