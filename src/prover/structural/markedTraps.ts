// The automata of the initially marked traps, over one Boolean track for each place. For a Petri net they come
// from the paper's trap constraint. With variables, a set is a trap if no step, from any configuration, takes its
// last token (Esparza, Raskin and Welzel 2021), and the automata come from the transducers, by a subset construction.
import { ABSENT, type Automaton } from "../../automata/automaton.js";
import { complement } from "../../automata/complement.js";
import { determinize } from "../../automata/determinize.js";
import { type Diagram, FALSE, leaf, pairKey, TRUE } from "../../automata/diagrams.js";
import { minimize } from "../../automata/minimize.js";
import { cached } from "../../collections/numbering.js";
import type { LocalMoves, RoleAutomaton } from "../../logic/roles.js";
import type { System } from "../../logic/system.js";
import { onPlaceTracks, placeTracks } from "../../logic/tracks.js";
import { isInitiallyMarked, trapConstraint } from "../../logic/trapConstraint.js";
import { and, conjunctsOf } from "../../logic/wss.js";
import { beyondNets } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";

/** Accepts the sets that no firing leaves empty; with `mustTake`, none that takes a token from them. */
function* neverEmptiedBy(
  { model, space }: System,
  firing: RoleAutomaton<LocalMoves>,
  mustTake: boolean,
): Task<Automaton> {
  const { diagrams, sets, unite } = space;
  const tracks = placeTracks(model);
  const has = (track: number, bit: number): Diagram => diagrams.test(track, 2, [bit]);
  // A state is twice the firing's, plus one once a token has been taken.
  const stepFrom = (left: number, right: number): Diagram => {
    let step = FALSE;
    for (const { care, marks, label, target } of firing.edges(left >> 1, right >> 1)) {
      let avoids = model.constants.reduce(
        (rest, _, track) =>
          (care >> track) & 1 ? diagrams.and(rest, has(track, (marks >> track) & 1)) : rest,
        TRUE,
      );
      let takes = (left | right) & 1 ? TRUE : FALSE;
      for (const { component, moves } of label) {
        const ends = moves.map(({ to }) => has(tracks[component] + to, 0));
        avoids = diagrams.and(
          avoids,
          ends.reduce((a, b) => diagrams.or(a, b)),
        );
        takes = moves.reduce(
          (any, { from }, move) =>
            diagrams.or(any, diagrams.and(has(tracks[component] + from, 1), ends[move])),
          takes,
        );
      }
      step = unite(step, diagrams.guard(avoids, leaf(sets.of([2 * target]))));
      step = unite(step, diagrams.guard(diagrams.and(avoids, takes), leaf(sets.of([2 * target + 1]))));
    }
    return step;
  };
  const steps = new Map<number, Diagram>();
  const emptied = determinize({
    space,
    absent: sets.of([ABSENT]),
    step: (left, right) => cached(steps, pairKey(left, right), () => stepFrom(left, right)),
    accepts: (state) => firing.accepts(state >> 1) && (!mustTake || (state & 1) === 1),
  });
  return yield* minimize(complement(emptied));
}

/** A set is an initially marked trap exactly if all of them accept it. */
export function* markedTrapAutomata(system: System): Task<Automaton[]> {
  const { model } = system;
  const automata: Automaton[] = [];
  if (beyondNets(model)) {
    automata.push(yield* neverEmptiedBy(system, yield* system.initialMarking(), false));
    for (const firing of yield* system.firings()) automata.push(yield* neverEmptiedBy(system, firing, true));
  } else {
    const inside = onPlaceTracks(placeTracks(model));
    for (const conjunct of conjunctsOf(and(isInitiallyMarked(model, inside), trapConstraint(model, inside))))
      automata.push(yield* system.compiler.compile(conjunct));
  }
  return automata;
}
