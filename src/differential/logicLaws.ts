// Laws about WS1S and WS2S alone, set quantifiers included, on formulas over two predicates.
import { acceptsTree, createSpace } from "../automata/automaton.js";
import { complement } from "../automata/complement.js";
import { determinize } from "../automata/determinize.js";
import type { Letter } from "../automata/diagrams.js";
import { flip, saturate } from "../automata/saturate.js";
import { booleanize, booleanizeAutomaton, type Structure } from "../bounded/booleanize.js";
import { Solver } from "../bounded/solver.js";
import type { Job } from "../bounded/z3.js";
import { foldTree, mapTree, skeletons, type Tree } from "../collections/tree.js";
import { Compiler } from "../logic/compile.js";
import { dualize } from "../logic/dualize.js";
import {
  and,
  count,
  exists,
  forall,
  iff,
  inSet,
  not,
  or,
  type Predicate,
  type Variable,
  variableAt,
  type Wss,
} from "../logic/wss.js";
import { passes } from "../model/formula.js";
import { finish } from "../runtime/task.js";
import { neg } from "../sat/circuit.js";
import { numberTestFrom, pick, type Sketch } from "./formulaSketch.js";

const PREDICATES = 2;
const isPredicate = (track: number): boolean => track >= 0;

export function wssFrom(
  { picks, children }: Sketch,
  branching: boolean,
  positions: readonly Variable[] = [],
  sets: readonly number[] = [0, 1],
): Wss {
  const [kind, a, b, c] = picks;
  if (children.length === 0) {
    if (positions.length === 0)
      return pick([exists, forall], c)((x) => wssFrom({ picks, children }, branching, [x], sets));
    const [lower, upper] = [pick(positions, a), pick(positions, b)];
    if (kind % 2 === 0) return inSet(pick(sets, b), lower);
    if (lower === upper) return { kind: pick(["top", "bottom"] as const, c), at: lower };
    return {
      kind: pick(["same", "below", "leftChild", branching ? "rightChild" : "leftChild"] as const, c),
      lower,
      upper,
    };
  }
  const joined = (inner: readonly Variable[], innerSets = sets): Wss => {
    const [left, right] = children.map((child) => wssFrom(child, branching, inner, innerSets));
    return children.length === 1 ? not(left) : pick([and, or, iff], a)(left, right);
  };
  const over = (x: Variable): Wss => joined([...positions, x]);
  const overSet: Wss = {
    kind: "existsSet",
    body: (set) => forall((x) => joined([...positions, x], [set, ...sets])),
  };
  return pick(
    [exists(over), forall(over), overSet, count(over, numberTestFrom(b)), exists(over), joined(positions)],
    kind,
  );
}

/** The meaning of a formula, by trying every position and every set. */
export function holdsOn(formula: Wss, tree: Tree<Letter>): boolean {
  const nodes = foldTree(
    tree,
    { index: -1, left: -1, right: -1, under: [] as number[] },
    (_, left, right, index) => ({
      index,
      left: left.index,
      right: right.index,
      under: [...left.under, left.index, ...right.under, right.index].filter((node) => node >= 0),
    }),
  );
  /** `values` holds, by depth, a position or a set as a bit mask. */
  const truth = (inner: Wss, values: readonly number[]): boolean => {
    const of = (variable: Variable): number => values[-1 - variable];
    const withEach = (body: Predicate, choices: number): boolean[] =>
      Array.from({ length: choices }, (_, value) =>
        truth(body(variableAt(values.length)), [...values, value]),
      );
    switch (inner.kind) {
      case "truth":
        return inner.value;
      case "label":
        return inner.values.includes(
          inner.track < 0 ? (of(inner.track) >> of(inner.at)) & 1 : tree[of(inner.at)].letter[inner.track],
        );
      case "same":
        return of(inner.lower) === of(inner.upper);
      case "below":
        return nodes[of(inner.upper)].under.includes(of(inner.lower));
      case "leftChild":
      case "rightChild":
        return nodes[of(inner.upper)][inner.kind === "leftChild" ? "left" : "right"] === of(inner.lower);
      case "top":
        return of(inner.at) === tree.length - 1;
      case "bottom":
        return nodes[of(inner.at)].under.length === 0;
      case "not":
        return !truth(inner.body, values);
      case "and":
        return inner.operands.every((operand) => truth(operand, values));
      case "iff":
        return truth(inner.left, values) === truth(inner.right, values);
      case "exists":
        return withEach(inner.body, tree.length).includes(true);
      case "existsSet":
        return withEach(inner.body, 2 ** tree.length).includes(true);
      case "count":
        return passes(withEach(inner.body, tree.length).filter(Boolean).length, inner.test);
    }
  };
  return truth(formula, []);
}

/** The first law that the formula breaks on the structures of one size, and how. */
export async function brokenLogicLaw(
  sketch: Sketch,
  branching: boolean,
  size: number,
  job: Job,
): Promise<string | undefined> {
  const { circuit } = job;
  const formula = wssFrom(sketch, branching);
  const compiler = new Compiler(createSpace(branching, circuit.budget));
  const automaton = finish(compiler.compile(formula));
  const dual = dualize(formula, isPredicate);
  const positive = saturate(automaton, isPredicate);
  const saturated = determinize(positive);
  const dualOfPositive = complement(determinize(flip(positive, isPredicate)));
  for (const skeleton of skeletons(size, branching)) {
    const masks = Array.from({ length: 2 ** (PREDICATES * size) }, (_, mask) => mask);
    const opposite = (mask: number): number => masks.length - 1 - mask;
    const trees = masks.map((mask) =>
      mapTree(skeleton, (_, position) =>
        [0, 1].map((track) => (mask >> (PREDICATES * position + track)) & 1),
      ),
    );
    const models = trees.map((tree) => holdsOn(formula, tree));
    await job.limits.pause();
    const above = masks.map((mask) =>
      masks.some((smaller) => models[smaller] && (smaller & mask) === smaller),
    );

    const bits = Array.from({ length: PREDICATES * size }, (_, bit) => circuit.variable(`bit ${bit}`));
    const reading = (flipped: number): Structure => ({
      circuit,
      skeleton,
      has: (track, value, position) => bits[PREDICATES * position + track] ^ (1 - value) ^ flipped,
    });
    const boolean = booleanize(formula, reading(0));
    const booleanSaturated = booleanizeAutomaton(saturated, reading(0));
    for (const mask of masks) {
      const value = circuit.evaluator((gate) => ((mask >> bits.indexOf(2 * gate)) & 1) === 1);
      const where = `on ${JSON.stringify(trees[mask])}`;
      if (acceptsTree(automaton, trees[mask]) !== models[mask])
        return `the automaton and direct evaluation differ ${where}`;
      if (value(boolean) !== models[mask]) return `booleanization and direct evaluation differ ${where}`;
      if (holdsOn(dual, trees[opposite(mask)]) === models[mask]) return `dualization is wrong ${where}`;
      if (acceptsTree(saturated, trees[mask]) !== above[mask])
        return `saturation does not keep the minimal words ${where}`;
      if (value(booleanSaturated) !== above[mask])
        return `saturation does not commute with booleanization ${where}`;
      if (acceptsTree(dualOfPositive, trees[opposite(mask)]) === above[mask])
        return `dualization of the saturated automaton is wrong ${where}`;
    }
    const agree = circuit.and(
      circuit.iff(boolean, booleanizeAutomaton(automaton, reading(0))),
      circuit.iff(booleanize(dual, reading(0)), neg(booleanize(formula, reading(1)))),
    );
    if ((await new Solver(job).add(neg(agree)).check()).kind !== "unsat")
      return "on z3, the automaton or the dual differs from the booleanized formula";
  }
  return undefined;
}
