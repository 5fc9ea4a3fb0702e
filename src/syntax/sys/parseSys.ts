import { Cursor, type Name } from "../cursor.js";
import type { Diagnostics, Location } from "../diagnostic.js";
import type { Comparison } from "../ptm/tree.js";
import type { Token } from "../scanner.js";
import { type Lexicon, tokenize } from "../tokenize.js";

export interface SysTerm {
  readonly base: Name | number;
  readonly successors: number;
}

export type SysAtom =
  | { readonly kind: "last"; readonly term: SysTerm }
  | { readonly kind: "compare"; readonly op: Comparison; readonly left: SysTerm; readonly right: SysTerm };

export interface SysCall {
  readonly port: Name;
  readonly term: SysTerm;
}

export interface SysBroadcast {
  readonly variable: Name;
  /** A disjunction of conjunctions. */
  readonly guard: readonly (readonly SysAtom[])[];
  readonly calls: readonly SysCall[];
}

export interface SysClause {
  readonly at: Location;
  readonly guard: readonly SysAtom[];
  readonly calls: readonly SysCall[];
  readonly broadcasts: readonly SysBroadcast[];
}

export type SysItem =
  | {
      readonly kind: "Component";
      readonly name: Name;
      readonly initial: Name;
      readonly moves: readonly { from: Name; port: Name; to: Name }[];
    }
  | { readonly kind: "Formula"; readonly clauses: readonly SysClause[] }
  | { readonly kind: "property" | "assumption"; readonly name: Name; readonly formula: Token };

export const SYS_COMPARISONS: ReadonlyMap<string, Comparison> = new Map([
  ["=", "=="],
  ["~=", "!="],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);

const ITEM_WORDS = ["Component", "Formula", "property", "assumption"] as const;

const LEXICON: Lexicon = {
  symbols: "-> ~= <= >= == != < > = { } ( ) ; . & | :".split(" "),
  synonyms: new Map(),
  lineComment: "#",
  blockComments: false,
  strings: true,
};

export function parseSys(text: string, diagnostics: Diagnostics): SysItem[] {
  const tokens = tokenize(text, LEXICON, diagnostics);
  if (diagnostics.hasErrors()) return [];
  const cursor = new Cursor(tokens, diagnostics);
  return cursor.items(
    () => parseItem(cursor),
    () => ITEM_WORDS.some((word) => cursor.sees(word)),
  );
}

function between<T>(cursor: Cursor, open: string, close: string, read: () => T): T {
  cursor.expect(open);
  const inside = cursor.nested(read);
  cursor.expect(close);
  return inside;
}

function parseItem(cursor: Cursor): SysItem {
  const kind = cursor.oneOf(ITEM_WORDS, "'Component', 'Formula', 'property' or 'assumption'");
  if (kind === "Formula") return { kind, clauses: between(cursor, "{", "}", () => parseClauses(cursor)) };
  if (kind !== "Component") {
    const quoted = (): Token =>
      cursor.peek().kind === "string" ? cursor.next() : cursor.expected("quoted text");
    return { kind, name: quoted(), formula: between(cursor, "{", "}", quoted) };
  }
  const name = cursor.name("the component's name");
  const initial = between(cursor, "<", ">", () => cursor.name("the initial state"));
  const afterArrow = (what: string): Name => cursor.expect("->") && cursor.name(what);
  const moves = [];
  cursor.expect("{");
  while (!cursor.accept("}"))
    moves.push({
      from: cursor.name("a state or '}'"),
      port: afterArrow("a port"),
      to: afterArrow("a state"),
    });
  return { kind, name, initial, moves };
}

function parseClauses(cursor: Cursor): SysClause[] {
  const clauses: SysClause[] = [];
  while (!cursor.sees("}")) {
    const at = cursor.peek();
    const guard = seesGuard(cursor) ? cursor.list("&", () => parseAtom(cursor)) : [];
    if (guard.length > 0) cursor.expect(".");
    const calls = seesBroadcast(cursor) ? [] : cursor.list("&", () => parseCall(cursor));
    const broadcasts: SysBroadcast[] = [];
    while (cursor.accept("broadcasting"))
      broadcasts.push(between(cursor, "{", "}", () => parseBroadcast(cursor)));
    clauses.push({ at, guard, calls, broadcasts });
    if (!cursor.accept(";") && !cursor.sees("}")) cursor.expected("';' or '}'", ["broadcasting"]);
  }
  return clauses;
}

const seesBroadcast = (cursor: Cursor): boolean => cursor.sees("broadcasting") && cursor.sees("{", 1);

/** `last(p)` may be a guard or a port, so only the dot or a comparison further on can tell. */
function seesGuard(cursor: Cursor): boolean {
  for (let ahead = 0; ; ahead++) {
    const { kind, text } = cursor.peek(ahead);
    if (text === "." || SYS_COMPARISONS.has(text) || text === "==" || text === "!=") return true;
    if (kind === "end" || text === ";" || text === "{" || text === "}") return false;
  }
}

function parseBroadcast(cursor: Cursor): SysBroadcast {
  const variable = cursor.name("a variable");
  cursor.expect(":");
  const guarded = seesGuard(cursor);
  const guard = guarded ? cursor.list("|", () => cursor.list("&", () => parseAtom(cursor))) : [[]];
  if (guarded) cursor.expect(".");
  return { variable, guard, calls: cursor.list("|", () => parseCall(cursor)) };
}

function parseAtom(cursor: Cursor): SysAtom {
  if (cursor.sees("(", 1) && cursor.accept("last"))
    return { kind: "last", term: between(cursor, "(", ")", () => parseTerm(cursor)) };
  const left = parseTerm(cursor);
  if (cursor.sees("==") || cursor.sees("!="))
    cursor.fail(
      cursor.peek(),
      `this is not a comparison in a .sys file; did you mean '${cursor.sees("==") ? "=" : "~="}'?`,
    );
  const op = SYS_COMPARISONS.get(cursor.peek().text) ?? cursor.expected("a comparison such as '=' or '<'");
  cursor.next();
  return { kind: "compare", op, left, right: parseTerm(cursor) };
}

function parseCall(cursor: Cursor): SysCall {
  return { port: cursor.name("a port"), term: between(cursor, "(", ")", () => parseTerm(cursor)) };
}

function parseTerm(cursor: Cursor): SysTerm {
  if (cursor.peek().kind === "number") return { base: cursor.number(), successors: 0 };
  if (!(cursor.sees("(", 1) && cursor.accept("succ")))
    return { base: cursor.name("a position"), successors: 0 };
  const inner = between(cursor, "(", ")", () => parseTerm(cursor));
  return { base: inner.base, successors: inner.successors + 1 };
}
