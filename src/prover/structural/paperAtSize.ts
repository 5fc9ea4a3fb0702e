// The paper's construction, cut down to the words of one length or the trees of one shape. Such a language
// is finite, so its minimal automaton is a decision diagram with a track for each position and place. The
// steps stay the same: the trap constraint's automaton, saturation, dualization. Exponential at worst.
import { ABSENT, type Automaton } from "../../automata/automaton.js";
import { type Diagram, Diagrams, FALSE, TRUE, valueOf } from "../../automata/diagrams.js";
import { cached } from "../../collections/numbering.js";
import { foldTree, splitTrack, trackAt, type Tree } from "../../collections/tree.js";
import type { System } from "../../logic/system.js";
import { configurationWidths, placeTracks } from "../../logic/tracks.js";
import type { Task } from "../../runtime/budget.js";
import { markedTrapAutomata } from "./markedTraps.js";

/** A set of labellings of one skeleton. Its tracks are numbered by `trackAt`. */
export interface Labellings {
  readonly diagrams: Diagrams;
  readonly set: Diagram;
}

function cutDown(automaton: Automaton, skeleton: Tree<unknown>, diagrams: Diagrams): Diagram {
  const source = automaton.space.diagrams;
  const runs = foldTree<unknown, Map<number, Diagram>>(
    skeleton,
    new Map([[ABSENT, TRUE]]),
    (_, lefts, rights, position) => {
      const memo = new Map<Diagram, Map<number, Diagram>>();
      const join = (run: Map<number, Diagram>, targets: Map<number, Diagram>, condition: Diagram): void =>
        targets.forEach((letters, state) =>
          run.set(state, diagrams.or(run.get(state) ?? FALSE, diagrams.and(condition, letters))),
        );
      const targetsOf = (step: Diagram): Map<number, Diagram> =>
        cached(memo, step, () => {
          if (step < 0)
            return new Map(automaton.sinkVerdict(valueOf(step)) === false ? [] : [[valueOf(step), TRUE]]);
          const [track, width, targets] = [
            source.track(step),
            source.width(step),
            new Map<number, Diagram>(),
          ];
          for (let value = 0; value < width; value++)
            join(
              targets,
              targetsOf(source.child(step, track, value)),
              diagrams.test(trackAt(track, position), width, [value]),
            );
          return targets;
        });
      const run = new Map<number, Diagram>();
      for (const [left, inLeft] of lefts)
        for (const [right, inRight] of rights)
          join(run, targetsOf(automaton.step(left, right)), diagrams.and(inLeft, inRight));
      return run;
    },
  );
  return [...runs[runs.length - 1]].reduce(
    (all, [state, set]) => (automaton.accepts(state) ? diagrams.or(all, set) : all),
    FALSE,
  );
}

/** The configurations on this skeleton that mark every initially marked trap. */
export function* trapInvariantOn(system: System, skeleton: Tree<unknown>): Task<Labellings> {
  const { model, budget } = system;

  const diagrams = new Diagrams(budget);
  const tracks = placeTracks(model);
  const widths = configurationWidths(model);

  let traps = TRUE;
  for (const automaton of (yield* markedTrapAutomata(system)).reverse()) {
    traps = diagrams.and(traps, cutDown(automaton, skeleton, diagrams));
    yield;
  }
  // Saturation, the flip and the reading of states in one pass: a place may be in the trap only if it is empty.
  const excluded = diagrams.folder(
    (value) => ~value,
    (track, [without, within]) => {
      const [place, position] = splitTrack(track);
      if (place < tracks[0])
        return [without, within].reduce(
          (all, rest, bit) => diagrams.or(all, diagrams.and(diagrams.test(track, 2, [bit]), rest)),
          FALSE,
        );
      const owner = tracks.findLastIndex((first) => first <= place);
      const stateTrack = tracks[0] + owner;
      const isMarked = diagrams.test(trackAt(stateTrack, position), widths[stateTrack], [
        place - tracks[owner],
      ]);
      return diagrams.or(without, diagrams.and(diagrams.not(isMarked), within));
    },
  )(traps);
  return {
    diagrams,
    set: diagrams.and(cutDown(yield* system.configurations(), skeleton, diagrams), diagrams.not(excluded)),
  };
}

export function countLabellings(
  { diagrams, set }: Labellings,
  size: number,
  widths: readonly number[],
): bigint {
  const all = widths.reduce((product, width) => product * BigInt(width) ** BigInt(size), 1n);
  return diagrams.folder(
    (value) => BigInt(value) * all,
    (_, counts) => counts.reduce((a, b) => a + b) / BigInt(counts.length),
  )(set);
}
