// Emptiness and inclusion, each with a smallest witness. Inclusion keeps only an antichain of the subset
// construction (De Wulf, Doyen, Henzinger and Raskin 2006; for trees, Bouajjani et al. 2008). Exponential at
// worst.
import { cached } from "../collections/numbering.js";
import { mapTree, type Tree } from "../collections/tree.js";
import type { Task } from "../runtime/budget.js";
import { ABSENT, type Automaton, type Nondeterministic } from "./automaton.js";
import { complement } from "./complement.js";
import { determinize } from "./determinize.js";
import type { Diagram, Letter } from "./diagrams.js";
import { intersect } from "./product.js";
import { smallestTree } from "./search.js";

export function* smallestAccepted(automaton: Automaton): Task<Tree<Letter> | undefined> {
  const { space } = automaton;
  const { diagrams } = space;
  // Letters are spelt out only for the tree that is found.
  type Outcome = { readonly step: Diagram; readonly state: number };
  const outcomes = new Map<Diagram, Outcome[]>();
  const liveOutcomes = (step: Diagram): Outcome[] =>
    diagrams
      .leaves(step)
      .filter((state) => automaton.sinkVerdict(state) !== false)
      .map((state) => ({ step, state }));
  const tree = yield* smallestTree<number, Outcome>(space, {
    absent: ABSENT,
    successors(left, right, emit) {
      const step = automaton.step(left, right);
      for (const outcome of cached(outcomes, step, () => liveOutcomes(step))) emit(outcome.state, outcome);
    },
    key: (state) => state,
    isGoal: automaton.accepts,
    order: automaton.order,
  });
  return tree && mapTree(tree, ({ step, state }) => diagrams.letterTo(step, state));
}

/** A smallest tree that `smaller` accepts and `larger` does not; none if the inclusion holds. */
export function inclusionWitness(
  smaller: Automaton,
  larger: Nondeterministic,
): Task<Tree<Letter> | undefined> {
  return smallestAccepted(intersect(smaller, complement(determinize(larger))));
}
