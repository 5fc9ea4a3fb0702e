// Counting accepted trees by dynamic programming over sizes (Flajolet and Sedgewick 2009). It costs the size
// times the transitions on words, and its square on trees.
import { cached } from "../collections/numbering.js";
import type { Task } from "../runtime/budget.js";
import { ABSENT, type Automaton } from "./automaton.js";
import type { Diagram } from "./diagrams.js";

type Tally = Map<number, bigint>;

function add(tally: Tally, state: number, amount: bigint): void {
  tally.set(state, (tally.get(state) ?? 0n) + amount);
}

/** How many trees with `size` nodes are accepted. Track t has `widths[t]` values. */
export function* countAccepted(automaton: Automaton, size: number, widths: readonly number[]): Task<bigint> {
  const { diagrams, budget, branching } = automaton.space;
  const memos = widths.map(() => new Map<Diagram, Tally>());
  const letters = (step: Diagram, track: number): Tally => {
    if (track === widths.length) return new Map(automaton.sinkVerdict(~step) === false ? [] : [[~step, 1n]]);
    return cached(memos[track], step, () => {
      const tally: Tally = new Map();
      for (let value = 0; value < widths[track]; value++)
        letters(diagrams.child(step, track, value), track + 1).forEach((amount, state) =>
          add(tally, state, amount),
        );
      budget.spend(tally.size);
      return tally;
    });
  };
  const bySize: Tally[] = [new Map([[ABSENT, 1n]])];
  for (let nodes = 1; nodes <= size; nodes++) {
    const tally: Tally = new Map();
    for (let onRight = 0; onRight < (branching ? nodes : 1); onRight++)
      for (const [left, lefts] of bySize[nodes - 1 - onRight])
        for (const [right, rights] of bySize[onRight]) {
          const targets = letters(automaton.step(left, right), 0);
          targets.forEach((amount, state) => add(tally, state, amount * lefts * rights));
          if (budget.due(1 + targets.size)) yield;
        }
    bySize.push(tally);
  }
  return [...bySize[size]].reduce(
    (sum, [state, amount]) => (automaton.accepts(state) ? sum + amount : sum),
    0n,
  );
}
