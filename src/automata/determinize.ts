// The subset construction (Rabin and Scott 1959), lazy. Exponential at worst; its states are ordered by
// inclusion for antichains.
import { cached, Numbering } from "../collections/numbering.js";
import type { Automaton, Nondeterministic } from "./automaton.js";
import { type Diagram, FALSE, leaf, pairKey } from "./diagrams.js";
import { EMPTY, type SetId } from "./stateSets.js";

export function determinize(source: Nondeterministic): Automaton {
  const { space, isSure } = source;
  const { sets } = space;
  const subsets = new Numbering<SetId>();
  subsets.of(source.absent, source.absent);
  const numbers = new Map<SetId, number>();
  let sure: SetId | undefined;
  // All subsets that hold a sure state are alike, so one stands for them.
  const numberOf = (set: SetId): number => {
    const subset = isSure && sets.members(set).some(isSure) ? (sure ??= set) : set;
    return subsets.of(subset, subset);
  };
  const rename = space.diagrams.mapper((set) => cached(numbers, set, () => numberOf(set)));
  const rows = new Map<number, Diagram>();
  const row = (left: number, rights: SetId): Diagram =>
    cached(rows, pairKey(left, rights), () => {
      space.budget.spend(sets.members(rights).length);
      return sets.members(rights).reduce((all, right) => space.unite(all, source.step(left, right)), FALSE);
    });
  const steps = new Map<number, Diagram>();
  return {
    space,
    size: () => subsets.values.length,
    step: (left, right) =>
      cached(steps, pairKey(left, right), () => {
        const lefts = subsets.values[left];
        const rights = subsets.values[right];
        if (sure !== undefined && (lefts === sure || rights === sure)) return leaf(numberOf(sure));
        return rename(
          sets.members(lefts).reduce((all, state) => space.unite(all, row(state, rights)), FALSE),
        );
      }),
    accepts: (state) => sets.members(subsets.values[state]).some(source.accepts),
    sinkVerdict: (state) =>
      subsets.values[state] === EMPTY ? false : subsets.values[state] === sure ? true : undefined,
    order: { group: () => 0, covers: (a, b) => sets.isSubset(subsets.values[b], subsets.values[a]) },
  };
}
