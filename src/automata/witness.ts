// Emptiness and inclusion, each with a smallest witness. Inclusion keeps only an antichain of the subset
// construction (De Wulf, Doyen, Henzinger and Raskin 2006; for trees, Bouajjani et al. 2008). Exponential at
// worst.
import { cached } from "../collections/numbering.js";
import type { Tree } from "../collections/tree.js";
import type { Task } from "../runtime/budget.js";
import { ABSENT, type Automaton, type Nondeterministic } from "./automaton.js";
import { complement } from "./complement.js";
import { determinize } from "./determinize.js";
import type { Diagram, Letter } from "./diagrams.js";
import { intersect } from "./product.js";
import { smallestTree } from "./search.js";

export function smallestAccepted(automaton: Automaton): Task<Tree<Letter> | undefined> {
  const { space } = automaton;
  const outcomes = new Map<Diagram, [number, Letter][]>();
  const liveOutcomes = (step: Diagram): [number, Letter][] => {
    const found: [number, Letter][] = [];
    space.diagrams.outcomes(
      step,
      (state, letter) => automaton.sinkVerdict(state) === false || found.push([state, letter]),
    );
    return found;
  };
  return smallestTree<number, Letter>(space, {
    absent: ABSENT,
    successors(left, right, emit) {
      const step = automaton.step(left, right);
      for (const [state, letter] of cached(outcomes, step, () => liveOutcomes(step))) emit(state, letter);
    },
    key: (state) => state,
    isGoal: automaton.accepts,
    order: automaton.order,
  });
}

/** A smallest tree that `smaller` accepts and `larger` does not; none if the inclusion holds. */
export function inclusionWitness(
  smaller: Automaton,
  larger: Nondeterministic,
): Task<Tree<Letter> | undefined> {
  return smallestAccepted(intersect(smaller, complement(determinize(larger))));
}
