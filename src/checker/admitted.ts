// What an invariant means: the automaton of the configurations that it admits. For a family that is the
// paper's dualization, by a lazy subset construction, exponential in its states at worst.
import type { Automaton, Nondeterministic } from "../automata/automaton.js";
import { complement } from "../automata/complement.js";
import { determinize } from "../automata/determinize.js";
import { type Diagram, FALSE, leaf, type Letter, pairKey, TRUE } from "../automata/diagrams.js";
import { fromRows } from "../automata/minimize.js";
import { intersectAll } from "../automata/product.js";
import { smallestAccepted } from "../automata/witness.js";
import { cached } from "../collections/numbering.js";
import type { Tree } from "../collections/tree.js";
import {
  allowsTokens,
  type Edge,
  edgesByChildren,
  type Family,
  type Invariant,
  type PlaceLetter,
  type Table,
} from "../logic/invariant.js";
import type { System } from "../logic/system.js";
import { absentState, stateTrack, stateWidth } from "../logic/tracks.js";
import { windowInvariant } from "../logic/windowInvariant.js";
import { all } from "../logic/wss.js";
import type { Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";

/** `then`, on the letters that have exactly these constants. */
function withMarks({ model, space }: System, marks: number, then: Diagram): Diagram {
  return model.constants.reduceRight(
    (rest, _, track) => space.diagrams.test(track, 2, [(marks >> track) & 1], rest),
    then,
  );
}

/** The letters of configurations that put 0, 1, and 2 or more tokens on the places of `letter`. */
function byTokens(system: System, letter: PlaceLetter): Diagram[] {
  const { model, space } = system;
  let exactly = [TRUE, FALSE, FALSE];
  for (let component = model.components.length - 1; component >= 0; component--) {
    if (letter.states[component].length === 0) continue;
    const onceMore = [FALSE, exactly[0], space.diagrams.or(exactly[1], exactly[2])];
    exactly = exactly.map((unchanged, tokens) => {
      const children = new Array<Diagram>(stateWidth(model, component)).fill(unchanged);
      for (const state of letter.states[component]) children[state] = onceMore[tokens];
      return space.diagrams.node(stateTrack(model, component), children);
    });
  }
  return exactly.map((letters) => withMarks(system, letter.marks, letters));
}

/** Guesses a set of the family, and accepts if the configuration puts a wrong number of tokens on it. */
function excludedBy(system: System, { kind, family }: Family): Nondeterministic {
  const { space } = system;
  const letters = family.letters.map((letter) => byTokens(system, letter));
  const edges = edgesByChildren(family);
  const accepting = new Set(family.accepting);
  const enough = kind === "flows" ? 2 : 1;
  const steps = new Map<number, Diagram>();
  // A state is three times the family's state, plus the tokens so far.
  const stepFrom = (left: number, right: number): Diagram => {
    const targets = new Map<number, number[]>();
    for (const edge of edges.get(pairKey(Math.floor(left / 3), Math.floor(right / 3))) ?? [])
      cached(targets, edge[2], () => []).push(edge[3]);
    let step = FALSE;
    for (const [letter, states] of targets)
      for (let here = 0; here <= (kind === "traps" ? 0 : 2); here++) {
        const tokens = Math.min((left % 3) + (right % 3) + here, enough);
        const reached = leaf(space.sets.of(states.map((state) => 3 * state + tokens)));
        step = space.unite(step, space.diagrams.guard(letters[letter][here], reached));
      }
    return step;
  };
  return {
    space,
    absent: space.sets.of([0]),
    step: (left, right) => cached(steps, pairKey(left, right), () => stepFrom(left, right)),
    accepts: (state) => accepting.has(Math.floor(state / 3)) && !allowsTokens(kind, state % 3),
  };
}

/** A deterministic table as an automaton. A missing edge leads to a state of its own, which rejects. */
function automatonOf(system: System, table: Table): Automaton {
  const { model, space } = system;
  const { diagrams } = space;
  const edges = edgesByChildren(table);
  const sink = table.states;
  const valueOn = (track: number, { marks, states }: PlaceLetter): number => {
    const component = track - model.constants.length;
    return component < 0 ? (marks >> track) & 1 : (states[component][0] ?? absentState(model, component));
  };
  const valuesOn: number[][] = [];
  const build = (track: number, options: readonly Edge[]): Diagram => {
    const component = track - model.constants.length;
    if (options.length === 0 || component === model.components.length) return leaf(options[0]?.[3] ?? sink);
    if (component >= 0 && table.reads?.includes(component) === false) return build(track + 1, options);
    const children = new Array<Diagram>(component < 0 ? 2 : stateWidth(model, component)).fill(leaf(sink));
    const branches = new Array<Edge[] | undefined>(children.length);
    const values = (valuesOn[track] ??= table.letters.map((letter) => valueOn(track, letter)));
    for (let at = 0; at < options.length; at++) (branches[values[options[at][2]]] ??= []).push(options[at]);
    for (let value = 0; value < children.length; value++) {
      const branch = branches[value];
      if (branch) children[value] = build(track + 1, branch);
    }
    return diagrams.node(track, children);
  };
  const states = Array.from({ length: sink + 1 }, (_, state) => state);
  const rows = states.map((left) => {
    space.budget.spend(space.branching ? sink : 1);
    return (space.branching ? states : [0]).map((right) => build(0, edges.get(pairKey(left, right)) ?? []));
  });
  const accepting = new Set(table.accepting);
  return fromRows(
    space,
    rows,
    states.map((state) => accepting.has(state)),
  );
}

const meanings = new WeakMap<System, WeakMap<Invariant, () => Task<Automaton>>>();

/** Exact on configurations. The automata of windows and regular invariants are whole; a family's is lazy. */
export function admittedBy(system: System, invariant: Invariant): Task<Automaton> {
  const known = meanings.get(system) ?? new WeakMap<Invariant, () => Task<Automaton>>();
  meanings.set(system, known);
  const meaning =
    known.get(invariant) ??
    once(function* () {
      if (invariant.kind === "regular") return automatonOf(system, invariant.automaton);
      if (invariant.kind !== "windows") return complement(determinize(excludedBy(system, invariant)));
      return yield* system.compiler.compile(
        all(invariant.views.map((view) => windowInvariant(system.model, view, system.marked))),
      );
    });
  known.set(invariant, meaning);
  return meaning();
}

/** The trees of `among` that all the invariants admit. */
export function* restrict(
  system: System,
  among: Automaton,
  invariants: readonly Invariant[],
): Task<Automaton> {
  const factors = [among];
  // The families come last: by then the other factors have cut away most letters.
  for (const invariant of invariants)
    if (!("family" in invariant)) factors.push(yield* admittedBy(system, invariant));
  for (const invariant of invariants)
    if ("family" in invariant) factors.push(yield* admittedBy(system, invariant));
  return intersectAll(factors);
}

export function* smallestAdmitted(
  system: System,
  among: Automaton,
  invariants: readonly Invariant[],
): Task<Tree<Letter> | undefined> {
  return yield* smallestAccepted(yield* restrict(system, among, invariants));
}
