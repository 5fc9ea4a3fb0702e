// All instances of one size at once. Where the constants are, and on a tree its shape, is left to the
// solver, so a term names each position under a condition. This reads the model's own formulas, and shares
// nothing with the prover's translation.
import { cached } from "../collections/numbering.js";
import { joinTrees, type Tree } from "../collections/tree.js";
import { type Shape, shapeOf } from "../instance/shape.js";
import { DEFAULT_VALUES, type Layout, NO_VALUE } from "../instance/terms.js";
import {
  compareNumbers,
  type Comparison,
  counterFor,
  type Formula,
  indicesOf,
  type MemberRef,
  passes,
  type Term,
  type Value,
} from "../model/formula.js";
import type { Model, VariableDeclaration } from "../model/model.js";
import { isOptional, lowOf, type Type, widthOf } from "../model/types.js";
import { type Bit, bitOf, type Circuit, neg, NO, YES } from "../sat/circuit.js";

/** The values that a term may take, each with its condition. At most one condition holds. */
export type Cases = readonly (readonly [value: number, when: Bit])[];
export type Bindings = ReadonlyMap<string, number>;

export interface Observer {
  /** For each state of the member at a site, whether it is in it. None if there is no such member. */
  statesAt(component: number, site: number): readonly Bit[];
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
  readonly child: Readonly<Record<"left" | "right", Bit[][]>>;
  private readonly ancestors = new Map<number, Bit>();

  /** Without a `shape`, a tree's nodes are numbered breadth first, which describes each tree exactly once. */
  constructor(
    readonly circuit: Circuit,
    readonly model: Model,
    readonly size: number,
    readonly values = DEFAULT_VALUES,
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

  /** The same cases, with each value once. */
  private merged(cases: Cases): Cases {
    const ways = new Map<number, Bit[]>();
    for (const [value, when] of cases) if (when !== NO) cached(ways, value, () => []).push(when);
    return [...ways].map(([value, each]) => [value, this.circuit.some(each)]);
  }

  /** The value of each state of a cell of this type, as a term has it. */
  valuesOf(type: Type): number[] {
    const values = Array.from(
      { length: widthOf(type, this.size, this.values) },
      (_, index) => lowOf(type) + index,
    );
    return isOptional(type) ? values.with(-1, NO_VALUE) : values;
  }

  term(term: Value, bindings: Bindings, observer?: Observer): Cases {
    const { size, circuit } = this;
    const inner = (operand: Value): Cases => this.term(operand, bindings, observer);
    const under = (condition: Bit, cases: Cases): Cases =>
      cases.map(([value, when]) => [value, circuit.and(condition, when)]);
    const positions = (operand: Term): Cases => inner(operand).filter(([value]) => value !== NO_VALUE);
    switch (term.kind) {
      case "variable":
        return [[bindings.get(term.name) as number, YES]];
      case "constant":
        return [...this.constants[term.index].entries()];
      case "number":
      case "literal":
        return [[term.value, YES]];
      case "none":
        return [[NO_VALUE, YES]];
      case "if": {
        const condition = this.formula(term.condition, bindings, observer);
        return this.merged([
          ...under(condition, inner(term.then)),
          ...under(neg(condition), inner(term.otherwise)),
        ]);
      }
      case "cell": {
        const { component } = term.member;
        const values = this.valuesOf((this.model.components[component].variable as VariableDeclaration).type);
        const at = (site: number): Cases =>
          (observer as Observer).statesAt(component, site).map((bit, state) => [values[state], bit]);
        return this.merged(
          this.sitesOf(term.member, bindings, observer).flatMap(([site, there]) => under(there, at(site))),
        );
      }
      case "sum": {
        const rights = inner(term.right);
        return this.merged(
          inner(term.left).flatMap(([a, when]) =>
            under(
              when,
              rights.map(([b, also]) => [a + term.sign * b, also]),
            ),
          ),
        );
      }
      case "remainder":
        return this.merged(
          inner(term.of).map(([value, when]) => [
            value - term.modulus * Math.floor(value / term.modulus),
            when,
          ]),
        );
      case "first":
      case "root":
        return [[this.anchor, YES]];
      case "last":
        return [[size - 1, YES]];
      case "shift": {
        const moved = positions(term.of).map(([from, when]) => [from + term.by, when] as const);
        if (this.model.topology === "ring")
          return moved.map(([to, when]) => [to - size * Math.floor(to / size), when]);
        return moved.filter(([to]) => to >= 0 && to < size);
      }
      default: {
        const { kind } = term;
        const from = positions(term.of);
        const leads = (node: number, to: number): Bit =>
          kind === "parent" ? this.isParent(to, node) : this.child[kind][node][to];
        const cases = this.positions.map(
          (to) => [to, circuit.some(from.map(([node, when]) => circuit.and(when, leads(node, to))))] as const,
        );
        return cases.filter(([, when]) => when !== NO);
      }
    }
  }

  /** A site is a position, or for two indices `first * size + second`. */
  sitesOf(member: MemberRef, bindings: Bindings, observer?: Observer): Cases {
    const { size, circuit } = this;
    const [rows, columns] = indicesOf(member).map((index) =>
      this.term(index, bindings, observer).filter(([position]) => position >= 0 && position < size),
    );
    if (!member.second) return member.index ? rows : [[this.anchor, YES]];
    return rows.flatMap(([row, when]) =>
      columns.map(([column, also]) => [row * size + column, circuit.and(when, also)] as const),
    );
  }

  private related(a: number, op: Comparison, b: number, arePositions: boolean): Bit {
    if ((a === NO_VALUE || b === NO_VALUE) && op !== "==" && op !== "!=") return NO;
    if (!arePositions || this.model.topology !== "tree" || op === "==" || op === "!=" || a === b)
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
        return over(this.sitesOf(formula.member, bindings, observer), (site) => {
          const bits = (observer as Observer).statesAt(formula.member.component, site);
          return circuit.some(formula.states.map((state) => bits[state] ?? NO));
        });
      case "leaf":
        return over(this.term(formula.term, bindings, observer), (node) =>
          node === NO_VALUE ? NO : neg(circuit.some([...this.child.left[node], ...this.child.right[node]])),
        );
      case "compare":
      case "relation": {
        const rights = this.term(formula.right, bindings, observer);
        return over(this.term(formula.left, bindings, observer), (a) =>
          over(rights, (b) => this.related(a, formula.op, b, formula.kind === "compare")),
        );
      }
      case "modulo":
        return over(this.term(formula.term, bindings, observer), (position) =>
          bitOf(position !== NO_VALUE && passes(position, formula.test)),
        );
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
          ? circuit.count(each, counterFor(formula.test))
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
        values: this.values,
        constants: this.constants.map((at) => origins.indexOf(at.findIndex(value))),
      },
      origins,
    };
  }
}
