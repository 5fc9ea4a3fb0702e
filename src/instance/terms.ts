// The meaning of terms in one instance, as the language reference states it. Each term is turned into a
// function once, case by case, and nothing is rewritten on the way.
import type { MemberRef, Term } from "../model/formula.js";
import type { Model, VariableDeclaration } from "../model/model.js";
import type { Type } from "../model/types.js";
import type { Budget } from "../runtime/budget.js";
import { NOWHERE, type Shape } from "./shape.js";

/** Where an instance's positions and constants are. */
export interface Layout {
  readonly shape: Shape;
  readonly constants: readonly number[];
  /** Of each opaque type. */
  readonly values?: number;
}

export const DEFAULT_VALUES = 2;

/** All that a term or a formula can ask about. */
export interface Frame {
  readonly shape: Shape;
  readonly constants: readonly number[];
  readonly values: number;
  readonly budget: Budget;
  /** By component and position, or `position * size + second`; NOWHERE where there is no member. */
  readonly memberAt: readonly (readonly number[])[];
  configuration: readonly number[];
  /** The value of each bound name, in the order of the scope. */
  readonly bound: number[];
  isDeadlocked(): boolean;
}

export type Names = readonly string[];
type Compute = (frame: Frame) => number;

// Below every number that a term can reach.
export const UNDEFINED = -(2 ** 30);
export const NO_VALUE = UNDEFINED + 1;

/** From an index in a configuration to the value that a term has. */
export function valueAt(
  type: Type,
  index: number,
  { shape, values }: Pick<Frame, "shape" | "values">,
): number {
  if (type.kind === "range") return type.low + index;
  return index === (type.kind === "position" ? shape.size : type.kind === "opaque" ? values : -1)
    ? NO_VALUE
    : index;
}

/** The other way. Negative for a value that is undefined or outside the type. */
export function indexOfValue(type: Type, value: number, { shape, values }: Frame): number {
  if (type.kind === "range") return value <= type.high ? value - type.low : NOWHERE;
  if (type.kind !== "position" && type.kind !== "opaque") return value;
  const count = type.kind === "position" ? shape.size : values;
  return value === NO_VALUE && type.optional ? count : value < count ? value : NOWHERE;
}

/** The member's number, or NOWHERE. */
export function compileMember(model: Model, { component, index, second }: MemberRef, names: Names): Compute {
  if (!index) return (frame) => frame.memberAt[component][frame.shape.anchor];
  const first = compileTerm(model, index, names);
  const other = second && compileTerm(model, second, names);
  return (frame) => {
    const { size } = frame.shape;
    const position = first(frame);
    if (position < 0 || position >= size) return NOWHERE;
    if (!other) return frame.memberAt[component][position];
    const column = other(frame);
    return column < 0 || column >= size ? NOWHERE : frame.memberAt[component][position * size + column];
  };
}

/** A written number may lie beyond the last position. */
export function compileTerm(model: Model, term: Term, names: Names): Compute {
  const inner = (operand: Term): Compute => compileTerm(model, operand, names);
  switch (term.kind) {
    case "variable": {
      const slot = names.lastIndexOf(term.name);
      return (frame) => frame.bound[slot];
    }
    case "constant":
      return (frame) => frame.constants[term.index];
    case "number":
    case "literal": {
      const { value } = term;
      return () => value;
    }
    case "none":
      return () => NO_VALUE;
    case "first":
    case "root":
      return (frame) => frame.shape.anchor;
    case "last":
      return (frame) => frame.shape.size - 1;
    case "shift": {
      const [of, { by }] = [inner(term.of), term];
      return (frame) => {
        const [from, { size, topology }] = [of(frame), frame.shape];
        if (from < 0) return UNDEFINED;
        if (topology === "ring") return (((from + by) % size) + size) % size;
        return from + by >= 0 && from + by < size ? from + by : UNDEFINED;
      };
    }
    case "cell": {
      const locate = compileMember(model, term.member, names);
      const { type } = model.components[term.member.component].variable as VariableDeclaration;
      return (frame) => {
        const member = locate(frame);
        return member === NOWHERE ? UNDEFINED : valueAt(type, frame.configuration[member], frame);
      };
    }
    case "sum": {
      const [left, right, { sign }] = [inner(term.left), inner(term.right), term];
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return a === UNDEFINED || b === UNDEFINED ? UNDEFINED : a + sign * b;
      };
    }
    case "remainder": {
      const [of, { modulus }] = [inner(term.of), term];
      return (frame) => {
        const number = of(frame);
        return number === UNDEFINED ? UNDEFINED : ((number % modulus) + modulus) % modulus;
      };
    }
    default: {
      const [of, { kind }] = [inner(term.of), term];
      return (frame) => {
        const from = of(frame);
        const to = from < 0 ? NOWHERE : frame.shape[kind][from];
        return to === NOWHERE ? UNDEFINED : to;
      };
    }
  }
}
