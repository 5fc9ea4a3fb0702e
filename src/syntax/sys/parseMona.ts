// The first-order part of MONA's syntax, in which `.sys` files state their properties.
import { Cursor, type Name } from "../cursor.js";
import { LIMITS } from "../limits.js";
import type { Comparison } from "../ptm/tree.js";
import type { ErrorSink, Token } from "../scanner.js";
import { type Lexicon, tokenize } from "../tokenize.js";
import { SYS_COMPARISONS } from "./parseSys.js";

/** A variable or `n`, plus a number; or a number alone. */
export interface MonaTerm {
  readonly name?: Name;
  readonly plus: number;
}

export type MonaFormula =
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "compare"; readonly op: Comparison; readonly left: MonaTerm; readonly right: MonaTerm }
  | { readonly kind: "in"; readonly term: MonaTerm; readonly state: Name }
  | { readonly kind: "not"; readonly body: MonaFormula }
  | { readonly kind: "and" | "or"; readonly operands: readonly MonaFormula[] }
  | { readonly kind: "implies" | "iff"; readonly left: MonaFormula; readonly right: MonaFormula }
  | { readonly kind: "forall" | "exists"; readonly variable: Name; readonly body: MonaFormula };

const LEXICON: Lexicon = {
  symbols: "<=> => ~= <= >= < > = ~ & | ( ) , : +".split(" "),
  synonyms: new Map(),
  lineComment: "#",
  blockComments: true,
  strings: false,
};

/** Nothing, after a complaint, if the quoted text is outside the fragment. */
export function parseMona(quoted: Token, complaint: ErrorSink): MonaFormula | undefined {
  const cursor = new Cursor(
    tokenize(quoted.text, LEXICON, complaint, { line: quoted.line, column: quoted.column + 1 }),
    complaint,
  );
  return cursor.attempt(() => {
    const formula = parseArrows(cursor, "iff");
    return cursor.peek().kind === "end" ? formula : cursor.expected("the end of the formula");
  });
}

function parseArrows(cursor: Cursor, kind: "iff" | "implies"): MonaFormula {
  const left = kind === "iff" ? parseArrows(cursor, "implies") : parseJunction(cursor, "or");
  if (!cursor.accept(kind === "iff" ? "<=>" : "=>")) return left;
  return { kind, left, right: cursor.nested(() => parseArrows(cursor, kind)) };
}

function parseJunction(cursor: Cursor, kind: "and" | "or"): MonaFormula {
  const operands =
    kind === "or"
      ? cursor.list("|", () => parseJunction(cursor, "and"))
      : cursor.list("&", () => parseUnary(cursor));
  return operands.length === 1 ? operands[0] : { kind, operands };
}

function parseUnary(cursor: Cursor): MonaFormula {
  const token = cursor.peek();
  if (cursor.accept("~")) return { kind: "not", body: cursor.nested(() => parseUnary(cursor)) };
  if (cursor.accept("true") || cursor.accept("false")) return { kind: "truth", value: token.text === "true" };
  if (/^(ex|all)[02]$/.test(token.text))
    cursor.fail(token, `'${token.text}' is not a quantifier over positions`);
  if (cursor.accept("ex1") || cursor.accept("all1")) {
    const kind = token.text === "ex1" ? "exists" : "forall";
    const variables = cursor.list(",", () => cursor.name("a variable"));
    cursor.expect(":");
    const inner = cursor.nested(() => parseArrows(cursor, "iff"), variables.length);
    return variables.reduceRight<MonaFormula>((body, variable) => ({ kind, variable, body }), inner);
  }
  if (cursor.sees("(") && !seesBracketedTerm(cursor)) {
    cursor.next();
    const inside = cursor.nested(() => parseArrows(cursor, "iff"));
    cursor.expect(")");
    return inside;
  }
  const left = parseTerm(cursor);
  if (cursor.accept("in")) return { kind: "in", term: left, state: cursor.name("a state") };
  if (cursor.accept("notin"))
    return { kind: "not", body: { kind: "in", term: left, state: cursor.name("a state") } };
  const op = SYS_COMPARISONS.get(cursor.peek().text) ?? cursor.expected("a comparison, 'in' or 'notin'");
  cursor.next();
  return { kind: "compare", op, left, right: parseTerm(cursor) };
}

/** Whether the bracket that opens here holds only what a term is made of. */
function seesBracketedTerm(cursor: Cursor): boolean {
  for (let ahead = 1, depth = 1; depth > 0 && depth <= LIMITS.nesting; ahead++) {
    const { kind, text } = cursor.peek(ahead);
    if (text === "(" || text === ")") depth += text === "(" ? 1 : -1;
    else if (
      kind === "end" ||
      (kind === "symbol" && text !== "+") ||
      ["in", "notin", "true", "false"].includes(text)
    )
      return false;
  }
  return true;
}

function parseTerm(cursor: Cursor): MonaTerm {
  let term: MonaTerm;
  if (cursor.accept("(")) {
    term = cursor.nested(() => parseTerm(cursor));
    cursor.expect(")");
  } else
    term =
      cursor.peek().kind === "number"
        ? { plus: cursor.number() }
        : { name: cursor.name("a position"), plus: 0 };
  while (cursor.accept("+")) {
    term = { name: term.name, plus: term.plus + cursor.number() };
    const limit = term.name ? LIMITS.offset : LIMITS.number;
    if (term.plus > limit) cursor.fail(cursor.peek(-1), `this sum is too large: the limit is ${limit}`);
  }
  return term;
}
