// The paper's construction as it stands there: the trap constraint, its automaton, saturation, dualization,
// inclusion. It is the reference for the fast path, and what Theorem 2 speaks of. Doubly exponential in the
// places at worst.
import type { Automaton, Nondeterministic } from "../../automata/automaton.js";
import { complement } from "../../automata/complement.js";
import { determinize } from "../../automata/determinize.js";
import type { Diagram, Letter } from "../../automata/diagrams.js";
import { intersectLazily } from "../../automata/product.js";
import { flip, mapSteps, saturate } from "../../automata/saturate.js";
import { inclusionWitness } from "../../automata/witness.js";
import { cached } from "../../collections/numbering.js";
import type { Tree } from "../../collections/tree.js";
import type { System } from "../../logic/system.js";
import { placeTracks, stateTrack, stateWidth } from "../../logic/tracks.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import { markedTrapAutomata } from "./markedTraps.js";

/** Rewrites a diagram over one bit for each place as one over each component's state. */
function readingStates({ model, space }: System, tracks: readonly number[]): (step: Diagram) => Diagram {
  const { diagrams } = space;
  const constants = model.constants.length;
  const memos = new Map<number, Map<Diagram, Diagram>>();
  const rewrite = (step: Diagram, track: number): Diagram => {
    if (step < 0) return step;
    return cached(
      cached(memos, track, () => new Map()),
      step,
      () => {
        if (track < constants)
          return diagrams.node(
            track,
            [0, 1].map((bit) => rewrite(diagrams.child(step, track, bit), track + 1)),
          );
        const component = track - constants;
        const children = Array.from({ length: stateWidth(model, component) }, (_, state) => {
          let rest = step;
          for (let place = tracks[component]; place < tracks[component + 1]; place++)
            rest = diagrams.child(rest, place, place - tracks[component] === state ? 1 : 0);
          return rewrite(rest, track + 1);
        });
        return diagrams.node(stateTrack(model, component), children);
      },
    );
  };
  return (step) => rewrite(step, 0);
}

/** The configurations that leave some initially marked trap empty. */
function* excludedByTraps(system: System): Task<Nondeterministic> {
  const { model } = system;
  const tracks = placeTracks(model);

  const isPlace = (track: number): boolean => track >= tracks[0];
  const markedTraps = yield* intersectLazily(yield* markedTrapAutomata(system), TUNING.paperProductStates);
  return mapSteps(flip(saturate(markedTraps, isPlace), isPlace), readingStates(system, tracks));
}

/** The parametric trap invariant. Exact on configurations. */
export function* trapInvariant(system: System): Task<Automaton> {
  return complement(determinize(yield* excludedByTraps(system)));
}

/** A smallest bad configuration within the trap invariant; none if traps prove the property. */
export function* paperWitness(system: System, bad: Automaton): Task<Tree<Letter> | undefined> {
  return yield* inclusionWitness(bad, yield* excludedByTraps(system));
}
