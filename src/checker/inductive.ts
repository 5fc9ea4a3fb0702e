// Whether an automaton is an inductive invariant (regular model checking; Bouajjani et al. 2000): a search
// through (state before, firing, state after), quadratic in the automaton for each interaction.
import { ABSENT, type Automaton } from "../automata/automaton.js";
import { complement } from "../automata/complement.js";
import { type Diagram, type Letter, pairKey, valueOf } from "../automata/diagrams.js";
import { intersect, intersectAll } from "../automata/product.js";
import { smallestTree } from "../automata/search.js";
import { smallestAccepted } from "../automata/witness.js";
import { cached } from "../collections/numbering.js";
import { mapTree, type Tree } from "../collections/tree.js";
import type { LocalMoves, RoleEdge } from "../logic/roles.js";
import type { System } from "../logic/system.js";
import { stateTrack } from "../logic/tracks.js";
import type { Move } from "../model/model.js";
import type { Task } from "../runtime/budget.js";

/** A configuration outside the automaton: an initial one, or one that a firing reaches from inside. */
export interface InductionFailure {
  readonly outside: Tree<Letter>;
  readonly step?: { readonly inside: Tree<Letter>; readonly interaction: number };
}

interface Image {
  readonly before: number;
  readonly after: number;
  readonly letters: readonly [Letter, Letter];
}

/** The pairs of states that two transitions reach when an edge turns the one's letter into the other's. */
function images(
  system: System,
  inside: Automaton,
  first: Diagram,
  second: Diagram,
  edge: RoleEdge<LocalMoves>,
): Image[] {
  const { diagrams, budget } = system.space;
  const changes: { track: number; moves: readonly Move[] }[] = [];
  for (let track = 0; edge.care >> track; track++) {
    const value = (edge.marks >> track) & 1;
    if ((edge.care >> track) & 1) changes.push({ track, moves: [{ from: value, to: value }] });
  }
  for (const { component, moves } of edge.label)
    changes.push({ track: stateTrack(system.model, component), moves });

  const found: Image[] = [];
  const seen = new Set<number>();
  const before: number[] = [];
  const after: number[] = [];
  const seenAt = changes.map(() => new Set<number>());
  const walk = (a: Diagram, b: Diagram, next: number): void => {
    if (a < 0 && inside.sinkVerdict(valueOf(a)) === false) return;
    const visited = seenAt[next] ?? seen;
    if (visited.size === visited.add(pairKey(a, b)).size) return;
    budget.spend(1);
    const change = next < changes.length ? changes[next] : undefined;
    if (!change && a < 0 && b < 0)
      return void found.push({
        before: valueOf(a),
        after: valueOf(b),
        letters: [before.slice(), after.slice()],
      });
    const track = Math.min(diagrams.track(a), diagrams.track(b), change?.track ?? Infinity);
    const moves = change?.track === track ? change.moves : undefined;
    const choices = moves?.length ?? diagrams.width(diagrams.track(a) === track ? a : b);
    for (let choice = 0; choice < choices; choice++) {
      const from = (before[track] = moves ? moves[choice].from : choice);
      const to = (after[track] = moves ? moves[choice].to : choice);
      walk(diagrams.child(a, track, from), diagrams.child(b, track, to), moves ? next + 1 : next);
    }
    before[track] = after[track] = 0;
  };
  walk(first, second, 0);
  return found;
}

/** The automaton must be whole. Interactions are tried from `start` on, round the list. */
export function* findInductionFailure(
  system: System,
  automaton: Automaton,
  start = 0,
): Task<InductionFailure | undefined> {
  const configurations = yield* system.configurations();
  const outside = yield* smallestAccepted(
    intersectAll([configurations, yield* system.initial(), complement(automaton)]),
  );
  if (outside) return { outside };

  const inside = intersect(configurations, automaton);
  const firings = yield* system.firings();
  // Most positions are not named at all, and that edge is the same for every interaction.
  const memos = new Map<RoleEdge<LocalMoves> | undefined, Map<number, Image[]>>();
  for (let turn = 0; turn < firings.length; turn++) {
    const interaction = (start + turn) % firings.length;
    const firing = firings[interaction];
    const tree = yield* smallestTree<{ before: number; role: number; after: number }, Image["letters"]>(
      system.space,
      {
        absent: { before: ABSENT, role: ABSENT, after: ABSENT },
        successors(left, right, emit) {
          const edges = firing.edges(left.role, right.role);
          if (edges.length === 0) return;
          const first = inside.step(left.before, right.before);
          const second = automaton.step(left.after, right.after);
          for (const edge of edges) {
            const memo = cached(
              memos,
              edge.label.length === 0 && edge.care === 0 ? undefined : edge,
              () => new Map(),
            );
            for (const { before, after, letters } of cached(memo, pairKey(first, second), () =>
              images(system, inside, first, second, edge),
            ))
              emit({ before, role: edge.target, after }, letters);
          }
        },
        key: ({ before, role, after }) => (before * automaton.size() + after) * firing.size + role,
        isGoal: ({ before, role, after }) =>
          firing.accepts(role) && inside.accepts(before) && !automaton.accepts(after),
      },
    );
    if (tree)
      return {
        outside: mapTree(tree, (letters) => letters[1]),
        step: { inside: mapTree(tree, (letters) => letters[0]), interaction },
      };
  }
  return undefined;
}
