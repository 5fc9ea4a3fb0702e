import { Cursor, type Name } from "../cursor.js";
import type { Diagnostics } from "../diagnostic.js";
import { tokenize } from "../tokenize.js";
import { parseFormula, parseReference, parseTest, parseValue, parseWhere } from "./parseFormula.js";
import {
  COMPARISONS,
  type ComponentSyntax,
  type Expression,
  type HeadSyntax,
  type ItemSyntax,
  type ParameterSyntax,
  type PartSyntax,
  type PortSyntax,
  TOPOLOGIES,
  type TypeSyntax,
  type VariableSyntax,
} from "./tree.js";
import { ITEM_WORDS, PTM_LEXICON, RESERVED } from "./words.js";

/** The items that could be read. They are whole only if no error was reported. */
export function parsePtm(text: string, diagnostics: Diagnostics): ItemSyntax[] {
  const tokens = tokenize(text, PTM_LEXICON, diagnostics);
  if (diagnostics.hasErrors()) return [];
  const cursor = new Cursor(tokens, diagnostics, RESERVED, PTM_LEXICON.adviceOn);
  const startsItem = (): boolean => {
    const { text: word, startsLine } = cursor.peek();
    if (word === "size") return startsLine && cursor.sees(">=", 1);
    // These are names too, or stand inside a component.
    if (["type", "var", "predicate", "initial"].includes(word))
      return cursor.peek().column === 1 && (word === "initial" || cursor.peek(1).kind === "name");
    return ITEM_WORDS.includes(word) && !cursor.misused.has(word);
  };
  return cursor.items(() => parseItem(cursor), startsItem);
}

function parseItem(cursor: Cursor): ItemSyntax {
  const at = cursor.peek();
  if (cursor.accept("system")) return { kind: "system", name: cursor.name("the system's name"), at };
  if (cursor.accept("topology"))
    return { kind: "topology", topology: cursor.oneOf(TOPOLOGIES, "ring, line, clique or tree"), at };
  if (cursor.accept("size")) {
    cursor.expect(">=");
    return { kind: "size", least: cursor.number(), at };
  }
  if (cursor.accept("const"))
    return { kind: "const", names: cursor.list(",", () => cursor.name("a constant")) };
  if (cursor.accept("assume")) return { kind: "assume", formula: parseLastFormula(cursor), at };
  if (cursor.accept("initial")) return { kind: "initial", formula: parseLastFormula(cursor), at };
  if (cursor.accept("type")) return parseTypeItem(cursor);
  if (cursor.accept("var")) return parseVariable(cursor);
  if (cursor.accept("predicate")) {
    const [name, parameters] = [cursor.name("the predicate's name"), parseParameters(cursor)];
    cursor.expect(":");
    return { kind: "predicate", name, parameters, body: parseLastFormula(cursor) };
  }
  if (cursor.accept("component")) return parseComponent(cursor);
  if (cursor.accept("interaction"))
    return { kind: "interaction", ...parseHead(cursor), parts: parseBlock(cursor, parsePart) };
  if (cursor.accept("window"))
    return { kind: "window", ...parseHead(cursor), members: parseBlock(cursor, parseReference) };
  if (cursor.accept("property")) {
    const name = cursor.name("the property's name");
    cursor.expect(":");
    return {
      kind: "property",
      name,
      mode: cursor.oneOf(["always", "never"], "'always' or 'never'"),
      formula: parseLastFormula(cursor),
    };
  }
  const twoWords = TOPOLOGIES.map((topology) => `topology ${topology}`).find(
    (right) => right === `${at.text} ${cursor.peek(1).text}`.toLowerCase(),
  );
  if (twoWords) cursor.fail(at, `keywords are in lower case; did you mean '${twoWords}'?`);
  return cursor.expected("a declaration such as 'component', 'interaction' or 'property'", ITEM_WORDS);
}

/** A formula that ends its item. What follows on its line is a slip in the formula, unless an item starts there. */
function parseLastFormula(cursor: Cursor, read = parseFormula): Expression {
  const formula = read(cursor);
  const { kind, text, startsLine } = cursor.peek();
  if (COMPARISONS.some((op) => op === text))
    cursor.fail(cursor.peek(), "comparisons do not chain; join them with 'and'");
  if (kind !== "end" && !ITEM_WORDS.includes(text) && (!startsLine || (kind === "symbol" && text !== "}")))
    cursor.expected("'and', 'or', an arrow or the end of the formula", ["and", "or", ...ITEM_WORDS]);
  return formula;
}

function parseType(cursor: Cursor): TypeSyntax {
  const at = cursor.peek();
  if (at.kind !== "number")
    return { kind: "named", name: cursor.name("a type"), optional: cursor.accept("?") };
  const low = cursor.number();
  cursor.expect("..");
  const high = cursor.number();
  if (cursor.sees("?")) cursor.fail(cursor.peek(), "only 'position' and opaque types take '?'");
  return { kind: "range", low, high, at };
}

function parseTypeItem(cursor: Cursor): ItemSyntax {
  const name = cursor.name("the type's name");
  if (!cursor.accept("=")) return { kind: "type", name };
  if (cursor.peek().kind === "number") return { kind: "type", name, range: parseType(cursor) };
  const values = cursor.sees("{") ? [] : cursor.list("|", () => cursor.name("a value"));
  if (cursor.sees("{") || cursor.sees(","))
    cursor.fail(cursor.peek(), "a type's values are written 'a | b | c'");
  return { kind: "type", name, values };
}

function parseVariable(cursor: Cursor): VariableSyntax {
  const name = cursor.name("the variable's name");
  const indices = cursor.accept("[") ? cursor.list(",", () => cursor.name("a name for the index")) : [];
  if (indices.length > 2) cursor.fail(indices[2], "a variable has at most two indices");
  if (indices.length > 0) cursor.expect("]");
  cursor.expect(":");
  const type = parseType(cursor);
  if (cursor.sees("|"))
    cursor.fail(cursor.peek(), "an enumeration needs a name: declare 'type T = a | b' first");
  if (cursor.sees(":=")) cursor.fail(cursor.peek(), "a variable starts with '='");
  return {
    kind: "var",
    name,
    indices,
    type,
    start: cursor.accept("=") ? parseLastFormula(cursor, parseValue) : undefined,
  };
}

function parseParameters(cursor: Cursor): ParameterSyntax[] {
  if (!cursor.accept("(")) return [];
  const parameters = cursor.list(",", () => ({
    name: cursor.name("a parameter"),
    type: cursor.accept(":") ? parseType(cursor) : undefined,
  }));
  cursor.nested(() => cursor.expect(")"), parameters.length);
  return parameters;
}

function parseComponent(cursor: Cursor): ComponentSyntax {
  const name = cursor.name("the component's name");
  let index: Name | undefined;
  if (cursor.accept("[")) {
    index = cursor.name("a variable");
    cursor.expect("]");
  }
  const where = index && parseWhere(cursor);
  cursor.expect("{");
  cursor.expect("states");
  const states = cursor.list(",", () => cursor.name("a state"));
  const initial: ComponentSyntax["initial"][number][] = [];
  do {
    cursor.expect("initial");
    initial.push({
      states: cursor.list("|", () => cursor.name("a state")),
      when: cursor.accept("if") ? parseFormula(cursor) : undefined,
    });
  } while (cursor.sees("initial") && !cursor.sees(":", 1));
  const ports: PortSyntax[] = [];
  while (!cursor.accept("}")) ports.push(parsePort(cursor));
  return { kind: "component", name, index, where, states, initial, ports };
}

function parsePort(cursor: Cursor): PortSyntax {
  const name = cursor.name("a port or '}'");
  cursor.expect(":");
  const moves: PortSyntax["moves"][number][] = [];
  do {
    if (moves.length > 0 && cursor.accept("else")) {
      cursor.expect("stay");
      return { name, moves, elseStay: true };
    }
    const from = cursor.list("|", () => cursor.name("a state"));
    cursor.expect("->");
    moves.push({ from, to: cursor.name("a state") });
  } while (cursor.accept(","));
  return { name, moves, elseStay: false };
}

function parseHead(cursor: Cursor): HeadSyntax {
  return { name: cursor.name("a name"), parameters: parseParameters(cursor), where: parseWhere(cursor) };
}

function parseBlock<T>(cursor: Cursor, read: (cursor: Cursor) => T): T[] {
  cursor.expect("{");
  const items = [read(cursor)];
  while (cursor.accept(",") && !cursor.sees("}")) items.push(read(cursor));
  if (!cursor.accept("}")) cursor.expected("',' or '}'");
  return items;
}

function parsePart(cursor: Cursor): PartSyntax {
  let each: PartSyntax["each"];
  if (cursor.accept("forall")) {
    each = { variables: cursor.list(",", () => cursor.name("a variable")), where: parseWhere(cursor) };
    if (each.variables.length > 2)
      cursor.fail(each.variables[2], "a 'forall' part has at most two variables");
    cursor.expect(":");
  }
  const member = parseReference(cursor);
  if (cursor.accept(".")) return { each, member, action: { kind: "port", port: cursor.name("a port") } };
  if (cursor.accept(":=")) return { each, member, action: { kind: "assign", value: parseValue(cursor) } };
  if (["==", "=", "!=", "+", "-"].some((op) => cursor.sees(op)))
    cursor.fail(
      cursor.peek(),
      "a part assigns with ':=' or tests with 'is'; a comparison belongs after 'where'",
    );
  if (!cursor.sees("is")) cursor.expected("'.', ':=' or 'is'");
  return { each, member, action: parseTest(cursor, member) };
}
