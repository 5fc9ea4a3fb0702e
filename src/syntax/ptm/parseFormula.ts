import type { Cursor } from "../cursor.js";
import { suggestion } from "../diagnostic.js";
import {
  type Comparison,
  COMPARISONS,
  type Expression,
  type NumberTest,
  type Reference,
  type TestSyntax,
} from "./tree.js";
import { ITEM_WORDS } from "./words.js";

export function parseFormula(cursor: Cursor, besideArrow = false): Expression {
  const left = parseJunction(cursor, "or");
  const at = cursor.peek();
  const mixed = "'<->' beside another arrow needs brackets";
  if (cursor.accept("->"))
    return { kind: "implies", left, right: cursor.nested(() => parseFormula(cursor, true)), at };
  if (cursor.sees("=>")) cursor.fail(at, "'=>' is not an operator; did you mean '->'?");
  if (cursor.sees("&")) cursor.fail(at, "'&' is not an operator; did you mean 'and'?");
  if (!cursor.accept("<->")) return left;
  if (besideArrow) cursor.fail(at, mixed);
  const right = parseJunction(cursor, "or");
  if (cursor.sees("->") || cursor.sees("<->")) cursor.fail(cursor.peek(), mixed);
  return { kind: "iff", left, right, at };
}

/** What a cell can be given. */
export function parseValue(cursor: Cursor): Expression {
  const at = cursor.peek();
  if (!cursor.accept("if")) return parseFormula(cursor);
  return cursor.nested(() => {
    const condition = parseFormula(cursor);
    cursor.expect("then");
    const then = parseValue(cursor);
    cursor.expect("else");
    return { kind: "if", condition, then, otherwise: parseValue(cursor), at };
  });
}

export function parseWhere(cursor: Cursor): Expression | undefined {
  return cursor.accept("where") ? cursor.nested(() => parseFormula(cursor)) : undefined;
}

function parseJunction(cursor: Cursor, kind: "and" | "or"): Expression {
  const operands = cursor.list(kind, () =>
    kind === "or" ? parseJunction(cursor, "and") : parseUnary(cursor),
  );
  return operands.length === 1 ? operands[0] : { kind, operands, at: operands[0].at };
}

function parseUnary(cursor: Cursor): Expression {
  const at = cursor.peek();
  if (cursor.accept("not")) return { kind: "not", body: cursor.nested(() => parseUnary(cursor)), at };
  if (cursor.sees("forall") || cursor.sees("exists")) {
    const kind = cursor.oneOf(["forall", "exists"], "a quantifier");
    const variables = cursor.list(",", () => cursor.name("a variable"));
    const where = parseWhere(cursor);
    if (cursor.sees(".") || cursor.sees("("))
      cursor.fail(cursor.peek(), `a quantifier's variables end in ':', as in '${kind} i: ...'`);
    if (!where && cursor.peek().kind === "name" && !cursor.sees("in"))
      cursor.expected("',', 'where' or ':'", ["where"]);
    cursor.expect(":");
    return { kind, variables, where, body: cursor.nested(() => parseFormula(cursor), variables.length), at };
  }
  if (cursor.sees("[", 1) || cursor.sees("is", 1)) return parseRelation(cursor);
  if (cursor.accept("deadlock")) return { kind: "deadlock", at };
  if (cursor.accept("leaf")) return { kind: "leaf", of: bracketed(cursor, () => parseTerm(cursor)), at };
  if (cursor.accept("size")) return { kind: "size", test: parseNumberTest(cursor), at };
  if (!cursor.accept("count")) return parseRelation(cursor);
  const counted = bracketed(cursor, () => {
    const variable = cursor.name("a variable");
    cursor.expect(":");
    return { variable, body: parseFormula(cursor) };
  });
  return { kind: "count", ...counted, test: parseNumberTest(cursor), at };
}

export const FORMULA_WORDS = [
  "forall",
  "exists",
  "not",
  "true",
  "false",
  "deadlock",
  "size",
  "count",
  "leaf",
];
const AFTER_FORMULAS = ["and", "or", "then", "else", "is", ...ITEM_WORDS];

function parseRelation(cursor: Cursor): Expression {
  const [first, second] = [cursor.peek(), cursor.peek(1)];
  const isName = first.kind === "name" && !cursor.sees("true") && !cursor.sees("false");
  // Two words in a row are more often a misspelt keyword than a formula that has ended.
  const runsOn =
    isName && second.kind === "name" && !second.startsLine && !AFTER_FORMULAS.includes(second.text);
  if (cursor.sees("if"))
    cursor.fail(first, "'if' gives a value to a cell; in a formula, write '(a -> b) and (not a -> c)'");
  if (
    (runsOn && (!cursor.sees(":", 2) || suggestion(first.text, FORMULA_WORDS))) ||
    (first.kind !== "name" && first.kind !== "number" && !cursor.sees("("))
  )
    cursor.expected("a formula", FORMULA_WORDS);
  const left = parseTerm(cursor);
  const at = cursor.peek();
  if (cursor.sees("is")) return parseTest(cursor, left);
  if (![...COMPARISONS, "="].some((op) => cursor.sees(op))) return left;
  const op = parseComparison(cursor);
  if (cursor.sees("count") || cursor.sees("size"))
    cursor.fail(cursor.peek(), "'count' and 'size' stand on the left, and are compared with a number");
  return { kind: "compare", op, left, right: parseTerm(cursor), at };
}

function bracketed<T>(cursor: Cursor, read: () => T): T {
  cursor.expect("(");
  const inside = cursor.nested(read);
  cursor.expect(")");
  return inside;
}

function parseComparison(cursor: Cursor): Comparison {
  if (!cursor.sees("=")) return cursor.oneOf(COMPARISONS, "a comparison such as '==' or '<'");
  cursor.diagnostics.error(cursor.next(), "'=' does not compare; did you mean '=='?");
  return "==";
}

function parseModulus(cursor: Cursor): number {
  const at = cursor.peek();
  const modulus = cursor.number();
  if (modulus === 0) cursor.diagnostics.error(at, "a modulus must be at least 1");
  return modulus;
}

function parseNumberTest(cursor: Cursor): NumberTest {
  if (!cursor.accept("%")) return { op: parseComparison(cursor), value: cursor.number() };
  const modulus = parseModulus(cursor);
  const at = cursor.peek();
  const op = parseComparison(cursor);
  if (op !== "==" && op !== "!=")
    cursor.diagnostics.error(at, "a remainder is compared with '==' or '!=' only");
  return { op, value: cursor.number(), modulus };
}

function parseTerm(cursor: Cursor): Expression {
  let left = parseRemainder(cursor);
  for (let links = 1; cursor.sees("+") || cursor.sees("-"); links++) {
    const at = cursor.next();
    left = {
      kind: "sum",
      sign: at.text === "+" ? 1 : -1,
      left,
      right: cursor.nested(() => parseRemainder(cursor), links),
      at,
    };
  }
  return left;
}

function parseRemainder(cursor: Cursor): Expression {
  let of = parsePrimary(cursor);
  for (let links = 1; cursor.sees("%"); links++) {
    const at = cursor.next();
    of = { kind: "remainder", of, modulus: cursor.nested(() => parseModulus(cursor), links), at };
  }
  return of;
}

function parsePrimary(cursor: Cursor): Expression {
  const at = cursor.peek();
  if (at.kind === "number") return { kind: "number", value: cursor.number(), at };
  if (cursor.sees("(")) return bracketed(cursor, () => parseFormula(cursor));
  if (cursor.sees("[", 1)) return parseReference(cursor, "a name");
  if (cursor.accept("true") || cursor.accept("false"))
    return { kind: "truth", value: at.text === "true", at };
  for (const kind of ["first", "last", "root"] as const) if (cursor.accept(kind)) return { kind, at };
  if (at.kind !== "name" || !cursor.sees("(", 1)) return parseReference(cursor, "a position or a value");
  for (const kind of ["left", "right", "parent"] as const)
    if (cursor.accept(kind)) return { kind, of: bracketed(cursor, () => parseTerm(cursor)), at };
  const name = cursor.name("a predicate");
  return {
    kind: "call",
    name,
    arguments: bracketed(cursor, () => cursor.list(",", () => parseFormula(cursor))),
    at,
  };
}

export function parseReference(cursor: Cursor, what = "a component or a variable"): Reference {
  const name = cursor.name(what);
  if (!cursor.accept("[")) return { kind: "name", name, indices: [], at: name };
  const indices = cursor.nested(() => cursor.list(",", () => parseTerm(cursor)));
  cursor.expect("]");
  if (cursor.sees("["))
    cursor.fail(cursor.peek(), `two indices share their brackets, as in ${name.text}[i, j]`);
  return { kind: "name", name, indices, at: name };
}

export function parseTest(cursor: Cursor, of: Expression): TestSyntax {
  const at = cursor.expect("is");
  const negated = cursor.accept("not");
  if (cursor.sees("true") || cursor.sees("false") || cursor.peek().kind === "number")
    cursor.fail(at, `'is' takes the names of states or values; did you mean '${negated ? "!=" : "=="}'?`);
  const states = [cursor.name("a state")];
  while (cursor.sees("|")) {
    const bar = cursor.next();
    if (
      cursor.peek().kind !== "name" ||
      cursor.sees("not") ||
      ["[", "is", ...COMPARISONS].some((next) => cursor.sees(next, 1))
    )
      cursor.fail(bar, "'|' only separates the states of one test; between formulas, write 'or'");
    states.push(cursor.name("a state"));
  }
  return { kind: "test", of, negated, states, at };
}
