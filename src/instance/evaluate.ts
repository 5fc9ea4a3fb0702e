// The meaning of terms and formulas in one instance, written as the language reference states it.
import {
  compareNumbers,
  type Comparison,
  type Formula,
  type MemberRef,
  passes,
  type Term,
  termsOf,
} from "../model/formula.js";
import type { Budget } from "../runtime/budget.js";
import { NOWHERE, type Shape } from "./shape.js";

/** Where an instance's positions and constants are. */
export interface Layout {
  readonly shape: Shape;
  readonly constants: readonly number[];
}

export interface World extends Layout {
  readonly budget: Budget;
  /** What only a property may ask. */
  readonly configuration?: {
    /** NOWHERE if there is no such member. */
    stateAt(component: number, position: number): number;
    isDeadlocked(): boolean;
  };
}

export type Bindings = Map<string, number>;

/** A term's number, or NOWHERE if it is undefined. A written number may lie beyond the last position. */
function numberOf(term: Term, layout: Layout, bindings: Bindings): number {
  const { shape } = layout;
  switch (term.kind) {
    case "variable":
      return bindings.get(term.name) ?? NOWHERE;
    case "constant":
      return layout.constants[term.index];
    case "number":
      return term.value;
    case "first":
    case "root":
      return shape.anchor;
    case "last":
      return shape.size - 1;
    case "shift": {
      const from = numberOf(term.of, layout, bindings);
      if (from === NOWHERE) return NOWHERE;
      const to = from + term.by;
      if (shape.topology === "ring") return ((to % shape.size) + shape.size) % shape.size;
      return to >= 0 && to < shape.size ? to : NOWHERE;
    }
    default:
      return shape[term.kind][numberOf(term.of, layout, bindings)] ?? NOWHERE;
  }
}

export function positionOf(member: MemberRef, layout: Layout, bindings: Bindings): number {
  const position = member.index ? numberOf(member.index, layout, bindings) : layout.shape.anchor;
  return position < layout.shape.size ? position : NOWHERE;
}

function related(a: number, op: Comparison, b: number, shape: Shape): boolean {
  if (a === NOWHERE || b === NOWHERE) return false;
  if (shape.topology !== "tree" || op === "==" || op === "!=") return compareNumbers(a, op, b);
  if (a === b) return op === "<=" || op === ">=";
  const [ancestor, start] = op === "<" || op === "<=" ? [a, b] : [b, a];
  for (let node = start; node !== NOWHERE; node = shape.parent[node]) if (node === ancestor) return true;
  return false;
}

function isKnown(term: Term, world: World, bindings: Bindings): boolean {
  if (term.kind === "variable") return bindings.has(term.name);
  return term.kind === "constant"
    ? term.index < world.constants.length
    : !("of" in term) || isKnown(term.of, world, bindings);
}

/** The value that the formula has whatever its unbound variables and unplaced constants are, if Kleene's logic shows one. */
export function evaluatePartly(
  formula: Formula,
  world: World,
  bindings: Bindings = new Map(),
): boolean | undefined {
  const inner = (operand: Formula): boolean | undefined => evaluatePartly(operand, world, bindings);
  const joined = (values: (boolean | undefined)[], decisive: boolean): boolean | undefined =>
    values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
  const opposite = (value: boolean | undefined): boolean | undefined =>
    value === undefined ? undefined : !value;
  switch (formula.kind) {
    case "not":
      return opposite(inner(formula.body));
    case "and":
    case "or":
      return joined(formula.operands.map(inner), formula.kind === "or");
    case "implies":
      return joined([opposite(inner(formula.left)), inner(formula.right)], true);
    case "forall":
    case "exists":
      return inner(formula.body);
    case "iff":
    case "count":
      return undefined;
    default:
      return termsOf(formula).every((term) => isKnown(term, world, bindings))
        ? evaluate(formula, world, bindings)
        : undefined;
  }
}

export function evaluate(formula: Formula, world: World, bindings: Bindings = new Map()): boolean {
  const { shape } = world;
  switch (formula.kind) {
    case "truth":
      return formula.value;
    case "deadlock":
      return world.configuration?.isDeadlocked() ?? false;
    case "test":
      return formula.states.includes(
        world.configuration?.stateAt(formula.member.component, positionOf(formula.member, world, bindings)) ??
          NOWHERE,
      );
    case "leaf": {
      const node = numberOf(formula.term, world, bindings);
      return node !== NOWHERE && shape.left[node] === NOWHERE && shape.right[node] === NOWHERE;
    }
    case "compare":
      return related(
        numberOf(formula.left, world, bindings),
        formula.op,
        numberOf(formula.right, world, bindings),
        shape,
      );
    case "modulo": {
      const number = numberOf(formula.term, world, bindings);
      return number !== NOWHERE && passes(number, formula.test);
    }
    case "size":
      return passes(shape.size, formula.test);
    case "not":
      return !evaluate(formula.body, world, bindings);
    case "and":
      return formula.operands.every((operand) => evaluate(operand, world, bindings));
    case "or":
      return formula.operands.some((operand) => evaluate(operand, world, bindings));
    case "implies":
      return !evaluate(formula.left, world, bindings) || evaluate(formula.right, world, bindings);
    case "iff":
      return evaluate(formula.left, world, bindings) === evaluate(formula.right, world, bindings);
    case "forall":
    case "exists":
    case "count": {
      let count = 0;
      world.budget.spend(1 + (shape.size >> 2));
      // Without this, a long list of variables would cost the size to the power of its length.
      const early = formula.body.kind === formula.kind ? evaluatePartly(formula, world, bindings) : undefined;
      if (early !== undefined) return early;
      for (let position = 0; position < shape.size; position++) {
        const holds = evaluate(formula.body, world, bindings.set(formula.variable, position));
        bindings.delete(formula.variable);
        if (formula.kind === (holds ? "exists" : "forall")) return holds;
        if (holds) count++;
      }
      return formula.kind === "count" ? passes(count, formula.test) : formula.kind === "forall";
    }
  }
}

/** Every list of `length` positions, in lexicographic order. */
export function* tuples(length: number, size: number): Generator<number[]> {
  const tuple = new Array<number>(length).fill(0);
  for (let digit = 0; digit >= 0;) {
    yield tuple.slice();
    for (digit = length - 1; digit >= 0 && ++tuple[digit] === size; digit--) tuple[digit] = 0;
  }
}
