import { Cursor, type Name } from "../cursor.js";
import type { Diagnostics } from "../diagnostic.js";
import { tokenize } from "../tokenize.js";
import { parseFormula, parseMember, parseTest, parseWhere } from "./parseFormula.js";
import {
  COMPARISONS,
  type ComponentSyntax,
  type FormulaSyntax,
  type HeadSyntax,
  type ItemSyntax,
  type PartSyntax,
  type PortSyntax,
  TOPOLOGIES,
} from "./tree.js";
import { ITEM_WORDS, PTM_LEXICON, RESERVED } from "./words.js";

/** The items that could be read. They are whole only if no error was reported. */
export function parsePtm(text: string, diagnostics: Diagnostics): ItemSyntax[] {
  const tokens = tokenize(text, PTM_LEXICON, diagnostics);
  if (diagnostics.hasErrors()) return [];
  const cursor = new Cursor(tokens, diagnostics, RESERVED, PTM_LEXICON.adviceOn);
  const startsItem = (): boolean => {
    const { text: word, startsLine } = cursor.peek();
    return word === "size"
      ? startsLine && cursor.sees(">=", 1)
      : ITEM_WORDS.includes(word) && !cursor.misused.has(word);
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
  if (cursor.accept("component")) return parseComponent(cursor);
  if (cursor.accept("interaction"))
    return { kind: "interaction", ...parseHead(cursor), parts: parseBlock(cursor, parsePart) };
  if (cursor.accept("window"))
    return { kind: "window", ...parseHead(cursor), members: parseBlock(cursor, parseMember) };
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
function parseLastFormula(cursor: Cursor): FormulaSyntax {
  const formula = parseFormula(cursor);
  const { kind, text, startsLine } = cursor.peek();
  if (COMPARISONS.some((op) => op === text))
    cursor.fail(cursor.peek(), "comparisons do not chain; join them with 'and'");
  if (kind !== "end" && !ITEM_WORDS.includes(text) && (!startsLine || (kind === "symbol" && text !== "}")))
    cursor.expected("'and', 'or', an arrow or the end of the formula", ["and", "or", ...ITEM_WORDS]);
  return formula;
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
      state: cursor.name("a state"),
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
  const name = cursor.name("a name");
  let parameters: Name[] = [];
  if (cursor.accept("(")) {
    parameters = cursor.list(",", () => cursor.name("a parameter"));
    cursor.nested(() => cursor.expect(")"), parameters.length);
  }
  return { name, parameters, where: parseWhere(cursor) };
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
    each = { variable: cursor.name("a variable"), where: parseWhere(cursor) };
    cursor.expect(":");
  }
  const member = parseMember(cursor);
  if (cursor.accept(".")) return { each, action: { kind: "port", member, port: cursor.name("a port") } };
  return { each, action: parseTest(cursor, member) };
}
