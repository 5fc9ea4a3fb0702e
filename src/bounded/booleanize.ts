// The paper's booleanization B_n, of formulas and of automata, on one word or tree. A formula grows by the
// size for each nested quantifier.
import { ABSENT, type Automaton } from "../automata/automaton.js";
import { type Diagram, type Diagrams, pairKey, valueOf } from "../automata/diagrams.js";
import { cached } from "../collections/numbering.js";
import { foldTree, splitTrack, type Tree } from "../collections/tree.js";
import { NOWHERE, shapeOf } from "../instance/shape.js";
import { edgesByChildren, type Table } from "../logic/invariant.js";
import { type Variable, variableAt, type Wss } from "../logic/wss.js";
import { counterFor } from "../model/formula.js";
import { type Bit, bitOf, type Circuit, neg, NO, YES } from "../sat/circuit.js";

export interface Structure {
  readonly circuit: Circuit;
  readonly skeleton: Tree<unknown>;
  /** Where the shape is left to the solver: by parent and node, that the node is that child. Children have higher numbers. */
  readonly children?: Readonly<Record<"left" | "right", readonly (readonly Bit[])[]>>;
  /** The letter at the position has this value on the track. */
  has(track: number, value: number, position: number): Bit;
}

/** As in the paper, a set quantifier becomes a disjunction over all 2^n sets. */
export function booleanize(root: Wss, { circuit, skeleton, has }: Structure): Bit {
  const { left, right, parent } = shapeOf("line", skeleton);
  const positions = [...skeleton.keys()];
  /** By depth: a position, or a set as a bit mask. */
  const values: number[] = [];
  const valueOfVariable = (variable: Variable): number => values[-1 - variable];
  const isBelow = (lower: number, upper: number): boolean =>
    parent[lower] !== NOWHERE && (parent[lower] === upper || isBelow(parent[lower], upper));

  const expand = (formula: Wss, depth: number): Bit => {
    switch (formula.kind) {
      case "truth":
        return bitOf(formula.value);
      case "label": {
        const position = valueOfVariable(formula.at);
        if (formula.track < 0)
          return bitOf(
            formula.values.includes(Math.floor(valueOfVariable(formula.track) / 2 ** position) % 2),
          );
        return circuit.some(formula.values.map((value) => has(formula.track, value, position)));
      }
      case "same":
        return bitOf(valueOfVariable(formula.lower) === valueOfVariable(formula.upper));
      case "below":
        return bitOf(isBelow(valueOfVariable(formula.lower), valueOfVariable(formula.upper)));
      case "leftChild":
      case "rightChild":
        return bitOf(
          (formula.kind === "leftChild" ? left : right)[valueOfVariable(formula.upper)] ===
            valueOfVariable(formula.lower),
        );
      case "top":
        return bitOf(parent[valueOfVariable(formula.at)] === NOWHERE);
      case "bottom":
        return bitOf(!parent.includes(valueOfVariable(formula.at)));
      case "not":
        return neg(expand(formula.body, depth));
      case "and": {
        // A term's position is bound by a quantifier whose first conjunct fails at every other one.
        const operands: Bit[] = [];
        for (const operand of formula.operands) {
          operands.push(expand(operand, depth));
          if (operands.at(-1) === NO) return NO;
        }
        return circuit.all(operands);
      }
      case "iff":
        return circuit.iff(expand(formula.left, depth), expand(formula.right, depth));
      case "exists":
      case "existsSet":
      case "count": {
        const body = formula.body(variableAt(depth));
        const each: Bit[] = [];
        for (
          let value = 0;
          value < (formula.kind === "existsSet" ? 2 ** positions.length : positions.length);
          value++
        ) {
          circuit.budget.spend(1);
          values[depth] = value;
          each.push(expand(body, depth + 1));
        }
        return formula.kind === "count" ? circuit.count(each, counterFor(formula.test)) : circuit.some(each);
      }
    }
  };
  return expand(root, 0);
}

/** For each state, the condition under which a run is in it. */
type Run = ReadonlyMap<number, Bit>;

function booleanizeRuns(
  { circuit, skeleton, children }: Structure,
  targets: (left: number, right: number, position: number) => Iterable<readonly [number, Bit]>,
  accepts: (state: number) => boolean,
): Bit {
  const runAt = (_: unknown, lefts: Run, rights: Run, position: number): Run => {
    const ways = new Map<number, Bit[]>();
    for (const [left, inLeft] of lefts)
      for (const [right, inRight] of rights)
        for (const [state, when] of targets(left, right, position))
          cached(ways, state, () => []).push(circuit.and(inLeft, inRight, when));
    return new Map(
      [...ways]
        .map(([state, each]) => [state, circuit.some(each)] as const)
        .filter(([, when]) => when !== NO),
    );
  };
  const runs = children ? [] : foldTree(skeleton, new Map([[ABSENT, YES]]) as Run, runAt);
  const runOfChild = (links: readonly Bit[]): Run => {
    const run = new Map([[ABSENT, neg(circuit.some(links))]]);
    runs.forEach((below, node) =>
      below.forEach((when, state) =>
        run.set(state, circuit.or(run.get(state) ?? NO, circuit.and(links[node], when))),
      ),
    );
    return new Map([...run].filter(([, when]) => when !== NO));
  };
  for (let node = skeleton.length - 1; children && node >= 0; node--)
    runs[node] = runAt(null, runOfChild(children.left[node]), runOfChild(children.right[node]), node);
  return circuit.some(
    [...runs[children ? 0 : runs.length - 1]].filter(([state]) => accepts(state)).map(([, when]) => when),
  );
}

/** On a word the formula can be built from the end, as a decision diagram: states with the same future then coincide. */
function booleanizeOnWord(automaton: Automaton, { circuit, skeleton, has }: Structure): Bit {
  const { diagrams } = automaton.space;
  const memos = skeleton.map(() => new Map<Diagram, Bit>());
  const from = (state: number, position: number): Bit => {
    const verdict = position === skeleton.length ? automaton.accepts(state) : automaton.sinkVerdict(state);
    return verdict === undefined ? reading(automaton.step(state, ABSENT), position) : bitOf(verdict);
  };
  const reading = (step: Diagram, position: number): Bit =>
    cached(memos[position], step, () => {
      if (step < 0) return from(valueOf(step), position + 1);
      const track = diagrams.track(step);
      const valuesByRest = new Map<Bit, Bit[]>();
      for (let value = 0; value < diagrams.width(step); value++) {
        const here = has(track, value, position);
        if (here !== NO)
          cached(valuesByRest, reading(diagrams.child(step, track, value), position), () => []).push(here);
      }
      return circuit.some(
        [...valuesByRest].map(([rest, values]) =>
          valuesByRest.size === 1 ? rest : circuit.and(circuit.some(values), rest),
        ),
      );
    });
  return from(ABSENT, 0);
}

/** The automaton accepts the structure, whose tracks must each have exactly one value. */
export function booleanizeAutomaton(automaton: Automaton, structure: Structure): Bit {
  if (!automaton.space.branching) return booleanizeOnWord(automaton, structure);
  const { circuit, has } = structure;
  const { diagrams } = automaton.space;
  const memos = structure.skeleton.map(() => new Map<Diagram, Run>());
  const leaves = (step: Diagram, position: number): Run =>
    cached(memos[position], step, () => {
      if (step < 0)
        return new Map(automaton.sinkVerdict(valueOf(step)) === false ? [] : [[valueOf(step), YES]]);
      const track = diagrams.track(step);
      const run = new Map<number, Bit>();
      for (let value = 0; value < diagrams.width(step); value++) {
        const here = has(track, value, position);
        if (here === NO) continue;
        for (const [state, when] of leaves(diagrams.child(step, track, value), position))
          run.set(state, circuit.or(run.get(state) ?? NO, circuit.and(here, when)));
      }
      return run;
    });
  return booleanizeRuns(
    structure,
    (left, right, position) => leaves(automaton.step(left, right), position),
    automaton.accepts,
  );
}

/** The table accepts the structure. `isLetter` says whether a position has one of the table's letters. */
export function booleanizeTable(
  table: Table,
  structure: Structure,
  isLetter: (letter: number, position: number) => Bit,
): Bit {
  const letters = structure.skeleton.map((_, position) =>
    table.letters.map((_, letter) => isLetter(letter, position)),
  );
  const edges = edgesByChildren(table);
  return booleanizeRuns(
    structure,
    (left, right, position) =>
      (edges.get(pairKey(left, right)) ?? []).map((edge) => [edge[3], letters[position][edge[2]]] as const),
    (state) => table.accepting.includes(state),
  );
}

/** The structure is in the set, whose tracks are numbered by `trackAt`. */
export function booleanizeDiagram(diagrams: Diagrams, set: Diagram, { circuit, has }: Structure): Bit {
  return diagrams.folder(
    (value) => bitOf(value === 1),
    (track, children) =>
      circuit.some(
        children.map((rest, value) =>
          circuit.and(has(splitTrack(track)[0], value, splitTrack(track)[1]), rest),
        ),
      ),
  )(set);
}
