import type { Lexicon } from "../tokenize.js";
import { adviceOn } from "./foreign.js";

const words = (text: string): string[] => text.split(" ");

export const ITEM_WORDS = words(
  "system topology size const assume component interaction window property type var initial predicate",
);

/** Never names. */
export const RESERVED: ReadonlySet<string> = new Set(
  words(
    "system topology const assume component states initial if else stay interaction window property " +
      "always never where forall exists is not and or true false",
  ),
);

/** Not names of variables, constants or components. */
export const BUILT_IN: ReadonlySet<string> = new Set(
  words("size count deadlock first last root left right parent leaf"),
);

const SYNONYMS = new Map([
  ["∀", "forall"],
  ["∃", "exists"],
  ["∧", "and"],
  ["&&", "and"],
  ["∨", "or"],
  ["||", "or"],
  ["¬", "not"],
  ["!", "not"],
  ["→", "->"],
  ["↔", "<->"],
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);

export const PTM_LEXICON: Lexicon = {
  symbols: [
    ...words(", := : .. . ? { } [ ] ( ) <-> -> == != <= >= => < > = + - %"),
    ...SYNONYMS.keys(),
    "|",
    "&",
  ],
  synonyms: SYNONYMS,
  lineComment: "//",
  blockComments: true,
  strings: false,
  adviceOn,
};
