// Moore's partition refinement (1956). Diagrams are canonical, so a state's signature is a list of numbers.
// Each round costs one pass over all transitions, and a chain of states needs as many rounds as it is long.
// So a large automaton on words is refined by Hopcroft's method (1971), which looks at each state log n times.
import { cached, Numbering } from "../collections/numbering.js";
import type { Task } from "../runtime/budget.js";
import type { Automaton, Space } from "./automaton.js";
import { type Diagram, leaf, pairKey } from "./diagrams.js";

/** Builds all of a lazy automaton. `rows[left][right]` is its transition. */
function* explore(automaton: Automaton): Task<Diagram[][]> {
  const { branching, budget } = automaton.space;
  const rows: Diagram[][] = [];
  for (let state = 0; state < automaton.size(); state++) {
    rows.push([]);
    for (let other = 0; other <= (branching ? state : 0); other++) {
      rows[state].push(automaton.step(state, other));
      if (branching && other < state) rows[other].push(automaton.step(other, state));
      if (budget.due()) yield;
    }
  }
  return rows;
}

/** An automaton with all its transitions at hand. */
export function fromRows(space: Space, rows: readonly Diagram[][], accepting: readonly boolean[]): Automaton {
  const absorbs = (state: number): boolean =>
    rows[state].every((step) => step === leaf(state)) &&
    (!space.branching || rows.every((row) => row[state] === leaf(state)));
  const sinkVerdicts = accepting.map((accepts, state) => (absorbs(state) ? accepts : undefined));
  return {
    space,
    size: () => rows.length,
    step: (left, right) => rows[left][right],
    accepts: (state) => accepting[state],
    sinkVerdict: (state) => sinkVerdicts[state],
  };
}

/** The coarsest stable refinement. Only a state whose successor has moved is looked at, and a block's largest part stays. */
function* refineByWorklist(
  { diagrams, budget }: Space,
  steps: readonly Diagram[],
  blocks: number[],
): Task<void> {
  const members: Set<number>[] = [];
  const predecessors = steps.map((): number[] => []);
  for (const [state, step] of steps.entries()) {
    (members[blocks[state]] ??= new Set()).add(state);
    for (const next of diagrams.leaves(step)) predecessors[next].push(state);
    if (budget.due()) yield;
  }
  for (let waiting = new Set(steps.keys()); waiting.size > 0;) {
    const rename = diagrams.mapper((state) => blocks[state]);
    const splits = new Map<number, Map<Diagram, number[]>>();
    for (const state of waiting)
      cached(
        cached(splits, blocks[state], () => new Map()),
        rename(steps[state]),
        () => [],
      ).push(state);
    const next = new Set<number>();
    for (const [block, bySignature] of splits) {
      const parts = [...bySignature.values()].sort((a, b) => b.length - a.length);
      const untouched = parts.reduce((rest, { length }) => rest - length, members[block].size);
      if (untouched < parts[0].length) parts[0] = [...members[block]].filter((state) => !waiting.has(state));
      for (const part of parts.filter(({ length }) => length > 0)) {
        members.push(new Set(part));
        for (const state of part) {
          members[block].delete(state);
          blocks[state] = members.length - 1;
          for (const before of predecessors[state]) next.add(before);
        }
      }
    }
    if (budget.due(waiting.size)) yield;
    waiting = next;
  }
}

/** Up to this size, Moore's rounds are cheaper than setting up the worklist. */
const MOORE_STATES = 40;

export function* minimize(automaton: Automaton): Task<Automaton> {
  const { space } = automaton;
  const rows = yield* explore(automaton);
  const accepting = rows.map((_, state) => automaton.accepts(state));
  let blocks: number[] = accepting.map((accepts) => (accepts === accepting[0] ? 0 : 1));
  if (!space.branching && rows.length > MOORE_STATES) {
    yield* refineByWorklist(
      space,
      rows.map(([step]) => step),
      blocks,
    );
    // The last round keeps the blocks' numbers only if they are in the order of their first states.
    const inOrder = new Numbering<number>();
    blocks = blocks.map((block) => inOrder.of(block, block));
  }
  for (let count = new Set(blocks).size; count < rows.length;) {
    const current = blocks;
    const rename = space.diagrams.mapper((state) => current[state]);
    const signatures = new Numbering<string | number, number>();
    blocks = [];
    for (let state = 0; state < rows.length; state++) {
      const signature = space.branching
        ? `${current[state]}:${rows.map((row, other) => `${rename(rows[state][other])} ${rename(row[state])}`).join()}`
        : pairKey(current[state], rename(rows[state][0]));
      blocks.push(signatures.of(signature, state));
      if (space.budget.due(rows[state].length)) yield;
    }
    const chosen = signatures.values;
    if (chosen.length === count) {
      const merged = chosen.map((left) =>
        (space.branching ? chosen : [0]).map((right) => rename(rows[left][right])),
      );
      return fromRows(
        space,
        merged,
        chosen.map((state) => accepting[state]),
      );
    }
    count = chosen.length;
  }
  return fromRows(space, rows, accepting);
}
