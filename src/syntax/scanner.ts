// A tokenizer's place in its text.
import type { Diagnostics, Location } from "./diagnostic.js";

export interface Token extends Location {
  readonly kind: "name" | "number" | "symbol" | "string" | "end";
  /** A symbol in its plain spelling; a string without its quotes and comments. */
  readonly text: string;
  readonly startsLine: boolean;
}

export type ErrorSink = Pick<Diagnostics, "error">;

function strayMessage(character: string): string {
  if (character === "\ufffd")
    return "this is not UTF-8 text (Latin-1 or Windows-1252, perhaps); save the file as UTF-8";
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /[!-~]/.test(character) ? `unexpected character '${character}'` : `unexpected character U+${code}`;
}

export class Scanner {
  readonly tokens: Token[] = [];
  index = 0;
  private line: number;
  private column: number;
  private startsLine = true;

  /** `start` is where the text stands in its file. */
  constructor(
    private readonly text: string,
    private readonly diagnostics: ErrorSink,
    start?: Location,
  ) {
    this.line = start?.line ?? 1;
    this.column = start?.column ?? 1;
  }

  advanceTo(end: number): void {
    for (const { text } = this; this.index < end; this.index++) {
      const code = text.charCodeAt(this.index);
      if (code === 10 || (code === 13 && text.charCodeAt(this.index + 1) !== 10)) {
        this.line++;
        this.column = 1;
        this.startsLine = true;
      } else if (code < 0xdc00 || code > 0xdfff) this.column++;
    }
  }

  emit(kind: Token["kind"], text: string, length: number): void {
    const { line, column, startsLine } = this;
    this.tokens.push({ kind, text, line, column, startsLine });
    this.advanceTo(this.index + length);
    this.startsLine = false;
  }

  /** Reports a fault here, and skips to `end`. */
  refuse(message: string, end = this.index): void {
    this.diagnostics.error({ line: this.line, column: this.column }, message);
    this.advanceTo(end);
  }

  refuseCharacter(): void {
    const character = String.fromCodePoint(this.text.codePointAt(this.index) ?? 0);
    this.refuse(strayMessage(character), this.index + character.length);
  }
}
