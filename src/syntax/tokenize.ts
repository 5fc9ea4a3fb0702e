import type { Diagnostics, Location } from "./diagnostic.js";
import { LIMITS } from "./limits.js";

export interface Token extends Location {
  readonly kind: "name" | "number" | "symbol" | "string" | "end";
  /** A symbol in its plain spelling; a string without its quotes and comments. */
  readonly text: string;
  readonly startsLine: boolean;
}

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

function strayMessage(character: string): string {
  if (character === "\ufffd")
    return "this is not UTF-8 text (Latin-1 or Windows-1252, perhaps); save the file as UTF-8";
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[!-~]/.test(character) ? `unexpected character '${character}'` : `unexpected character U+${code}`;
}

export type ErrorSink = Pick<Diagnostics, "error">;

/** The last token is always `end`. `start` is where the text stands in its file. */
export function tokenize(text: string, lexicon: Lexicon, diagnostics: ErrorSink, start?: Location): Token[] {
  const tokens: Token[] = [];
  let index = 0;
  let line = start?.line ?? 1;
  let column = start?.column ?? 1;
  let startsLine = true;

  const advanceTo = (end: number): void => {
    for (; index < end; index++) {
      const code = text.charCodeAt(index);
      if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10)) {
        line++;
        column = 1;
        startsLine = true;
      } else if (code < 0xdc00 || code > 0xdfff) column++;
    }
  };
  const emit = (kind: Token["kind"], spelling: string, length: number): void => {
    tokens.push({ kind, text: spelling, line, column, startsLine });
    advanceTo(index + length);
    startsLine = false;
  };
  const refuse = (message: string, end: number): void => {
    diagnostics.error({ line, column }, message);
    advanceTo(end);
  };
  const endOfLine = (from: number): number => {
    while (from < text.length && text[from] !== "\n" && text[from] !== "\r") from++;
    return from;
  };
  const readWord = (word: string): void => {
    const isNumber = /^\d+$/.test(word);
    const at = { line, column };
    if (isNumber && Number(word) > LIMITS.number)
      diagnostics.error(at, `this number is too large: the limit is ${LIMITS.number}`);
    else if (!isNumber && /^\d/.test(word)) diagnostics.error(at, "a name cannot start with a digit");
    else if (word.length > LIMITS.nameLength)
      diagnostics.error(at, `this name is too long: the limit is ${LIMITS.nameLength} characters`);
    emit(isNumber ? "number" : "name", word.normalize(), word.length);
  };
  const readString = (): void => {
    let body = "";
    let end = index + 1;
    while (end < text.length && text[end] !== '"') {
      if (text.startsWith(lexicon.lineComment, end)) end = endOfLine(end);
      else body += text[end++];
    }
    if (end < text.length) emit("string", body, end + 1 - index);
    else refuse('this text has no closing "', end);
  };

  while (index < text.length) {
    if (text[index] === " " || BLANK.test(text[index])) advanceTo(index + 1);
    else if (text.startsWith(lexicon.lineComment, index)) advanceTo(endOfLine(index));
    else if (lexicon.blockComments && text.startsWith("/*", index)) {
      const close = text.indexOf("*/", index + 2);
      if (close < 0) refuse("this comment has no closing */", text.length);
      else advanceTo(close + 2);
    } else if (lexicon.strings && text[index] === '"') readString();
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
        refuse(
          `unexpected '${foreign.spelling}': ${foreign.advice}`,
          isComment ? endOfLine(index) : index + foreign.spelling.length,
        );
      } else if (symbol !== undefined) emit("symbol", lexicon.synonyms.get(symbol) ?? symbol, symbol.length);
      else {
        const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
        refuse(strayMessage(character), index + character.length);
      }
    }
  }
  emit("end", "", 0);
  return tokens;
}
