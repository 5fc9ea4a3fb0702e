// A MONA formula over the natural numbers as a formula over the positions of a ring.
import type { Diagnostics } from "../../syntax/diagnostic.js";
import type { Comparison } from "../../syntax/ptm/tree.js";
import type { ErrorSink } from "../../syntax/scanner.js";
import type { MonaFormula, MonaTerm } from "../../syntax/sys/parseMona.js";
import {
  compare,
  compareNumbers,
  type Formula,
  junction,
  MIRRORED,
  negation,
  shift,
  type Term,
  truth,
  variable,
} from "../formula.js";
import type { Component } from "../model.js";
import { lookUp } from "../names.js";

const NEGATED: Readonly<Record<Comparison, Comparison>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

const sizeIs = (op: Comparison, value: number): Formula => ({ kind: "size", test: { op, value } });

/** `term + plus < n`: the steps do not wrap. */
function fits(term: Term, plus: number): Formula {
  if (plus === 0) return truth(true);
  return term.kind === "last"
    ? truth(false)
    : junction("and", [sizeIs(">", plus), compare(term, "<", shift(term, plus))]);
}

/** `left + plus <op> right` on the natural numbers, where both terms are positions. */
function compareShifted(left: Term, plus: number, op: Comparison, right: Term): Formula {
  if (plus < 0) return compareShifted(right, -plus, MIRRORED[op], left);
  if (plus === 0) return compare(left, op, right);
  if (op === "!=" || op === ">" || op === ">=")
    return negation(compareShifted(left, plus, NEGATED[op], right));
  return junction("and", [fits(left, plus), compare(shift(left, plus), op, right)]);
}

/** Whether the formula has this value for every `name >= n`. It may miss such cases, but never invents one. */
function isFixedBeyond(formula: MonaFormula, name: string, value: boolean): boolean {
  const fixed = (inner: MonaFormula, wanted = value): boolean => isFixedBeyond(inner, name, wanted);
  switch (formula.kind) {
    case "compare": {
      const mirrored = formula.left.name?.text === "n";
      const [small, large] = mirrored ? [formula.right, formula.left] : [formula.left, formula.right];
      const op = mirrored ? MIRRORED[formula.op] : formula.op;
      const holdsOnlyIf = value ? NEGATED[op] : op;
      const slack = small.plus - large.plus;
      return (
        small.name?.text === name &&
        large.name?.text === "n" &&
        ((holdsOnlyIf === "<" && slack >= 0) || (holdsOnlyIf === "<=" && slack > 0))
      );
    }
    case "not":
      return fixed(formula.body, !value);
    case "and":
    case "or":
      return (formula.kind === "or") === value
        ? formula.operands.some((each) => fixed(each))
        : formula.operands.every((each) => fixed(each));
    case "implies":
      return value
        ? fixed(formula.left, false) || fixed(formula.right)
        : fixed(formula.left, true) && fixed(formula.right);
    case "forall":
    case "exists":
      return formula.variable.text !== name && fixed(formula.body);
    default:
      return false;
  }
}

/** What lies outside the fragment goes to `outside`. Without `components`, the formula may not test states. */
export function lowerMona(
  root: MonaFormula,
  components: readonly Component[] | undefined,
  outside: ErrorSink,
  diagnostics: Diagnostics,
): Formula {
  type Bound = ReadonlyMap<string, string>;

  /** A position and what is added to it; `n` is one past the last. */
  const positionOf = ({ name, plus }: MonaTerm, bound: Bound): [Term, number] => {
    if (!name) return [{ kind: "number", value: plus }, 0];
    if (name.text === "n") return [{ kind: "last" }, plus + 1];
    if (!bound.has(name.text)) outside.error(name, `'${name.text}' is not bound by a quantifier`);
    return [variable(bound.get(name.text) ?? name.text), plus];
  };

  const lowerComparison = (left: MonaTerm, op: Comparison, right: MonaTerm, bound: Bound): Formula => {
    if (left.name?.text === right.name?.text && (!left.name || bound.has(left.name.text)))
      return truth(compareNumbers(left.plus, op, right.plus));
    if (!left.name || (left.name.text === "n" && right.name && right.name.text !== "n"))
      return lowerComparison(right, MIRRORED[op], left, bound);
    const [term, plus] = positionOf(left, bound);
    if (!right.name) {
      const value = right.plus - left.plus;
      if (value < 0 || (value === 0 && (op === ">=" || op === "<")))
        return truth(compareNumbers(0, op, value));
      return term.kind === "last" ? sizeIs(op, value) : compare(term, op, { kind: "number", value });
    }
    const [other, otherPlus] = positionOf(right, bound);
    if (other.kind === "last" && plus < otherPlus) return truth(compareNumbers(0, op, 1));
    return compareShifted(term, plus - otherPlus, op, other);
  };

  const lower = (formula: MonaFormula, bound: Bound): Formula => {
    switch (formula.kind) {
      case "truth":
        return formula;
      case "compare":
        return lowerComparison(formula.left, formula.op, formula.right, bound);
      case "in": {
        const { state } = formula;
        const owners = [...(components ?? []).entries()].filter(([, { states }]) =>
          states.includes(state.text),
        );
        if (!components) outside.error(state, "an assumption cannot speak of states");
        else if (owners.length === 0)
          lookUp(
            diagnostics,
            state,
            components.flatMap(({ states }) => states),
            "unknown state",
          );
        else if (owners.length > 1) outside.error(state, `several components have a state '${state.text}'`);
        if (owners.length !== 1) return truth(false);
        const [[component, { states }]] = owners;
        const [term, plus] = positionOf(formula.term, bound);
        const member = { component, index: shift(term, plus) };
        return junction("and", [
          fits(term, plus),
          { kind: "test", member, states: [states.indexOf(state.text)] },
        ]);
      }
      case "not":
        return negation(lower(formula.body, bound));
      case "and":
      case "or":
        return junction(
          formula.kind,
          formula.operands.map((operand) => lower(operand, bound)),
        );
      case "implies":
      case "iff":
        return { kind: formula.kind, left: lower(formula.left, bound), right: lower(formula.right, bound) };
      case "forall":
      case "exists": {
        const { text } = formula.variable;
        if (text === "n" || !isFixedBeyond(formula.body, text, formula.kind === "forall"))
          outside.error(formula.variable, `the quantifier is not bounded by '${text} < n'`);
        // A checked model never hides a variable, though MONA may.
        const name = bound.has(text) ? `${bound.get(text)}'` : text;
        return {
          kind: formula.kind,
          variable: name,
          body: lower(formula.body, new Map([...bound, [text, name]])),
        };
      }
    }
  };
  return lower(root, new Map());
}
