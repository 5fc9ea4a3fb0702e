// The reachable configurations of one instance as a decision diagram, with one track for each member, by
// saturation in the sense of Ciardo, Lüttgen and Siminiceanu (2001). It only guides the searches: what they
// conclude from it is confirmed by the checker, or by a replayed trace. Exponential at worst, and often
// linear in the size.
import { type Diagram, type Diagrams, FALSE, pairKey, TRUE } from "../../automata/diagrams.js";
import type { Instance } from "../../instance/instance.js";
import type { Task } from "../../runtime/budget.js";
import { type Branch, DONE, type Relation, relationFolder, type Transitions } from "../transitions.js";

/** Ends a slice of the recursion. The tables keep its results, so the next slice soon gets further. */
const PAUSE = new Error("pause");

export function* reachableSet(
  { members, budget }: Instance,
  { initial, events }: Transitions,
  diagrams: Diagrams,
): Task<Diagram> {
  const widths = members.map(({ width }) => width);
  const changes = ({ moves }: Branch, later: boolean): boolean =>
    later || moves.some(({ from, to }) => from !== to);
  const changesLater = relationFolder(budget, false, changes, (all) => all.includes(true));
  // By the first member of a firing and the state that it leaves.
  const starts = widths.map((width) =>
    Array.from({ length: width }, (): { to: number; rest: Relation }[] => []),
  );
  for (const event of events)
    if (changes(event, changesLater(event.rest)))
      for (const { from, to } of event.moves) starts[event.member][from].push({ to, rest: event.rest });
  const results: Map<number, Diagram>[] = [];

  let limit = 0;
  /** Closes the children, which are closed themselves, under the firings that start at this member. */
  const close = (member: number, children: Diagram[]): Diagram => {
    const open: number[] = [];
    for (let state = 0; state < children.length; state++) if (children[state] !== FALSE) open.push(state);
    for (let from = open.shift(); from !== undefined; from = open.shift()) {
      const options = starts[member][from];
      budget.spend(options.length >> 1);
      if (budget.work > limit) throw PAUSE;
      for (let index = 0; index < options.length; index++) {
        const { to, rest } = options[index];
        const grown = diagrams.or(children[to], fire(rest, member + 1, children[from]));
        if (grown === children[to]) continue;
        children[to] = grown;
        if (!open.includes(to)) open.push(to);
      }
    }
    return diagrams.node(member, children);
  };
  const fire = (relation: Relation, member: number, set: Diagram): Diagram => {
    if (relation === DONE || set === FALSE) return set;
    const known = (results[relation.id] ??= new Map());
    const key = pairKey(member, set);
    let result = known.get(key);
    if (result === undefined) {
      const children = new Array<Diagram>(widths[member]).fill(FALSE);
      const passing = member < relation.member ? relation : relation.later;
      if (passing)
        for (let state = 0; state < children.length; state++)
          children[state] = fire(passing, member + 1, diagrams.child(set, member, state));
      if (member === relation.member)
        for (let branch = 0; branch < relation.branches.length; branch++) {
          const { moves, rest } = relation.branches[branch];
          for (let move = 0; move < moves.length; move++) {
            const { from, to } = moves[move];
            const before = diagrams.child(set, member, from);
            if (before !== FALSE) children[to] = diagrams.or(children[to], fire(rest, member + 1, before));
          }
        }
      known.set(key, (result = close(member, children)));
    }
    return result;
  };

  // The initial configurations are saturated from the last member up.
  const nodes = new Set(initial ? [initial] : []);
  for (const { branches } of nodes) for (const { rest } of branches) nodes.add(rest);
  const open = [...nodes].filter((node) => node !== DONE).sort((a, b) => a.member - b.member);
  const saturated = new Map([[DONE, TRUE]]);
  for (let spent = 0; open.length > 0;) {
    const before = budget.work;
    const node = open[open.length - 1];
    limit = before + 20_000 + Math.min(spent / 4, 500_000 + spent / 32);
    try {
      const children = new Array<Diagram>(widths[node.member]).fill(FALSE);
      for (const { moves, rest } of node.branches)
        for (const { to } of moves) children[to] = diagrams.or(children[to], saturated.get(rest) as Diagram);
      saturated.set(node, close(node.member, children));
      open.pop();
    } catch (error) {
      if (error !== PAUSE) throw error;
    }
    spent += budget.work - before;
    if (budget.due()) yield;
  }
  return initial ? (saturated.get(initial) as Diagram) : FALSE;
}
