// The reachable configurations of one instance as a decision diagram, with one track for each member, by
// saturation in the sense of Ciardo, Lüttgen and Siminiceanu (2001). It only guides the searches: what
// they conclude from it is confirmed by the checker, or by a replayed trace.
import type { Task } from "../automata/budget.js";
import { type Diagram, type Diagrams, FALSE, pairKey, TRUE } from "../automata/diagrams.js";
import { cached, Numbering } from "../automata/numbering.js";
import { hasTransitions, type Instance, type Participant } from "../instance/instance.js";
import type { Move } from "../model/model.js";

/** A firing's participants from some member on. Firings that end alike share it, and its results. */
interface Tail extends Participant {
  readonly id: number;
  readonly rest?: Tail;
  readonly results: Map<number, Diagram>;
}

/** Ends a slice of the recursion. The tables keep its results, so the next slice soon gets further. */
const PAUSE = new Error("pause");

export function* reachableSet(instance: Instance, diagrams: Diagrams): Task<Diagram> {
  const { members, budget } = instance;
  const widths = members.map(({ component }) => instance.model.components[component].states.length);
  const moveLists = new Numbering<readonly Move[]>();
  const tails = new Map<string, Tail>();
  // By the first member of a firing and the state that it leaves.
  const starts = widths.map((width) =>
    Array.from({ length: width }, (): { to: number; rest?: Tail }[] => []),
  );
  for (const firing of instance.firings()) {
    const { participants } = firing;
    if (budget.due(participants.length)) yield;
    if (
      !hasTransitions(firing) ||
      participants.every(({ moves }) => moves.every(({ from, to }) => from === to))
    )
      continue;
    let rest: Tail | undefined;
    for (let index = participants.length - 1; index > 0; index--) {
      const { member, moves } = participants[index];
      const after = rest;
      rest = cached(tails, `${member} ${moveLists.of(moves, moves)} ${after?.id}`, () => ({
        member,
        moves,
        rest: after,
        id: tails.size,
        results: new Map(),
      }));
    }
    for (const { from, to } of participants[0].moves) starts[participants[0].member][from].push({ to, rest });
  }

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
  const fire = (tail: Tail | undefined, member: number, set: Diagram): Diagram => {
    if (!tail || set === FALSE) return set;
    const key = pairKey(member, set);
    let result = tail.results.get(key);
    if (result === undefined) {
      const children = new Array<Diagram>(widths[member]).fill(FALSE);
      if (member < tail.member)
        for (let state = 0; state < children.length; state++)
          children[state] = fire(tail, member + 1, diagrams.child(set, member, state));
      else
        for (const { from, to } of tail.moves)
          children[to] = diagrams.or(
            children[to],
            fire(tail.rest, member + 1, diagrams.child(set, member, from)),
          );
      tail.results.set(key, (result = close(member, children)));
    }
    return result;
  };

  let set = TRUE;
  for (let member = members.length - 1, spent = 0; member >= 0;) {
    const before = budget.work;
    limit = before + 20_000 + Math.min(spent / 4, 500_000 + spent / 32);
    try {
      set = close(
        member,
        Array.from({ length: widths[member] }, (_, state) =>
          state === instance.initial[member] ? set : FALSE,
        ),
      );
      member--;
    } catch (error) {
      if (error !== PAUSE) throw error;
    }
    spent += budget.work - before;
    if (budget.due()) yield;
  }
  return set;
}
