// Weak monadic second-order logic on finite words (WS1S) and finite binary trees (WS2S). As in
// automata/, a word is a tree in which position i has the left child i - 1.
import type { NumberTest } from "../model/formula.js";

/**
 * A bound position or set. A binder holds its body as a function, and whoever reads the formula hands it
 * the variable for that depth. So nothing is ever renamed or captured.
 */
export type Variable = number;
export const variableAt = (depth: number): Variable => -1 - depth;

export type Predicate = (x: Variable) => Wss;

export type Wss =
  | { readonly kind: "truth"; readonly value: boolean }
  /** The letter at `at` has one of `values` on a track. A bound set is a Boolean track. */
  | {
      readonly kind: "label";
      readonly track: number;
      readonly width: number;
      readonly values: readonly number[];
      readonly at: Variable;
    }
  | {
      readonly kind: "same" | "below" | "leftChild" | "rightChild";
      readonly lower: Variable;
      readonly upper: Variable;
    }
  /** The root or last position; a leaf or the first position. */
  | { readonly kind: "top" | "bottom"; readonly at: Variable }
  | { readonly kind: "not"; readonly body: Wss }
  | { readonly kind: "and"; readonly operands: readonly Wss[] }
  | { readonly kind: "iff"; readonly left: Wss; readonly right: Wss }
  | { readonly kind: "exists" | "existsSet"; readonly body: Predicate }
  | { readonly kind: "count"; readonly body: Predicate; readonly test: NumberTest };

export const TOP: Wss = { kind: "truth", value: true };
export const BOTTOM: Wss = { kind: "truth", value: false };

export function not(body: Wss): Wss {
  return body.kind === "truth"
    ? body.value
      ? BOTTOM
      : TOP
    : body.kind === "not"
      ? body.body
      : { kind: "not", body };
}

export function all(formulas: readonly Wss[]): Wss {
  const operands: Wss[] = [];
  for (const formula of formulas) {
    if (formula.kind === "and") for (const operand of formula.operands) operands.push(operand);
    else if (formula.kind !== "truth") operands.push(formula);
    else if (!formula.value) return BOTTOM;
  }
  return operands.length === 0 ? TOP : operands.length === 1 ? operands[0] : { kind: "and", operands };
}

export const some = (formulas: readonly Wss[]): Wss => not(all(formulas.map(not)));
export const and = (...formulas: Wss[]): Wss => all(formulas);
export const or = (...formulas: Wss[]): Wss => some(formulas);
export const implies = (left: Wss, right: Wss): Wss => or(not(left), right);
export const iff = (left: Wss, right: Wss): Wss =>
  right.kind === "truth" ? (right.value ? left : not(left)) : { kind: "iff", left, right };
export const exists = (body: Predicate): Wss => ({ kind: "exists", body });
export const forall = (body: Predicate): Wss => not(exists((x) => not(body(x))));
export const count = (body: Predicate, test: NumberTest): Wss => ({ kind: "count", body, test });
export const same = (lower: Variable, upper: Variable): Wss =>
  lower === upper ? TOP : { kind: "same", lower, upper };
export const below = (lower: Variable, upper: Variable): Wss =>
  lower === upper ? BOTTOM : { kind: "below", lower, upper };

const ONE = [1];
export const inSet = (track: number, at: Variable): Wss => ({
  kind: "label",
  track,
  width: 2,
  values: ONE,
  at,
});

export const conjunctsOf = (formula: Wss): readonly Wss[] =>
  formula.kind === "and" ? formula.operands : [formula];
