// What fits after some text. The item that is being typed does not parse yet, so this looks at its tokens.
import { TOPOLOGIES } from "../syntax/ptm/tree.js";
import { BUILT_IN, ITEM_WORDS, PTM_LEXICON } from "../syntax/ptm/words.js";
import { isName, tokenize } from "../syntax/tokenize.js";
import type { Definition, DefinitionKind, Definitions } from "./definitions.js";

export interface Suggestion {
  readonly label: string;
  readonly kind: DefinitionKind | "keyword";
  readonly detail?: string;
}

const keywords = (words: readonly string[]): Suggestion[] =>
  words.map((label) => ({ label, kind: "keyword" }));
const suggest = (definitions: readonly Definition[]): Suggestion[] =>
  definitions.map(({ name, kind, signature }) => ({ label: name.text, kind, detail: signature }));
const IN_FORMULAS = [
  ..."forall exists where not and or is if then else true false none any always never".split(" "),
  ...BUILT_IN,
];

/** The name that stands before the indices, if any, with which the words end. */
function ownerOf(words: readonly string[]): string | undefined {
  let at = words.length - 1;
  for (let depth = 0; at >= 0 && (depth > 0 || words[at] === "]"); at--)
    depth += words[at] === "]" ? 1 : words[at] === "[" ? -1 : 0;
  return words[at];
}

/** The parameters and quantified variables that the words of one item have bound. */
function boundIn(words: readonly string[]): Suggestion[] {
  const lists = [
    ...words.join(" ").matchAll(/(?:^\S+ \S+ [([]|forall|exists|count \() ((?:\S+(?: : \S+)? , )*\S+)/g),
  ];
  const names = lists.flatMap(([, list]) => list.split(" , ").map((parameter) => parameter.split(" ")[0]));
  return [...new Set(names)].filter(isName).map((label) => ({ label, kind: "parameter" }));
}

export function suggestionsAfter(before: string, definitions: Definitions): Suggestion[] {
  const settled = before.replace(/[\p{L}\p{M}\p{N}_]+$/u, "");
  if (/\/\/.*$/.test(settled)) return [];
  const tokens = tokenize(settled, PTM_LEXICON, { error: () => undefined }).slice(0, -1);
  const start = tokens.findLastIndex(
    ({ text, startsLine }) => startsLine && text !== "initial" && ITEM_WORDS.includes(text),
  );
  const words = tokens.slice(Math.max(start, 0)).map(({ text }) => text);
  const [last, isOpen] = [words.at(-1), words.lastIndexOf("{") > words.lastIndexOf("}")];
  const owner = (end: number): Definition | undefined =>
    definitions.globals.get(ownerOf(words.slice(0, end)) ?? "");
  if (last === "topology") return keywords(TOPOLOGIES);
  if (last === ".") return suggest(definitions.portsOf(owner(-1)));
  if (last === ":" && (words[0] === "var" || /^\S+ \S+ \([^)]*$/.test(words.join(" "))))
    return [
      ...suggest(definitions.outline.filter(({ kind }) => kind === "type")),
      ...keywords(["bool", "position"]),
    ];
  if (/(^| )is( not)?( \S+ \|)*$/.test(words.join(" ")))
    return [
      ...suggest(definitions.valuesOf(owner(words.lastIndexOf("is")))),
      ...keywords(last === "is" ? ["not"] : []),
    ];
  if (words[0] === "component" && isOpen) {
    const declared = /\bstates ((?:\S+ , )*\S+)/.exec(words.join(" "))?.[1].split(" , ") ?? [];
    return [
      ...declared.map((label): Suggestion => ({ label, kind: "state" })),
      ...keywords(["states", "initial", "else stay"]),
    ];
  }
  if (!isOpen && /(^|\n)$/.test(settled)) return keywords(ITEM_WORDS);
  const target = ["==", "!=", ":="].includes(last ?? "") ? owner(-1) : undefined;
  const values =
    target?.type === "bool" ? keywords(["true", "false"]) : suggest(definitions.valuesOf(target));
  const names = [...definitions.globals.values()].filter(({ kind, type }) =>
    values.length > 0 ? kind === "variable" && type === target?.type : kind !== "value",
  );
  return [
    ...values,
    ...suggest(names),
    ...(values.length > 0 ? [] : [...boundIn(words), ...keywords(IN_FORMULAS)]),
  ];
}
