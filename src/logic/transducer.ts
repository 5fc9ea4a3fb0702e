// An interaction that reads or assigns cells, as a transducer (Kesten et al. 1997): an automaton with a track
// for each state before the step and one for each state after it. The paths of its diagrams are moves, so it
// serves wherever a role automaton does. A position has as many edges as its cells have telling combinations.
import type { Automaton } from "../automata/automaton.js";
import { type Diagram, pairKey, valueOf } from "../automata/diagrams.js";
import { cached, Numbering } from "../collections/numbering.js";
import { type Interaction, type Model, type Move, touchedBy, writtenBy } from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import type { Compiler } from "./compile.js";
import { isStepOf, isWellFormed } from "./configurations.js";
import {
  type Labelled,
  type LocalMoves,
  type RoleAutomaton,
  type RoleEdge,
  withEdgesListed,
} from "./roles.js";
import { absentState, onStateTracks, stateTrack, stateWidth } from "./tracks.js";
import { all } from "./wss.js";

export type Visible = ReadonlySet<number> | undefined;

interface TrackPair {
  readonly component: number;
  readonly before: number;
  /** Missing where the state stays. */
  readonly after?: number;
}

/** `namesAll` keeps a member whose moves are only to stay in any state. Components that are not `visible` are projected away. */
function asMoves(
  model: Model,
  automaton: Automaton,
  tracks: readonly TrackPair[],
  namesAll: boolean,
  visible: Visible,
): RoleAutomaton<LocalMoves> {
  const { diagrams, budget } = automaton.space;
  const labels = new Numbering<string, LocalMoves>();
  const moveLists = new Numbering<string, readonly Move[]>();
  labels.of("", []);
  const memos = tracks.map(() => new Map<Diagram, Labelled<number>[]>());
  const list = (at: Diagram, next: number): Labelled<number>[] => {
    if (at < 0 && automaton.sinkVerdict(valueOf(at)) === false) return [];
    if (next === tracks.length) return [{ label: 0, target: valueOf(at) }];
    return cached(memos[next], at, () => {
      const { component, before, after } = tracks[next];
      const [states, width] = [absentState(model, component), stateWidth(model, component)];
      const byRest = new Map<Diagram, Move[]>();
      for (let from = 0; from < width; from++)
        for (let to = after === undefined ? from : 0; to < (after === undefined ? from + 1 : width); to++) {
          const read = diagrams.child(at, before, from);
          const moves = cached(
            byRest,
            after === undefined ? read : diagrams.child(read, after, to),
            () => [],
          );
          if (from < states && to < states) moves.push({ from, to });
        }
      budget.spend((width * (after === undefined ? 1 : width)) >> 2);
      const edges = new Map<string, Labelled<number>>();
      for (const [rest, moves] of byRest) {
        const later = list(rest, next + 1);
        const isIdle =
          moves.length === 0 ||
          visible?.has(component) === false ||
          (!namesAll && moves.length === states && moves.every(({ from, to }) => from === to));
        const id =
          isIdle || later.length === 0
            ? -1
            : moveLists.of(moves.map(({ from, to }) => `${from} ${to}`).join(), moves);
        budget.spend(10 * later.length);
        for (const { label: tail, target } of later) {
          const label =
            id < 0
              ? tail
              : labels.of(`${component} ${id} ${tail}`, [
                  { component, moves: moveLists.values[id] },
                  ...labels.values[tail],
                ]);
          edges.set(`${label} ${target}`, { label, target });
        }
      }
      return [...edges.values()];
    });
  };
  return withEdgesListed(automaton, model.constants.length, (rest) =>
    list(rest, 0).map(({ label, target }) => ({ label: labels.values[label], target })),
  );
}

export function* stepTransducer(
  model: Model,
  compiler: Compiler,
  interaction: Interaction,
  visible: Visible,
): Task<RoleAutomaton<LocalMoves>> {
  const trackOf = (component: number): number => model.constants.length + 2 * component;
  const [before, after] = [0, 1].map((side) =>
    onStateTracks(model, (component) => trackOf(component) + side),
  );
  const [touched, written] = [touchedBy(interaction), writtenBy(interaction)];
  const formula = all([
    ...touched.map((component) => isWellFormed(model, before, component)),
    ...written.map((component) => isWellFormed(model, after, component)),
    isStepOf(model, interaction, before, after, compiler.space.budget),
  ]);
  const tracks = touched.map((component) => ({
    component,
    before: trackOf(component),
    after: written.includes(component) ? trackOf(component) + 1 : undefined,
  }));
  return asMoves(model, yield* compiler.compile(formula), tracks, false, visible);
}

/** The configurations of an automaton, as firings in which every member stays where it is. */
export function asStandstill(
  model: Model,
  configurations: Automaton,
  visible: Visible,
): RoleAutomaton<LocalMoves> {
  const tracks = model.components.map((_, component) => ({
    component,
    before: stateTrack(model, component),
  }));
  return asMoves(model, configurations, tracks, true, visible);
}

/** The same firings, as far as the visible components show them. */
export function projected(firing: RoleAutomaton<LocalMoves>, visible: Visible): RoleAutomaton<LocalMoves> {
  if (!visible) return firing;
  const edges = new Map<number, RoleEdge<LocalMoves>[]>();
  const cut = (edge: RoleEdge<LocalMoves>): RoleEdge<LocalMoves> => ({
    ...edge,
    label: edge.label.filter(({ component }) => visible.has(component)),
  });
  return {
    ...firing,
    edges: (left, right) => cached(edges, pairKey(left, right), () => firing.edges(left, right).map(cut)),
  };
}
