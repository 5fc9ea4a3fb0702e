// Moore's partition refinement (1956). Diagrams are canonical, so a state's signature is a list of numbers.
// Each round costs one pass over all transitions, and there are at most as many rounds as states.
import { Numbering } from "../collections/numbering.js";
import type { Task } from "../runtime/budget.js";
import type { Automaton, Space } from "./automaton.js";
import { type Diagram, leaf } from "./diagrams.js";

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

export function* minimize(automaton: Automaton): Task<Automaton> {
  const { space } = automaton;
  const rows = yield* explore(automaton);
  const accepting = rows.map((_, state) => automaton.accepts(state));
  let blocks: number[] = accepting.map((accepts) => (accepts === accepting[0] ? 0 : 1));
  for (let count = blocks.includes(1) ? 2 : 1; count < rows.length;) {
    const current = blocks;
    const rename = space.diagrams.mapper((state) => current[state]);
    const signatures = new Numbering<string, number>();
    blocks = [];
    for (let state = 0; state < rows.length; state++) {
      const signature = space.branching
        ? rows.map((row, other) => `${rename(rows[state][other])} ${rename(row[state])}`).join()
        : rename(rows[state][0]);
      blocks.push(signatures.of(`${current[state]}:${signature}`, state));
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
