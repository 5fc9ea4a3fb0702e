// Formulas and values. A predicate is spelt out wherever it is used, so the model has none.
import type { Name } from "../../syntax/cursor.js";
import { type Location, suggestion } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import { FORMULA_WORDS } from "../../syntax/ptm/parseFormula.js";
import type { Expression, TestSyntax } from "../../syntax/ptm/tree.js";
import {
  asValue,
  type Formula,
  junction,
  literal,
  related,
  termsWithin,
  truth,
  type Value,
} from "../formula.js";
import { BOOL, POSITION, type Type, typeName, valueNames, widthOf } from "../types.js";
import { expands } from "./declarations.js";
import { type Scope, type Typed, TypeFault } from "./scope.js";

type Of<K> = Extract<Expression, { kind: K }>;

/** Which of `all` the test allows. */
function testedStates(
  scope: Scope,
  { states, negated, of }: TestSyntax,
  all: readonly string[],
  complaint: string,
): number[] {
  const listed = new Set(
    states.map((state) => {
      if (all.includes(state.text)) return all.indexOf(state.text);
      throw new TypeFault(state, `${complaint} '${state.text}'${suggestion(state.text, all)}`);
    }),
  );
  if (!negated) return [...listed].sort((a, b) => a - b);
  return expands(scope.globals, of.at, all.length)
    ? [...all.keys()].filter((state) => !listed.has(state))
    : [];
}

/** The states or values that `is` allows of this member or term. */
export function checkTest(scope: Scope, test: TestSyntax): number[] {
  const signature = scope.signatureOf(test.of);
  if (signature && !signature.type)
    return testedStates(scope, test, signature.states, `${signature.name} has no state`);
  const type = scope.ownType(test.of);
  if (!type && test.of.kind === "name") throw scope.unknown(test.of.name, "a component or a variable");
  if (type?.kind !== "enumeration")
    throw new TypeFault(
      test.at,
      `'is' tests a component or an enumeration, and this is ${type ? `a ${typeName(type)}` : "a number"}; did you mean '${test.negated ? "!=" : "=="}'?`,
    );
  return testedStates(scope, test, type.values, `${type.name} has no value`);
}

function isAmong({ term, type }: Typed, values: readonly number[]): Formula {
  if (term.kind === "cell") return { kind: "test", member: term.member, states: values };
  return junction(
    "or",
    values.map((value) => related(term, "==", literal(value), type)),
  );
}

/** `i + 1 % 2` is the remainder of `i + 1`, although on numbers `%` binds tighter. */
function positionRemainder(scope: Scope, side: Expression): Of<"remainder"> | undefined {
  if (side.kind === "remainder") return scope.ownType(side.of)?.kind === "position" ? side : undefined;
  if (side.kind !== "sum" || side.right.kind !== "remainder" || scope.ownType(side.left)?.kind !== "position")
    return undefined;
  return { ...side.right, of: { ...side, right: side.right.of } };
}

function checkComparison(scope: Scope, { op, left, right, at }: Of<"compare">): Formula {
  const isOrder = op !== "==" && op !== "!=";
  const remainder = positionRemainder(scope, left);
  if (remainder) {
    scope.requireTopology(["ring", "line"], remainder.at, "'%' on a position");
    if (isOrder || right.kind !== "number")
      throw new TypeFault(at, "a position's remainder is compared with a number, by '==' or '!=' only");
    return {
      kind: "modulo",
      term: scope.term(remainder.of, POSITION).term,
      test: { op, value: right.value, modulus: remainder.modulus },
    };
  }
  const type = scope.commonType(left, right);
  const [a, b] = [left, right].map((side) => scope.term(side, type).term);
  if (isOrder && type.kind === "position")
    scope.requireTopology(["ring", "line", "tree"], at, `'${op}' between positions`);
  else if (isOrder && type.kind !== "range")
    throw new TypeFault(at, `the values of ${typeName(type)} have no order; only numbers and positions do`);
  const [cell, value] = a.kind === "literal" ? [b, a] : [a, b];
  if (cell.kind !== "cell" || value.kind !== "literal" || type.kind === "range")
    return related(a, op, b, type);
  if (op === "!=" && !expands(scope.globals, at, widthOf(type, 0, 0))) return truth(false);
  return isAmong(
    { term: cell, type },
    op === "==" ? [value.value] : [...valueNames(type).keys()].filter((other) => other !== value.value),
  );
}

function checkCall(scope: Scope, name: Name, given: readonly Expression[]): Formula {
  const predicate = scope.globals.predicates.get(name.text);
  if (!predicate && scope.declares(name.text))
    throw new TypeFault(name, `'${name.text}' is no predicate; an index stands in square brackets`);
  if (!predicate) throw scope.unknown(name, "a formula", FORMULA_WORDS);
  const { parameters, body } = predicate;
  if (scope.calls.some(({ text }) => text === name.text))
    throw new TypeFault(name, `the predicate '${name.text}' uses itself`);
  if (given.length !== parameters.length)
    throw new TypeFault(
      name,
      `'${name.text}' takes ${parameters.length} argument${parameters.length === 1 ? "" : "s"}, not ${given.length}`,
    );
  const typed = parameters.map(({ type }, index) => ({ term: scope.term(given[index], type).term, type }));
  spend(
    scope,
    name,
    typed.reduce((sum, { term }) => sum + termsWithin(term).length ** 2, 0),
  );
  return checkFormula(scope.calling(name, predicate, typed), body);
}

function spend({ globals: { expansion }, calls }: Scope, at: Location, amount: number): void {
  if ((expansion.ofPredicates += amount) > LIMITS.predicateExpansion)
    throw new TypeFault(
      calls[0] ?? at,
      `the predicates spell out too much: the limit is ${LIMITS.predicateExpansion} operators and operands`,
    );
  if (expansion.depth > LIMITS.predicateNesting)
    throw new TypeFault(
      calls[0] ?? at,
      `the predicates are nested too deeply: the limit is ${LIMITS.predicateNesting} levels`,
    );
}

function checkQuantifier(scope: Scope, { kind, variables, where, body }: Of<"forall" | "exists">): Formula {
  const inner = scope.with(variables);
  const [left, right] = [checkFormula(inner, where), checkFormula(inner, body)];
  const matrix: Formula = !where
    ? right
    : kind === "exists"
      ? junction("and", [left, right])
      : { kind: "implies", left, right };
  return variables.reduceRight<Formula>(
    (rest, name) => ({ kind, variable: inner.nameOf(name), body: rest }),
    matrix,
  );
}

function formulaOf(scope: Scope, expression: Expression): Formula {
  const inner = (operand: Expression): Formula => checkFormula(scope, operand);
  const { kind, at } = expression;
  switch (kind) {
    case "truth":
      return truth(expression.value);
    case "size":
      return { kind, test: expression.test };
    case "deadlock":
      scope.requireReach("deadlock", at, "'deadlock'");
      return { kind };
    case "test": {
      const { of } = expression;
      const states = checkTest(scope, expression);
      if (of.kind !== "name" || !scope.signatureOf(of))
        return isAmong(scope.term(of, scope.ownType(of) as Type), states);
      scope.requireReach("configuration", of.at, "a test of a state");
      return { kind, member: scope.member(of), states };
    }
    case "leaf":
      scope.requireTopology(["tree"], at, "'leaf'");
      return { kind, term: scope.term(expression.of, POSITION).term };
    case "compare":
      return checkComparison(scope, expression);
    case "count": {
      const within = scope.with([expression.variable]);
      return {
        kind,
        variable: within.nameOf(expression.variable),
        body: checkFormula(within, expression.body),
        test: expression.test,
      };
    }
    case "not":
      return { kind, body: inner(expression.body) };
    case "and":
    case "or":
      return { kind, operands: expression.operands.map(inner) };
    case "implies":
    case "iff":
      return { kind, left: inner(expression.left), right: inner(expression.right) };
    case "forall":
    case "exists":
      return checkQuantifier(scope, expression);
    case "call":
      return checkCall(scope, expression.name, expression.arguments);
    default:
      if (
        kind === "name" &&
        expression.indices.length === 0 &&
        (scope.globals.predicates.has(expression.name.text) || !scope.declares(expression.name.text))
      )
        return checkCall(scope, expression.name, []);
      return isAmong(scope.term(expression, BOOL), [1]);
  }
}

/** A missing formula is true. */
export function checkFormula(scope: Scope, expression: Expression | undefined): Formula {
  if (!expression) return truth(true);
  const { expansion } = scope.globals;
  expansion.depth++;
  try {
    if (scope.calls.length > 0) spend(scope, expression.at, 1);
    return scope.attempt(() => formulaOf(scope, expression), truth(true));
  } finally {
    expansion.depth--;
  }
}

export function checkValue(scope: Scope, expression: Expression, type: Type): Value {
  if (expression.kind === "if") {
    const [then, otherwise] = [expression.then, expression.otherwise].map((branch) =>
      checkValue(scope, branch, type),
    );
    return { kind: "if", condition: checkFormula(scope, expression.condition), then, otherwise };
  }
  if (type.kind === "bool") return asValue(checkFormula(scope, expression));
  return scope.attempt(() => scope.term(expression, type).term, literal(0));
}
