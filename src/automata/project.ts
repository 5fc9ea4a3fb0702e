// Projection (Büchi 1960), lazy. Linear in the diagrams that are visited; the subset construction that
// follows is not.
import { ABSENT, type Automaton, type Nondeterministic } from "./automaton.js";
import type { Diagram } from "./diagrams.js";
import { EMPTY } from "./stateSets.js";

/** The same automaton with each node of each transition rebuilt, over sets of states. */
export function rebuild(
  automaton: Automaton,
  atNode: (track: number, children: Diagram[]) => Diagram,
): Nondeterministic {
  const { space } = automaton;
  const leaves: Diagram[] = [];
  const transform = space.diagrams.folder(
    (state) => (leaves[state] ??= ~(automaton.sinkVerdict(state) === false ? EMPTY : space.sets.of([state]))),
    atNode,
  );
  return {
    space,
    absent: space.sets.of([ABSENT]),
    step: (left, right) => transform(automaton.step(left, right)),
    accepts: automaton.accepts,
    isSure: (state) => automaton.sinkVerdict(state) === true,
  };
}

/** Forgets a track: a tree is accepted if some values on that track make the automaton accept it. */
export function project(automaton: Automaton, forgotten: number): Nondeterministic {
  const { diagrams, unite } = automaton.space;
  return rebuild(automaton, (track, children) =>
    track === forgotten ? children.reduce((a, b) => unite(a, b)) : diagrams.node(track, children),
  );
}
