// All instances of one size at once. Where the constants are, and on a tree its shape, is left to the
// solver, so a term names each position under a condition. This reads the model's own formulas, and shares
// nothing with the prover's translation.
import { cached } from "../collections/numbering.js";
import { joinTrees, type Tree } from "../collections/tree.js";
import type { Layout } from "../instance/evaluate.js";
import { type Shape, shapeOf } from "../instance/shape.js";
import {
  compareNumbers,
  type Comparison,
  type Formula,
  type MemberRef,
  passes,
  type Term,
} from "../model/formula.js";
import type { Model } from "../model/model.js";
import { type Bit, bitOf, type Circuit, neg, NO, YES } from "./circuit.js";

/** The values that a term may take, each with its condition. At most one condition holds. */
export type Cases = readonly (readonly [position: number, when: Bit])[];
export type Bindings = ReadonlyMap<string, number>;

export interface Observer {
  marked(component: number, position: number, state: number): Bit;
  deadlock(): Bit;
}

export class SymbolicLayout {
  readonly positions: readonly number[];
  readonly anchor: number;
  /** The variables that choose an instance. */
  readonly parameters: Bit[] = [];
  /** Those variables describe an instance of the model. */
  readonly isInstance: Bit;
  /** By constant and position. */
  readonly constants: readonly (readonly Bit[])[];
  /** By parent and child. */
  private readonly child: Readonly<Record<"left" | "right", Bit[][]>>;
  private readonly ancestors = new Map<number, Bit>();

  /** Without a `shape`, a tree's nodes are numbered breadth first, which describes each tree exactly once. */
  constructor(
    readonly circuit: Circuit,
    readonly model: Model,
    readonly size: number,
    shape?: Shape,
  ) {
    const positions = (this.positions = Array.from({ length: size }, (_, position) => position));
    const choice = (name: string): Bit => this.parameters[this.parameters.push(circuit.variable(name)) - 1];
    const isTree = model.topology === "tree";
    const links = (side: "left" | "right"): Bit[][] =>
      (isTree ? positions : []).map((parent) =>
        positions.map((node) =>
          shape
            ? bitOf(shape[side][parent] === node)
            : parent < node
              ? choice(`${side} ${parent} ${node}`)
              : NO,
        ),
      );
    this.anchor = shape?.anchor ?? 0;
    this.child = { left: links("left"), right: links("right") };
    this.constants = model.constants.map((name) =>
      positions.map((position) => choice(`${name} at ${position}`)),
    );
    this.isInstance = circuit.all([
      bitOf(size >= model.leastSize),
      isTree && !shape ? this.isBreadthFirst() : YES,
      ...this.constants.map((at) => circuit.exactlyOne(at)),
      ...model.assumptions.map(({ formula }) => this.formula(formula, new Map())),
    ]);
  }

  /** Each node but the root hangs in one slot, and later nodes in later slots. */
  private isBreadthFirst(): Bit {
    const { circuit, child, positions } = this;
    const slotsOf = (node: number): Bit[] =>
      positions.flatMap((parent) => [child.left[parent][node], child.right[parent][node]]);
    return circuit.all(
      positions.slice(1).flatMap((node) => {
        const earlier = slotsOf(node - 1);
        const ordered =
          node === 1
            ? []
            : slotsOf(node).map((here, slot) => circuit.implies(here, circuit.some(earlier.slice(0, slot))));
        return [circuit.exactlyOne(slotsOf(node)), ...ordered];
      }),
    );
  }

  private isParent(parent: number, node: number): Bit {
    return this.circuit.or(this.child.left[parent][node], this.child.right[parent][node]);
  }

  private isAtOrAbove(upper: number, node: number): Bit {
    if (upper === node) return YES;
    const { circuit } = this;
    return cached(this.ancestors, upper * this.size + node, () => {
      const parents = this.positions.filter((parent) => this.isParent(parent, node) !== NO);
      return circuit.some(
        parents.map((parent) => circuit.and(this.isParent(parent, node), this.isAtOrAbove(upper, parent))),
      );
    });
  }

  private term(term: Term, bindings: Bindings): Cases {
    const { size, circuit } = this;
    switch (term.kind) {
      case "variable":
        return [[bindings.get(term.name) as number, YES]];
      case "constant":
        return [...this.constants[term.index].entries()];
      case "number":
        return [[term.value, YES]];
      case "first":
      case "root":
        return [[this.anchor, YES]];
      case "last":
        return [[size - 1, YES]];
      case "shift": {
        const moved = this.term(term.of, bindings).map(([from, when]) => [from + term.by, when] as const);
        if (this.model.topology === "ring")
          return moved.map(([to, when]) => [to - size * Math.floor(to / size), when]);
        return moved.filter(([to]) => to >= 0 && to < size);
      }
      default: {
        const { kind } = term;
        const from = this.term(term.of, bindings);
        const leads = (node: number, to: number): Bit =>
          kind === "parent" ? this.isParent(to, node) : this.child[kind][node][to];
        const cases = this.positions.map(
          (to) => [to, circuit.some(from.map(([node, when]) => circuit.and(when, leads(node, to))))] as const,
        );
        return cases.filter(([, when]) => when !== NO);
      }
    }
  }

  positionsOf({ index }: MemberRef, bindings: Bindings): Cases {
    return index
      ? this.term(index, bindings).filter(([position]) => position < this.size)
      : [[this.anchor, YES]];
  }

  private related(a: number, op: Comparison, b: number): Bit {
    if (this.model.topology !== "tree" || op === "==" || op === "!=" || a === b)
      return bitOf(compareNumbers(a, op, b));
    return op === "<" || op === "<=" ? this.isAtOrAbove(a, b) : this.isAtOrAbove(b, a);
  }

  formula(formula: Formula, bindings: Bindings, observer?: Observer): Bit {
    const { circuit } = this;
    const inner = (operand: Formula): Bit => this.formula(operand, bindings, observer);
    const over = (cases: Cases, holds: (position: number) => Bit): Bit =>
      circuit.some(cases.map(([position, when]) => circuit.and(when, holds(position))));
    switch (formula.kind) {
      case "truth":
        return bitOf(formula.value);
      case "deadlock":
        return (observer as Observer).deadlock();
      case "test":
        return over(this.positionsOf(formula.member, bindings), (position) =>
          circuit.some(
            formula.states.map((state) =>
              (observer as Observer).marked(formula.member.component, position, state),
            ),
          ),
        );
      case "leaf":
        return over(this.term(formula.term, bindings), (node) =>
          neg(circuit.some([...this.child.left[node], ...this.child.right[node]])),
        );
      case "compare":
        return over(this.term(formula.left, bindings), (a) =>
          over(this.term(formula.right, bindings), (b) => this.related(a, formula.op, b)),
        );
      case "modulo":
        return over(this.term(formula.term, bindings), (position) => bitOf(passes(position, formula.test)));
      case "size":
        return bitOf(passes(this.size, formula.test));
      case "not":
        return neg(inner(formula.body));
      case "and":
        return circuit.all(formula.operands.map(inner));
      case "or":
        return circuit.some(formula.operands.map(inner));
      case "implies":
        return circuit.implies(inner(formula.left), inner(formula.right));
      case "iff":
        return circuit.iff(inner(formula.left), inner(formula.right));
      case "forall":
      case "exists":
      case "count": {
        const each = this.positions.map((position) =>
          this.formula(formula.body, new Map(bindings).set(formula.variable, position), observer),
        );
        return formula.kind === "count"
          ? circuit.count(each, formula.test)
          : formula.kind === "forall"
            ? circuit.all(each)
            : circuit.some(each);
      }
    }
  }

  /** The instance that a solution chooses, and for each of its positions the number that it has here. */
  decode(value: (bit: Bit) => boolean): { layout: Layout; origins: number[] } {
    const { topology } = this.model;
    const subtree = (node: number): Tree<number> =>
      node < 0
        ? []
        : joinTrees(
            subtree(this.child.left[node].findIndex(value)),
            subtree(this.child.right[node].findIndex(value)),
            node,
          );
    const nodes =
      topology === "tree"
        ? subtree(this.anchor)
        : this.positions.map((letter) => ({ letter, left: letter > 0, right: false }));
    const origins = nodes.map(({ letter }) => letter);
    return {
      layout: {
        shape: shapeOf(topology, nodes),
        constants: this.constants.map((at) => origins.indexOf(at.findIndex(value))),
      },
      origins,
    };
  }
}
