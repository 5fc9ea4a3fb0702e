// Bottom-up automata on finite binary trees. A word is a tree with left children only: position i has
// the child i - 1, and the last position is the root. So every operation here serves words and trees.
import { foldTree, type Tree } from "../collections/tree.js";
import type { Budget } from "../runtime/budget.js";
import { type Diagram, Diagrams, FALSE, leaf, type Letter, valueOf } from "./diagrams.js";
import { type SetId, StateSets } from "./stateSets.js";

/** What automata must share to be combined. */
export interface Space {
  /** Whether a node may have a right child. */
  readonly branching: boolean;
  readonly budget: Budget;
  readonly diagrams: Diagrams;
  readonly sets: StateSets;
  /** Letter by letter, the union of two diagrams whose leaves are sets. */
  readonly unite: (a: Diagram, b: Diagram) => Diagram;
}

export function createSpace(branching: boolean, budget: Budget): Space {
  const diagrams = new Diagrams(budget);
  const sets = new StateSets(budget);
  const unite = diagrams.combiner((a, b) => {
    if (a === FALSE || a === b) return b;
    if (b === FALSE) return a;
    return a < 0 && b < 0 ? leaf(sets.union(valueOf(a), valueOf(b))) : undefined;
  });
  return { branching, budget, diagrams, sets, unite };
}

/** The state of a child that is not there. On words it is the initial state, and always the right one. */
export const ABSENT = 0;

/** Deterministic and complete. It may be lazy: states are numbered as `step` meets them. */
export interface Automaton {
  readonly space: Space;
  /** How many states have been met. */
  size(): number;
  /** From the children's states, a diagram from letters to states. */
  step(left: number, right: number): Diagram;
  accepts(state: number): boolean;
  /** The verdict on every tree that has this state anywhere, if that is known to be fixed. */
  sinkVerdict(state: number): boolean | undefined;
  readonly order?: StateOrder;
}

/** A simulation between states, which lets a search keep only an antichain. */
export interface StateOrder {
  /** States of different group are never comparable. */
  group(state: number): number;
  /** True only if `a` leads to acceptance wherever `b` does. Both are of one group. */
  covers(a: number, b: number): boolean;
}

export interface Nondeterministic {
  readonly space: Space;
  /** The states of a child that is not there. */
  readonly absent: SetId;
  /** A diagram from letters to sets of states. */
  step(left: number, right: number): Diagram;
  accepts(state: number): boolean;
  /** True only if every tree with this state anywhere is accepted. */
  isSure?(state: number): boolean;
}

export function acceptsTree(automaton: Automaton, tree: Tree<Letter>): boolean {
  const { diagrams } = automaton.space;
  const run = foldTree(tree, ABSENT, (letter, left, right) =>
    diagrams.evaluate(automaton.step(left, right), letter),
  );
  return automaton.accepts(run[run.length - 1]);
}
