import type { Comparison, NumberTest, Topology } from "../syntax/ptm/tree.js";
import type { Type } from "./types.js";

export type { Comparison, NumberTest };

export type Term =
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "constant"; readonly index: number }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "first" | "last" | "root" }
  | { readonly kind: "shift"; readonly of: Term; readonly by: number }
  | { readonly kind: "left" | "right" | "parent"; readonly of: Term }
  | { readonly kind: "none" }
  | { readonly kind: "cell"; readonly member: MemberRef }
  /** A whole number, or the index of a value of `bool` or an enumeration. */
  | { readonly kind: "literal"; readonly value: number }
  | { readonly kind: "sum"; readonly sign: 1 | -1; readonly left: Term; readonly right: Term }
  | { readonly kind: "remainder"; readonly of: Term; readonly modulus: number };

/** What a cell is given. A formula F as a value is `if F then true else false`. */
export type Value =
  | Term
  | { readonly kind: "if"; readonly condition: Formula; readonly then: Value; readonly otherwise: Value };

/** A member, or a cell. */
export interface MemberRef {
  readonly component: number;
  /** Missing for a single component. */
  readonly index?: Term;
  readonly second?: Term;
}

export type Formula =
  | { readonly kind: "truth"; readonly value: boolean }
  /** No firing is enabled. Only warnings narrow that to some interactions. */
  | { readonly kind: "deadlock"; readonly among?: readonly number[] }
  /** The member exists and is in one of the states. */
  | { readonly kind: "test"; readonly member: MemberRef; readonly states: readonly number[] }
  | { readonly kind: "leaf"; readonly term: Term }
  /** Between values of this type, which is not `position`. */
  | {
      readonly kind: "relation";
      readonly op: Comparison;
      readonly left: Term;
      readonly right: Term;
      readonly type: Type;
    }
  /** Between positions. */
  | { readonly kind: "compare"; readonly op: Comparison; readonly left: Term; readonly right: Term }
  | { readonly kind: "modulo"; readonly term: Term; readonly test: NumberTest }
  | { readonly kind: "size"; readonly test: NumberTest }
  | { readonly kind: "count"; readonly variable: string; readonly body: Formula; readonly test: NumberTest }
  | { readonly kind: "not"; readonly body: Formula }
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] }
  | { readonly kind: "implies" | "iff"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "forall" | "exists"; readonly variable: string; readonly body: Formula };

export const truth = (value: boolean): Formula => ({ kind: "truth", value });
export const variable = (name: string): Term => ({ kind: "variable", name });
export const shift = (of: Term, by: number): Term => (by === 0 ? of : { kind: "shift", of, by });
export const compare = (left: Term, op: Comparison, right: Term): Formula => ({
  kind: "compare",
  op,
  left,
  right,
});

export const literal = (value: number): Term => ({ kind: "literal", value });
export const NONE: Term = { kind: "none" };
export const indicesOf = ({ index, second }: MemberRef): Term[] =>
  index ? (second ? [index, second] : [index]) : [];
export const memberAt = (component: number, [index, second]: readonly Term[]): MemberRef =>
  index ? (second ? { component, index, second } : { component, index }) : { component };
export const asValue = (condition: Formula): Value =>
  condition.kind === "truth"
    ? literal(Number(condition.value))
    : { kind: "if", condition, then: literal(1), otherwise: literal(0) };

export function quantified(kind: "forall" | "exists", variables: readonly string[], body: Formula): Formula {
  return body.kind === "truth"
    ? body
    : variables.reduceRight<Formula>((inner, variable) => ({ kind, variable, body: inner }), body);
}

/** Two values of one type, compared. */
export function related(left: Term, op: Comparison, right: Term, type: Type): Formula {
  if (type.kind === "position") return compare(left, op, right);
  if (left.kind === "literal" && right.kind === "literal")
    return truth(compareNumbers(left.value, op, right.value));
  if (left.kind === "none" && right.kind === "none") return truth(op === "==");
  return { kind: "relation", op, left, right, type };
}

/** The positions that a topology has names for. */
export function endsOf(topology: Topology): Term[] {
  return topology === "clique"
    ? []
    : topology === "tree"
      ? [{ kind: "root" }]
      : [{ kind: "first" }, { kind: "last" }];
}

export function negation(body: Formula): Formula {
  return body.kind === "truth" ? truth(!body.value) : body.kind === "not" ? body.body : { kind: "not", body };
}

/** A flat conjunction or disjunction without `true` and `false` among its operands. */
export function junction(kind: "and" | "or", all: readonly Formula[]): Formula {
  const neutral = kind === "and";
  const flat = all.flatMap((operand) => (operand.kind === kind ? operand.operands : [operand]));
  if (flat.some((operand) => operand.kind === "truth" && operand.value !== neutral)) return truth(!neutral);
  const operands = flat.filter((operand) => operand.kind !== "truth");
  return operands.length === 0 ? truth(neutral) : operands.length === 1 ? operands[0] : { kind, operands };
}

export function compareNumbers(left: number, op: Comparison, right: number): boolean {
  switch (op) {
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
  }
}

/** The comparison that says the same with its sides swapped. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function passes(amount: number, test: NumberTest): boolean {
  return compareNumbers(test.modulus === undefined ? amount : amount % test.modulus, test.op, test.value);
}

/** A counter for the test: how many values it needs, and the value after adding two of them. */
export function counterFor(test: NumberTest): {
  readonly values: number;
  add(a: number, b: number): number;
  passes(amount: number): boolean;
} {
  const { modulus } = test;
  const accepts = (amount: number): boolean => passes(amount, test);
  if (modulus !== undefined) return { values: modulus, add: (a, b) => (a + b) % modulus, passes: accepts };
  return { values: test.value + 2, add: (a, b) => Math.min(a + b, test.value + 1), passes: accepts };
}

export function subterms(term: Term): readonly Term[] {
  return term.kind === "cell"
    ? indicesOf(term.member)
    : term.kind === "sum"
      ? [term.left, term.right]
      : "of" in term
        ? [term.of]
        : [];
}

/** The term and all terms inside it. */
export const termsWithin = (term: Term): Term[] => [term, ...subterms(term).flatMap(termsWithin)];

const free = new WeakMap<Formula, readonly string[]>();

export function freeVariables(formula: Formula): readonly string[] {
  let names = free.get(formula);
  if (!names) {
    const bound = "variable" in formula ? formula.variable : undefined;
    const own = termsOf(formula)
      .flatMap(termsWithin)
      .map((term) => (term.kind === "variable" ? term.name : undefined));
    const all = [...own, ...subformulas(formula).flatMap(freeVariables)];
    free.set(
      formula,
      (names = [...new Set(all)].filter((name): name is string => name !== undefined && name !== bound)),
    );
  }
  return names;
}

export function termsOf(formula: Formula): readonly Term[] {
  if (formula.kind === "compare" || formula.kind === "relation") return [formula.left, formula.right];
  if (formula.kind === "test") return indicesOf(formula.member);
  return "term" in formula ? [formula.term] : [];
}

export function subformulas(formula: Formula): readonly Formula[] {
  if (formula.kind === "implies" || formula.kind === "iff") return [formula.left, formula.right];
  return "operands" in formula ? formula.operands : "body" in formula ? [formula.body] : [];
}

export function mentionsDeadlock(formula: Formula): boolean {
  return formula.kind === "deadlock" || subformulas(formula).some(mentionsDeadlock);
}

export function componentsInValue(value: Value): number[] {
  if (value.kind === "if")
    return [
      ...componentsIn(value.condition),
      ...componentsInValue(value.then),
      ...componentsInValue(value.otherwise),
    ];
  return termsWithin(value).flatMap((term) => (term.kind === "cell" ? [term.member.component] : []));
}

/** The components and variables that the formula reads, `deadlock` aside. */
export function componentsIn(formula: Formula): number[] {
  const own = formula.kind === "test" ? [formula.member.component] : [];
  return [
    ...own,
    ...termsOf(formula).flatMap(componentsInValue),
    ...subformulas(formula).flatMap(componentsIn),
  ];
}
