// The paper's saturation (Lemma "saturation"): wherever a transition reads 0, it may read 1 too. The
// language grows to its upward closure and keeps its minimal words. The tracks must be Boolean. Linear in
// the diagrams.
import type { Automaton, Nondeterministic } from "./automaton.js";
import type { Diagram } from "./diagrams.js";
import { rebuild } from "./project.js";

export function saturate(automaton: Automaton, isPlace: (track: number) => boolean): Nondeterministic {
  const { diagrams, unite } = automaton.space;
  return rebuild(automaton, (track, [zero, one]) =>
    diagrams.node(track, [zero, isPlace(track) ? unite(zero, one) : one]),
  );
}

/** The same automaton, with `change` applied to each transition. */
export function mapSteps(automaton: Nondeterministic, change: (step: Diagram) => Diagram): Nondeterministic {
  return { ...automaton, step: (left, right) => change(automaton.step(left, right)) };
}

/** Swaps 0 and 1 on those tracks. With a complement, this is dualization on automata. */
export function flip(automaton: Nondeterministic, isPlace: (track: number) => boolean): Nondeterministic {
  const { diagrams } = automaton.space;
  const swap = diagrams.folder(
    (set) => ~set,
    (track, children) => diagrams.node(track, isPlace(track) ? children.reverse() : children),
  );
  return mapSteps(automaton, swap);
}
