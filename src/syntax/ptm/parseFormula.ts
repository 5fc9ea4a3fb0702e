import type { Cursor } from "../cursor.js";
import { LIMITS } from "../limits.js";
import {
  type Comparison,
  COMPARISONS,
  type FormulaSyntax,
  type MemberSyntax,
  type NumberTest,
  type TermSyntax,
  type TestSyntax,
} from "./tree.js";

export function parseFormula(cursor: Cursor, besideArrow = false): FormulaSyntax {
  const left = parseJunction(cursor, "or");
  const arrow = cursor.peek();
  const mixed = "'<->' beside another arrow needs brackets";
  if (cursor.accept("->"))
    return { kind: "implies", left, right: cursor.nested(() => parseFormula(cursor, true)) };
  if (cursor.sees("=>")) cursor.fail(arrow, "'=>' is not an operator; did you mean '->'?");
  if (cursor.sees("&")) cursor.fail(arrow, "'&' is not an operator; did you mean 'and'?");
  if (!cursor.accept("<->")) return left;
  if (besideArrow) cursor.fail(arrow, mixed);
  const right = parseJunction(cursor, "or");
  if (cursor.sees("->") || cursor.sees("<->")) cursor.fail(cursor.peek(), mixed);
  return { kind: "iff", left, right };
}

export function parseWhere(cursor: Cursor): FormulaSyntax | undefined {
  return cursor.accept("where") ? cursor.nested(() => parseFormula(cursor)) : undefined;
}

function parseJunction(cursor: Cursor, kind: "and" | "or"): FormulaSyntax {
  const operands = cursor.list(kind, () =>
    kind === "or" ? parseJunction(cursor, "and") : parseUnary(cursor),
  );
  return operands.length === 1 ? operands[0] : { kind, operands };
}

function parseUnary(cursor: Cursor): FormulaSyntax {
  const at = cursor.peek();
  if (cursor.accept("not")) return { kind: "not", body: cursor.nested(() => parseUnary(cursor)) };
  if (cursor.sees("(")) return bracketed(cursor, () => parseFormula(cursor));
  if (cursor.sees("forall") || cursor.sees("exists")) {
    const kind = cursor.oneOf(["forall", "exists"], "a quantifier");
    const variables = cursor.list(",", () => cursor.name("a variable"));
    const where = parseWhere(cursor);
    if (cursor.sees(".") || cursor.sees("("))
      cursor.fail(cursor.peek(), `a quantifier's variables end in ':', as in '${kind} i: ...'`);
    if (!where && cursor.peek().kind === "name" && !cursor.sees("in"))
      cursor.expected("',', 'where' or ':'", ["where"]);
    cursor.expect(":");
    return { kind, variables, where, body: cursor.nested(() => parseFormula(cursor), variables.length) };
  }
  if (cursor.sees("[", 1) || cursor.sees("is", 1)) return parseTest(cursor, parseMember(cursor));
  if (cursor.accept("true")) return { kind: "truth", value: true };
  if (cursor.accept("false")) return { kind: "truth", value: false };
  if (cursor.accept("deadlock")) return { kind: "deadlock", at };
  if (cursor.accept("leaf")) return { kind: "leaf", at, term: bracketed(cursor, () => parseTerm(cursor)) };
  if (cursor.accept("size")) return { kind: "size", test: parseNumberTest(cursor) };
  if (cursor.accept("count")) {
    const counted = bracketed(cursor, () => {
      const variable = cursor.name("a variable");
      cursor.expect(":");
      return { variable, body: parseFormula(cursor) };
    });
    return { kind: "count", ...counted, test: parseNumberTest(cursor) };
  }
  return parseRelation(cursor);
}

const STARTS_OF_FORMULAS = ["forall", "exists", "not", "true", "false", "deadlock", "size", "count", "leaf"];

function parseRelation(cursor: Cursor): FormulaSyntax {
  const start = cursor.index;
  if (cursor.peek().kind !== "name" && cursor.peek().kind !== "number") cursor.expected("a formula");
  const left = parseTerm(cursor);
  const at = cursor.peek();
  if (cursor.sees("%")) return { kind: "modulo", term: left, test: parseNumberTest(cursor), at };
  if (left.kind === "name" && ![...COMPARISONS, "=", "=>"].some((op) => cursor.sees(op))) {
    // A lone name is more often a misspelt keyword than half a comparison.
    cursor.index = start;
    cursor.expected("a formula", STARTS_OF_FORMULAS);
  }
  return { kind: "compare", op: parseComparison(cursor), left, right: parseTerm(cursor), at };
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

function parseNumberTest(cursor: Cursor): NumberTest {
  if (!cursor.accept("%")) return { op: parseComparison(cursor), value: cursor.number() };
  const at = cursor.peek();
  const modulus = cursor.number();
  if (modulus === 0) cursor.diagnostics.error(at, "a modulus must be at least 1");
  const opAt = cursor.peek();
  const op = parseComparison(cursor);
  if (op !== "==" && op !== "!=")
    cursor.diagnostics.error(opAt, "a remainder is compared with '==' or '!=' only");
  return { op, value: cursor.number(), modulus };
}

function parseTerm(cursor: Cursor): TermSyntax {
  const at = cursor.peek();
  if (at.kind === "number") return { kind: "number", value: cursor.number(), at };
  if (cursor.accept("root")) return { kind: "root", at };
  for (const kind of ["left", "right", "parent"] as const)
    if (cursor.sees("(", 1) && cursor.accept(kind))
      return { kind, of: bracketed(cursor, () => parseTerm(cursor)), at };
  const end = (["first", "last"] as const).find((word) => cursor.accept(word));
  let term: TermSyntax = end ? { kind: end, at } : { kind: "name", name: cursor.name("a position"), at };
  for (let steps = 0, links = 1; cursor.sees("+") || cursor.sees("-"); links++) {
    const sign = cursor.next();
    const by = cursor.nested(() => cursor.number(), links);
    if ((steps += by) > LIMITS.offset)
      cursor.fail(sign, `this term goes too far: the limit is ${LIMITS.offset} steps`);
    term = { kind: "shift", of: term, by: sign.text === "+" ? by : 0 - by, at: sign };
  }
  return term;
}

export function parseMember(cursor: Cursor): MemberSyntax {
  const component = cursor.name("a component");
  if (!cursor.accept("[")) return { component };
  const index = parseTerm(cursor);
  cursor.expect("]");
  return { component, index };
}

export function parseTest(cursor: Cursor, member: MemberSyntax): TestSyntax {
  if (["==", "=", "!="].some((op) => cursor.sees(op)))
    cursor.fail(
      cursor.peek(),
      `a state is tested with 'is'; did you mean '${cursor.sees("!=") ? "is not" : "is"}'?`,
    );
  cursor.expect("is");
  const negated = cursor.accept("not");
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
  return { kind: "test", member, negated, states };
}
