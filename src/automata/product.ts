// The product construction (Rabin and Scott 1959), lazy: only the pairs of states that somebody steps from
// are ever built. Quadratic at worst.
import { Numbering } from "../collections/numbering.js";
import type { Task } from "../runtime/budget.js";
import { ABSENT, type Automaton, type StateOrder } from "./automaton.js";
import { complement } from "./complement.js";
import { leaf, pairKey, valueOf } from "./diagrams.js";
import { minimize } from "./minimize.js";

const DEAD = 1;
const IDENTITY: StateOrder = { group: (state) => state, covers: () => true };

export function intersect(a: Automaton, b: Automaton): Automaton {
  const inA = [ABSENT, ABSENT];
  const inB = [ABSENT, ABSENT];
  const numbers = new Map([[pairKey(ABSENT, ABSENT), ABSENT]]);
  const combine = a.space.diagrams.combiner((x, y) => {
    if ((x < 0 && a.sinkVerdict(valueOf(x)) === false) || (y < 0 && b.sinkVerdict(valueOf(y)) === false))
      return leaf(DEAD);
    if (x >= 0 || y >= 0) return undefined;
    const key = pairKey(valueOf(x), valueOf(y));
    let state = numbers.get(key);
    if (state === undefined) {
      numbers.set(key, (state = inA.push(valueOf(x)) - 1));
      inB.push(valueOf(y));
    }
    return leaf(state);
  });
  const orderA = a.order ?? IDENTITY;
  const orderB = b.order ?? IDENTITY;
  const groups = new Numbering<number>();
  const order: StateOrder = {
    group: (state) =>
      state === DEAD ? -1 : groups.of(pairKey(orderA.group(inA[state]), orderB.group(inB[state])), state),
    covers: (x, y) => orderA.covers(inA[x], inA[y]) && orderB.covers(inB[x], inB[y]),
  };
  return {
    space: a.space,
    size: () => inA.length,
    step: (left, right) =>
      left === DEAD || right === DEAD
        ? leaf(DEAD)
        : combine(a.step(inA[left], inA[right]), b.step(inB[left], inB[right])),
    accepts: (state) => state !== DEAD && a.accepts(inA[state]) && b.accepts(inB[state]),
    sinkVerdict: (state) => (state === DEAD ? false : undefined),
    order: (a.order ?? b.order) && order,
  };
}

export function intersectAll(automata: readonly Automaton[]): Automaton {
  return automata.reduce((a, b) => intersect(a, b));
}

export function union(a: Automaton, b: Automaton): Automaton {
  return complement(intersect(complement(a), complement(b)));
}

/**
 * The intersection, with factors left in a lazy product once their automaton would pass `limit` states. A
 * search through it then builds only the part that it visits.
 */
export function* intersectLazily(automata: readonly Automaton[], limit: number): Task<Automaton> {
  const factors: Automaton[] = [];
  for (const next of automata) {
    const last = factors.at(-1);
    if (last && last.size() * next.size() <= limit)
      factors[factors.length - 1] = yield* minimize(intersect(last, next));
    else factors.push(next);
  }
  return intersectAll(factors);
}
