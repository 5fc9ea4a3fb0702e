// The view of a window (the paper's Definition "view"), for all sizes at once: which cut-down transitions
// exist is decided on automata, and the small net that they form is then enumerated. Exponential in its
// members.
import { ABSENT } from "../../automata/automaton.js";
import { smallestTree } from "../../automata/search.js";
import { Numbering } from "../../collections/numbering.js";
import { keyOf } from "../../instance/enumerate.js";
import type { Configuration } from "../../instance/instance.js";
import type { Participant } from "../../instance/net.js";
import type { View } from "../../logic/invariant.js";
import type { LocalMoves, RoleAutomaton } from "../../logic/roles.js";
import type { System } from "../../logic/system.js";
import type { Move, Window } from "../../model/model.js";
import type { Budget, Task } from "../../runtime/budget.js";
import { placementAutomaton } from "./placements.js";

/** A firing cut down to a window. Its members are numbered as in the window. */
export type Cut = readonly Participant[];

/** Every way in which a firing of some instance meets a placement in that instance. */
function* cutsOf(
  system: System,
  window: Window,
  placements: RoleAutomaton<number[]>,
  firing: RoleAutomaton<LocalMoves>,
): Task<Cut[]> {
  const moveLists = new Numbering<readonly Move[]>();
  const keyOfCut = (cut: Cut): string =>
    cut
      .map(({ member, moves }) => `${member}:${moveLists.of(moves, moves)}`)
      .sort()
      .join();
  const found = new Map<string, Cut>();
  yield* smallestTree<{ placement: number; role: number; cut: Cut }, null>(system.space, {
    absent: { placement: ABSENT, role: ABSENT, cut: [] },
    successors(left, right, emit) {
      for (const placed of placements.edges(left.placement, right.placement))
        for (const named of firing.edges(left.role, right.role)) {
          system.budget.spend(3);
          if ((placed.marks & named.care) !== (named.marks & placed.care)) continue;
          const here = placed.label.flatMap((member) =>
            named.label
              .filter(({ component }) => component === window.members[member].component)
              .map(({ moves }) => ({ member, moves })),
          );
          const cut = [...left.cut, ...right.cut, ...here];
          if (placements.accepts(placed.target) && firing.accepts(named.target))
            found.set(keyOfCut(cut), cut);
          emit({ placement: placed.target, role: named.target, cut }, null);
        }
    },
    key: ({ placement, role, cut }) => `${placement} ${role} ${keyOfCut(cut)}`,
    isGoal: () => false,
  });
  return [...found.values()];
}

/** The markings that a small net reaches. Each start names every member. */
export function* reachableMarkings(
  starts: readonly Cut[],
  cuts: readonly Cut[],
  budget: Budget,
): Task<Configuration[]> {
  const markings = new Numbering<string, Configuration>();
  const fire = (cut: Cut, from: Configuration | undefined): void => {
    const next = from?.slice() ?? [];
    const choose = (entry: number): void => {
      if (entry === cut.length) return budget.spend(markings.of(keyOf(next), next.slice()) && 1);
      const { member, moves } = cut[entry];
      for (const move of moves)
        if (!from || move.from === from[member]) {
          next[member] = move.to;
          choose(entry + 1);
        }
    };
    choose(0);
  };
  const changing = cuts.filter((cut) => cut.some(({ moves }) => moves.some(({ from, to }) => from !== to)));
  for (const start of starts) fire(start, undefined);
  for (const marking of markings.values) {
    for (const cut of changing) fire(cut, marking);
    if (budget.due(1 + (cuts.length >> 1))) yield;
  }
  return markings.values;
}

export function* viewOf(system: System, window: Window): Task<View> {
  const placements = yield* placementAutomaton(system.model, system.compiler, window);
  const starts = yield* cutsOf(system, window, placements, yield* system.initialMarking());

  const cuts: Cut[] = [];
  for (const firing of yield* system.firings())
    cuts.push(...(yield* cutsOf(system, window, placements, firing)));
  return { window, markings: yield* reachableMarkings(starts, cuts, system.budget) };
}
