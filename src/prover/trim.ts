import type { Edge, Table } from "../logic/invariant.js";

/** The same language, without the states and letters that no accepted tree uses. */
export function trim(table: Table): Table {
  const closure = (
    start: readonly number[],
    extend: (edge: Edge, known: Set<number>) => number[],
  ): Set<number> => {
    const known = new Set(start);
    for (let size = -1; size !== known.size;) {
      size = known.size;
      for (const edge of table.edges) for (const state of extend(edge, known)) known.add(state);
    }
    return known;
  };
  const reached = closure([0], (edge, known) => (known.has(edge[0]) && known.has(edge[1]) ? [edge[3]] : []));
  const isReached = (edge: Edge): boolean => reached.has(edge[0]) && reached.has(edge[1]);
  const accepting = table.accepting.filter((state) => reached.has(state));
  const useful = closure(accepting, (edge, known) =>
    known.has(edge[3]) && isReached(edge) ? [edge[0], edge[1]] : [],
  );
  const edges = table.edges.filter((edge) => useful.has(edge[3]) && isReached(edge));
  const ranks = (used: Iterable<number>): Map<number, number> =>
    new Map([...new Set(used)].sort((a, b) => a - b).map((old, rank) => [old, rank]));
  const states = ranks([0, ...useful]);
  const letters = ranks(edges.map((edge) => edge[2]));
  const state = (old: number): number => states.get(old) as number;
  return {
    ...table,
    states: states.size,
    letters: [...letters.keys()].map((letter) => table.letters[letter]),
    edges: edges.map((edge) => [
      state(edge[0]),
      state(edge[1]),
      letters.get(edge[2]) as number,
      state(edge[3]),
    ]),
    accepting: accepting.map(state),
  };
}
