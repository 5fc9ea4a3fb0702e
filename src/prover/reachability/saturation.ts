// The reachable configurations of one instance as a decision diagram, with one track for each member, by
// saturation in the sense of Ciardo, Lüttgen and Siminiceanu (2001). It only guides the searches: what they
// conclude from it is confirmed by the checker, or by a replayed trace. Exponential at worst, and often
// linear in the size.
import { type Diagram, type Diagrams, FALSE, pairKey, TRUE } from "../../automata/diagrams.js";
import { cached, Numbering } from "../../collections/numbering.js";
import { hasTransitions, type Instance, type Participant } from "../../instance/instance.js";
import type { Move } from "../../model/model.js";
import type { Budget, Task } from "../../runtime/budget.js";

/**
 * What several firings still have to do, from `member` on. Firings that begin alike or end alike share
 * their tails, so all arguments of a broadcast cost one pass over the members and not one each.
 */
interface Relation {
  readonly id: number;
  readonly member: number;
  /** For the firings that name this member. */
  readonly branches: readonly { readonly moves: readonly Move[]; readonly rest?: Relation }[];
  /** For those that do not. */
  readonly later?: Relation;
  readonly results: Map<number, Diagram>;
}

/** A firing, with how many of its participants are done. */
type Remainder = readonly [participants: readonly Participant[], done: number];

function relationMaker(budget: Budget): (remainders: readonly Remainder[]) => Relation | undefined {
  const tails = new Map<string, Relation>();
  const spellings = new Numbering<string>();
  const moveIds = new Map<readonly Move[], number>();
  const idOf = (moves: readonly Move[]): number =>
    cached(moveIds, moves, () => spellings.of(JSON.stringify(moves), ""));
  const make = (remainders: readonly Remainder[]): Relation | undefined => {
    const byMember = new Map<number, Map<number, Remainder[]>>();
    budget.spend(remainders.length);
    for (const remainder of remainders) {
      const { member, moves } = remainder[0][remainder[1]];
      cached(
        cached(byMember, member, () => new Map()),
        idOf(moves),
        (): Remainder[] => [],
      ).push(remainder);
    }
    let tail: Relation | undefined;
    for (const [member, groups] of [...byMember].sort(([a], [b]) => b - a)) {
      const branches = [...groups.values()].flatMap((group): Relation["branches"] => {
        const { moves } = group[0][0][group[0][1]];
        const going = group.filter(([participants, done]) => done + 1 < participants.length);
        const rest = make(going.map(([participants, done]) => [participants, done + 1]));
        return [...(going.length < group.length ? [{ moves }] : []), ...(rest ? [{ moves, rest }] : [])];
      });
      const later = tail;
      const key = `${member} ${later?.id} ${branches.map(({ moves, rest }) => `${idOf(moves)}:${rest?.id}`).join()}`;
      tail = cached(tails, key, () => ({ id: tails.size, member, branches, later, results: new Map() }));
    }
    return tail;
  };
  return make;
}

/** Ends a slice of the recursion. The tables keep its results, so the next slice soon gets further. */
const PAUSE = new Error("pause");

export function* reachableSet(instance: Instance, diagrams: Diagrams): Task<Diagram> {
  const { members, budget } = instance;
  const widths = members.map(({ component }) => instance.model.components[component].states.length);
  // By the first member of a firing and the state that it leaves.
  const starts = widths.map((width) =>
    Array.from({ length: width }, (): { to: number; rest?: Relation }[] => []),
  );
  const byInteraction = instance.model.interactions.map((): Remainder[] => []);
  for (const firing of instance.firings())
    if (
      hasTransitions(firing) &&
      firing.participants.some(({ moves }) => moves.some(({ from, to }) => from !== to))
    )
      byInteraction[firing.interaction].push([firing.participants, 0]);
  const makeRelation = relationMaker(budget);
  for (const firings of byInteraction) {
    for (let tail = makeRelation(firings); tail; tail = tail.later)
      for (const { moves, rest } of tail.branches)
        for (const { from, to } of moves) starts[tail.member][from].push({ to, rest });
    if (budget.due()) yield;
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
  const fire = (tail: Relation | undefined, member: number, set: Diagram): Diagram => {
    if (!tail || set === FALSE) return set;
    const key = pairKey(member, set);
    let result = tail.results.get(key);
    if (result === undefined) {
      const children = new Array<Diagram>(widths[member]).fill(FALSE);
      const passing = member < tail.member ? tail : tail.later;
      if (passing)
        for (let state = 0; state < children.length; state++)
          children[state] = fire(passing, member + 1, diagrams.child(set, member, state));
      if (member === tail.member)
        for (const { moves, rest } of tail.branches)
          for (const { from, to } of moves)
            children[to] = diagrams.or(
              children[to],
              fire(rest, member + 1, diagrams.child(set, member, from)),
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
