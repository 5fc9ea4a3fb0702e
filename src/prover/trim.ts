import type { Edge, Table } from "../logic/invariant.js";

/** For each flag that is set, how many are set before it. */
function ranks(flags: Uint8Array): number[] {
  let count = 0;
  return Array.from(flags, (flag) => (flag ? count++ : -1));
}

/** Offers the edges to `take` again and again, until it takes no more. */
function exhaust(edges: readonly Edge[], take: (edge: Edge) => boolean): void {
  for (let open = edges, before = -1; before !== open.length;) {
    before = open.length;
    open = open.filter((edge) => !take(edge));
  }
}

/** The same language, without the states and letters that no accepted tree uses. */
export function trim(table: Table): Table {
  const reached = new Uint8Array(table.states).fill(1, 0, 1);
  exhaust(table.edges, (edge) => {
    if (!reached[edge[0]] || !reached[edge[1]]) return false;
    reached[edge[3]] = 1;
    return true;
  });
  const live = table.edges.filter((edge) => reached[edge[0]] && reached[edge[1]]);
  const accepting = table.accepting.filter((state) => reached[state]);
  const useful = new Uint8Array(table.states);
  const usedLetters = new Uint8Array(table.letters.length);
  for (const state of accepting) useful[state] = 1;
  exhaust(live.toReversed(), (edge) => {
    if (!useful[edge[3]]) return false;
    useful[edge[0]] = useful[edge[1]] = usedLetters[edge[2]] = 1;
    return true;
  });
  const edges = live.filter((edge) => useful[edge[3]]);
  useful[0] = 1;
  const [state, letter] = [ranks(useful), ranks(usedLetters)];
  return {
    ...table,
    states: useful.reduce((count, flag) => count + flag),
    letters: table.letters.filter((_, index) => usedLetters[index]),
    edges: edges.map((edge) => [state[edge[0]], state[edge[1]], letter[edge[2]], state[edge[3]]]),
    accepting: accepting.map((old) => state[old]),
  };
}
