// In the witness's own instance, a trap or a siphon that rules it out: the greatest one by the fixpoint of
// Commoner (1972), and then a minimal one. An event is looked at again once for each place that it loses.
import { cached } from "../../collections/numbering.js";
import type { Instance } from "../../instance/instance.js";
import { markedPlaces } from "../../instance/net.js";
import type { Move } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { type Branch, branchesOf, DONE, type Relation, type Transitions } from "../transitions.js";
import type { Witness } from "../witness.js";

/** One flag for each place. */
export type PlaceSet = Uint8Array;

/** Calls `visit` once on each branch that follows from `first`. It says whether to go on from there. */
function eachBranch(first: readonly Branch[], visit: (branch: Branch) => boolean): void {
  const open = [...first];
  // Most firings are one chain, which nothing can meet twice.
  while (open.length === 1 && open[0].rest.branches.length === 1 && !open[0].rest.later) {
    if (!visit(open[0])) return;
    open[0] = open[0].rest.branches[0];
  }
  const seen = new Set<Relation>();
  for (let branch = open.pop(); branch; branch = open.pop())
    if (visit(branch))
      for (let at: Relation | undefined = branch.rest; at && seen.size < seen.add(at).size; at = at.later)
        open.push(...at.branches);
}

class TrapFinder {
  /** The events that can put a token on each place. */
  private readonly feeders: Branch[][];
  private readonly start: keyof Move;
  private readonly end: keyof Move;

  /** A siphon is a trap of the net with its moves reversed. */
  constructor(
    private readonly instance: Instance,
    private readonly events: readonly Branch[],
    reversed: boolean,
  ) {
    [this.start, this.end] = reversed ? ["to", "from"] : ["from", "to"];
    this.feeders = Array.from({ length: instance.places }, () => []);
    for (const event of events)
      eachBranch([event], ({ member, moves }) => {
        instance.budget.spend(1 + (moves.length >> 2));
        for (const move of moves) {
          const feeders = this.feeders[instance.members[member].firstPlace + move[this.end]];
          if (feeders.at(-1) !== event) feeders.push(event);
        }
        return true;
      });
  }

  /** Whether a branch begins a firing in which every member can end outside the places. */
  avoiding(places: PlaceSet): (branch: Branch) => boolean {
    const { members, budget } = this.instance;
    const { end } = this;
    let memo: Map<Relation, boolean> | undefined;
    const follows = (relation: Relation): boolean => {
      let at: Relation | undefined = relation;
      while (at && at !== DONE && !memo?.has(at) && !at.branches.some(avoids)) at = at.later;
      const result = at !== undefined && memo?.get(at) !== false;
      if (relation !== DONE) (memo ??= new Map()).set(relation, result);
      return result;
    };
    const avoids = ({ member, moves, rest }: Branch): boolean => {
      budget.spend(1);
      for (const move of moves) if (!places[members[member].firstPlace + move[end]]) return follows(rest);
      return false;
    };
    return avoids;
  }

  /** Removes places until what is left is a trap. Only `suspects`, and events that lose a target, can offend. */
  private shrink(places: PlaceSet, suspects: Branch[]): PlaceSet {
    for (let event = suspects.pop(); event; event = suspects.pop()) {
      const avoids = this.avoiding(places);
      if (!avoids(event)) continue;
      eachBranch([event], (branch) => {
        if (!avoids(branch)) return false;
        const { firstPlace } = this.instance.members[branch.member];
        for (const move of branch.moves) {
          const place = firstPlace + move[this.start];
          if (!places[place] || places[firstPlace + move[this.end]]) continue;
          places[place] = 0;
          for (const feeder of this.feeders[place]) suspects.push(feeder);
        }
        return true;
      });
    }
    return places;
  }

  /** A minimal one of the wanted traps among these places, if there is any. A larger trap is never less wanted. */
  *minimalTrap(among: PlaceSet, isWanted: (places: PlaceSet) => boolean): Task<PlaceSet | undefined> {
    let trap = this.shrink(among.slice(), [...this.events]);
    if (!isWanted(trap)) return undefined;
    for (let place = trap.length - 1; place >= 0; place--) {
      if (!trap[place]) continue;
      const smaller = trap.slice();
      smaller[place] = 0;
      if (isWanted(this.shrink(smaller, this.feeders[place].slice()))) trap = smaller;
      if (this.instance.budget.due()) yield;
    }
    return trap;
  }
}

const finders = {
  traps: new WeakMap<Transitions, TrapFinder>(),
  siphons: new WeakMap<Transitions, TrapFinder>(),
};

/** A minimal trap that every start marks and the witness does not, or a minimal siphon the other way round. */
export function findTrap(
  { instance, configuration }: Witness,
  transitions: Transitions,
  kind: "traps" | "siphons",
  among: PlaceSet,
): Task<PlaceSet | undefined> {
  const finder = cached(
    finders[kind],
    transitions,
    () => new TrapFinder(instance, transitions.events, kind === "siphons"),
  );
  const [starts, marked, allowed] = [
    branchesOf(transitions.initial),
    markedPlaces(instance, configuration),
    among.slice(),
  ];
  if (kind === "traps") {
    for (const place of marked) allowed[place] = 0;
    return finder.minimalTrap(
      allowed,
      (places) => transitions.initial !== DONE && !starts.some(finder.avoiding(places)),
    );
  }
  eachBranch(starts, ({ member, moves }) => {
    for (const { to } of moves) allowed[instance.members[member].firstPlace + to] = 0;
    return true;
  });
  return finder.minimalTrap(allowed, (places) => marked.some((place) => places[place]));
}
