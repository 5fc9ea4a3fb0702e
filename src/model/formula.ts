import type { Comparison, NumberTest, Topology } from "../syntax/ptm/tree.js";

export type { Comparison, NumberTest };

export type Term =
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "constant"; readonly index: number }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "first" | "last" | "root" }
  | { readonly kind: "shift"; readonly of: Term; readonly by: number }
  | { readonly kind: "left" | "right" | "parent"; readonly of: Term };

export interface MemberRef {
  readonly component: number;
  /** Missing for a single component. */
  readonly index?: Term;
}

export type Formula =
  | { readonly kind: "truth"; readonly value: boolean }
  /** No firing is enabled. Only warnings narrow that to some interactions. */
  | { readonly kind: "deadlock"; readonly among?: readonly number[] }
  /** The member exists and is in one of the states. */
  | { readonly kind: "test"; readonly member: MemberRef; readonly states: readonly number[] }
  | { readonly kind: "leaf"; readonly term: Term }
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
export function counterFor(test: NumberTest): { readonly values: number; add(a: number, b: number): number } {
  const { modulus } = test;
  if (modulus !== undefined) return { values: modulus, add: (a, b) => (a + b) % modulus };
  return { values: test.value + 2, add: (a, b) => Math.min(a + b, test.value + 1) };
}

function variableOf(term: Term | undefined): string | undefined {
  return term === undefined
    ? undefined
    : term.kind === "variable"
      ? term.name
      : "of" in term
        ? variableOf(term.of)
        : undefined;
}

const free = new WeakMap<Formula, readonly string[]>();

export function freeVariables(formula: Formula): readonly string[] {
  let names = free.get(formula);
  if (!names) {
    const bound = "variable" in formula ? formula.variable : undefined;
    const all = [...termsOf(formula).map(variableOf), ...subformulas(formula).flatMap(freeVariables)];
    free.set(
      formula,
      (names = [...new Set(all)].filter((name): name is string => name !== undefined && name !== bound)),
    );
  }
  return names;
}

export function termsOf(formula: Formula): readonly Term[] {
  if (formula.kind === "compare") return [formula.left, formula.right];
  if (formula.kind === "test") return formula.member.index ? [formula.member.index] : [];
  return "term" in formula ? [formula.term] : [];
}

export function subformulas(formula: Formula): readonly Formula[] {
  if (formula.kind === "implies" || formula.kind === "iff") return [formula.left, formula.right];
  return "operands" in formula ? formula.operands : "body" in formula ? [formula.body] : [];
}

export function mentionsDeadlock(formula: Formula): boolean {
  return formula.kind === "deadlock" || subformulas(formula).some(mentionsDeadlock);
}
