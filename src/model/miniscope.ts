// Miniscoping (Nonnengart and Weidenbach 2001): moves each quantifier inwards, in quadratic time. Every
// engine pays exponentially for the variables that are bound at once, so independent groups of them must
// become separate formulas.
import { type Formula, freeVariables, junction, negation } from "./formula.js";
import type { Property } from "./model.js";

const conjuncts = (formula: Formula): readonly Formula[] =>
  formula.kind === "and" ? formula.operands : [formula];

/** An equivalent formula, or its negation. It has no `forall` and no `implies`, and `not` only on what is no junction. */
export function miniscope(formula: Formula, positive = true): Formula {
  const signed = (plain: Formula, sign = positive): Formula => (sign ? plain : negation(plain));
  switch (formula.kind) {
    case "not":
      return miniscope(formula.body, !positive);
    case "and":
    case "or": {
      const operands = formula.operands.map((operand) => miniscope(operand, positive));
      return junction((formula.kind === "and") === positive ? "and" : "or", operands);
    }
    case "implies":
      return miniscope({ kind: "or", operands: [negation(formula.left), formula.right] }, positive);
    case "iff":
      return signed({ kind: "iff", left: miniscope(formula.left), right: miniscope(formula.right) });
    case "count":
      return signed({ ...formula, body: miniscope(formula.body) });
    case "exists":
    case "forall": {
      const variables: string[] = [];
      let body: Formula = formula;
      for (; body.kind === formula.kind; body = body.body) variables.push(body.variable);
      const existential = formula.kind === "exists";
      return signed(bind(variables, miniscope(body, existential)), positive === existential);
    }
    default:
      return signed(formula);
  }
}

/** `exists variables: body`. A variable that is not used can go, since no instance is empty. */
function bind(variables: readonly string[], body: Formula): Formula {
  if (body.kind === "or")
    return junction(
      "or",
      body.operands.map((operand) => bind(variables, operand)),
    );
  const outside: Formula[] = [];
  let groups: { variables: Set<string>; formulas: Formula[] }[] = [];
  for (const conjunct of conjuncts(body)) {
    const used = freeVariables(conjunct).filter((name) => variables.includes(name));
    if (used.length === 0) {
      outside.push(conjunct);
      continue;
    }
    const joined = groups.filter((group) => used.some((name) => group.variables.has(name)));
    const group = joined[0] ?? { variables: new Set<string>(), formulas: [] };
    for (const other of joined.slice(1)) group.formulas = group.formulas.concat(other.formulas);
    group.formulas.push(conjunct);
    for (const name of [...used, ...joined.slice(1).flatMap((other) => [...other.variables])])
      group.variables.add(name);
    groups = [...groups.filter((other) => !joined.includes(other)), group];
  }
  const bound = groups.map((group) => {
    const names = variables.filter((name) => group.variables.has(name));
    if (names.length === 1)
      return { kind: "exists", variable: names[0], body: junction("and", group.formulas) } as const;
    const inner = (): Formula => bind(names.slice(1), junction("and", group.formulas));
    return asCount(names, group.formulas) ?? ({ kind: "exists", variable: names[0], body: inner() } as const);
  });
  return junction("and", [...outside, ...bound]);
}

/** Pairwise different variables that all meet one condition say that at least so many positions do. */
function asCount(names: readonly string[], formulas: readonly Formula[]): Formula | undefined {
  const differences = new Set<string>();
  const conditions = new Map(names.map((name) => [name, [] as Formula[]]));
  for (const formula of formulas) {
    const used = freeVariables(formula).filter((name) => conditions.has(name));
    if (used.length === 1) conditions.get(used[0])?.push(formula);
    else if (
      formula.kind === "compare" &&
      formula.op === "!=" &&
      formula.left.kind === "variable" &&
      formula.right.kind === "variable"
    )
      differences.add(used.sort().join());
    else return undefined;
  }
  const anonymous = (name: string): string =>
    JSON.stringify(conditions.get(name), (key, value: unknown) =>
      key === "name" && value === name ? "" : value,
    );
  if (differences.size < (names.length * (names.length - 1)) / 2 || new Set(names.map(anonymous)).size > 1)
    return undefined;
  const body = junction("and", conditions.get(names[0]) ?? []);
  return { kind: "count", variable: names[0], body, test: { op: ">=", value: names.length } };
}

const bad = new WeakMap<Property, Formula>();

/** The configurations that break the property. */
export function badFormula(property: Property): Formula {
  let formula = bad.get(property);
  if (!formula) bad.set(property, (formula = miniscope(property.formula, property.mode === "never")));
  return formula;
}
