import type { Location } from "./diagnostic.js";
import { LIMITS } from "./limits.js";
import { type ErrorSink, Scanner, type Token } from "./scanner.js";

export interface Lexicon {
  /** A longer symbol comes before its prefixes. */
  readonly symbols: readonly string[];
  readonly synonyms: ReadonlyMap<string, string>;
  readonly lineComment: string;
  readonly blockComments: boolean;
  readonly strings: boolean;
  /** What to write in the place of another language's word or operator, with which the text begins. */
  readonly adviceOn?: (text: string) => { spelling: string; advice: string } | undefined;
}

const ASCII_WORD = /\w+/y;
/** Skips the search for advice on the commonest symbols. */
const SUSPECT = /^(?![,:.{})\]]|->|[[(]\w|[=!]= |[|+] )/;
const BLANK = /[\s\u200b]/;
// Unicode classes are slow to compile, and most files never need them.
let anyWord: RegExp | undefined;

function wordAt(text: string, index: number): string | undefined {
  ASCII_WORD.lastIndex = index;
  const ascii = ASCII_WORD.exec(text)?.[0];
  if (!(text.charCodeAt(index + (ascii?.length ?? 0)) > 127)) return ascii;
  anyWord ??= new RegExp("[\\p{L}\\p{M}\\p{Nd}_]+", "uy");
  anyWord.lastIndex = index;
  return anyWord.exec(text)?.[0];
}

export function isName(text: string): boolean {
  return wordAt(text, 0) === text && !/^\d/.test(text) && text.length <= LIMITS.nameLength;
}

/** The last token is always `end`. `start` is where the text stands in its file. */
export function tokenize(text: string, lexicon: Lexicon, diagnostics: ErrorSink, start?: Location): Token[] {
  const scanner = new Scanner(text, diagnostics, start);
  const endOfLine = (from: number): number => {
    while (from < text.length && text[from] !== "\n" && text[from] !== "\r") from++;
    return from;
  };
  const readWord = (word: string): void => {
    const isNumber = /^\d+$/.test(word);

    if (isNumber && Number(word) > LIMITS.number)
      scanner.refuse(`this number is too large: the limit is ${LIMITS.number}`);
    else if (!isNumber && /^\d/.test(word)) scanner.refuse("a name cannot start with a digit");
    else if (word.length > LIMITS.nameLength)
      scanner.refuse(`this name is too long: the limit is ${LIMITS.nameLength} characters`);
    scanner.emit(isNumber ? "number" : "name", word.normalize(), word.length);
  };
  const readString = (index: number): void => {
    let body = "";
    let end = index + 1;
    while (end < text.length && text[end] !== '"') {
      if (text.startsWith(lexicon.lineComment, end)) end = endOfLine(end);
      else body += text[end++];
    }
    if (end < text.length) scanner.emit("string", body, end + 1 - index);
    else scanner.refuse('this text has no closing "', end);
  };

  while (scanner.index < text.length) {
    const { index } = scanner;
    if (text[index] === " " || BLANK.test(text[index])) scanner.advanceTo(index + 1);
    else if (text.startsWith(lexicon.lineComment, index)) scanner.advanceTo(endOfLine(index));
    else if (lexicon.blockComments && text.startsWith("/*", index)) {
      const close = text.indexOf("*/", index + 2);
      if (close < 0) scanner.refuse("this comment has no closing */", text.length);
      else scanner.advanceTo(close + 2);
    } else if (lexicon.strings && text[index] === '"') readString(index);
    else {
      const word = wordAt(text, index);
      const symbol =
        word === undefined ? lexicon.symbols.find((each) => text.startsWith(each, index)) : undefined;
      const foreign =
        word === undefined && SUSPECT.test(text.slice(index, index + 3))
          ? lexicon.adviceOn?.(text.slice(index, index + 4))
          : undefined;
      if (word !== undefined) readWord(word);
      else if (foreign && foreign.spelling.length > (symbol?.length ?? 0)) {
        const isComment = foreign.advice.includes("comment");
        scanner.refuse(
          `unexpected '${foreign.spelling}': ${foreign.advice}`,
          isComment ? endOfLine(index) : index + foreign.spelling.length,
        );
      } else if (symbol !== undefined)
        scanner.emit("symbol", lexicon.synonyms.get(symbol) ?? symbol, symbol.length);
      else scanner.refuseCharacter();
    }
  }
  scanner.emit("end", "", 0);
  return scanner.tokens;
}
