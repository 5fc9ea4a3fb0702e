import {
  type Formula,
  freeVariables,
  indicesOf,
  memberAt,
  type MemberRef,
  type Term,
  type Value,
} from "./formula.js";
import type { Part } from "./model.js";

/** Terms for free variables. The terms' own variables must not be bound in the formula. */
export type Substitution = ReadonlyMap<string, Term>;

export function inTerm(term: Term, by: Substitution): Term {
  if (term.kind === "variable") return by.get(term.name) ?? term;
  if (term.kind === "cell") return { kind: "cell", member: inMember(term.member, by) };
  if (term.kind === "sum") return { ...term, left: inTerm(term.left, by), right: inTerm(term.right, by) };
  return "of" in term ? { ...term, of: inTerm(term.of, by) } : term;
}

function inMember(member: MemberRef, by: Substitution): MemberRef {
  return memberAt(
    member.component,
    indicesOf(member).map((index) => inTerm(index, by)),
  );
}

export function inValue(value: Value, by: Substitution): Value {
  if (value.kind !== "if") return inTerm(value, by);
  return {
    kind: "if",
    condition: inFormula(value.condition, by),
    then: inValue(value.then, by),
    otherwise: inValue(value.otherwise, by),
  };
}

export function inFormula(formula: Formula, by: Substitution): Formula {
  if (!freeVariables(formula).some((name) => by.has(name))) return formula;
  switch (formula.kind) {
    case "test":
      return { ...formula, member: inMember(formula.member, by) };
    case "compare":
    case "relation":
      return { ...formula, left: inTerm(formula.left, by), right: inTerm(formula.right, by) };
    case "leaf":
    case "modulo":
      return { ...formula, term: inTerm(formula.term, by) };
    case "and":
    case "or":
      return { ...formula, operands: formula.operands.map((operand) => inFormula(operand, by)) };
    case "implies":
    case "iff":
      return { ...formula, left: inFormula(formula.left, by), right: inFormula(formula.right, by) };
    case "not":
      return { ...formula, body: inFormula(formula.body, by) };
    default:
      return "variable" in formula
        ? {
            ...formula,
            body: inFormula(formula.body, new Map([...by].filter(([name]) => name !== formula.variable))),
          }
        : formula;
  }
}

export function inPart({ each, member, action }: Part, by: Substitution): Part {
  return {
    each: each && { ...each, where: inFormula(each.where, by) },
    member: inMember(member, by),
    action:
      action.kind === "assign" && action.value
        ? { kind: "assign", value: inValue(action.value, by) }
        : action,
  };
}

/** The value with `to` wherever a cell in its branches has the index `from`. */
export function reindexed(value: Value, from: Term, to: Term): Value {
  const inner = (term: Term): Term => reindexed(term, from, to) as Term;
  if (value.kind === "if")
    return {
      ...value,
      then: reindexed(value.then, from, to),
      otherwise: reindexed(value.otherwise, from, to),
    };
  if (value.kind === "sum") return { ...value, left: inner(value.left), right: inner(value.right) };
  if (value.kind === "remainder") return { ...value, of: inner(value.of) };
  if (value.kind !== "cell") return value;
  const indices = indicesOf(value.member).map((index) =>
    JSON.stringify(index) === JSON.stringify(from) ? to : index,
  );
  return { kind: "cell", member: memberAt(value.member.component, indices) };
}
