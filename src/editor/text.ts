// A model's text as an editor counts it: from 0, in UTF-16 units. Our own places count code points from 1.
import type { Location } from "../syntax/diagnostic.js";

export interface TextPosition {
  readonly line: number;
  readonly character: number;
}

export interface TextRange {
  readonly start: TextPosition;
  readonly end: TextPosition;
}

/** A name with its indices, a number, or a run of operator signs. */
const PIECE = /^(?:[\p{L}\p{M}\p{N}_]+(?:\[[^[\]]*\])?|[-+*/:=<>!&|.]+|.?)/u;
const WORD = /^[\p{L}\p{M}\p{N}_]*/u;

export class EditorText {
  readonly lines: readonly string[];

  constructor(readonly text: string) {
    this.lines = text.split(/\r\n|\r|\n/);
  }

  positionOf({ line, column }: Location): TextPosition {
    const text = this.lines[line - 1] ?? "";
    // The readers do not count a byte order mark.
    const skipped = line === 1 && text.startsWith("\ufeff") ? 1 : 0;
    return { line: line - 1, character: [...text].slice(0, column - 1 + skipped).join("").length };
  }

  private matching(at: Location, pattern: RegExp): TextRange {
    const start = this.positionOf(at);
    const [{ length }] = pattern.exec((this.lines[start.line] ?? "").slice(start.character)) ?? [""];
    return { start, end: { line: start.line, character: start.character + length } };
  }

  wordAt(at: Location): TextRange {
    return this.matching(at, WORD);
  }

  /** What a diagnostic is about. One without a place gets the start of the text. */
  rangeOf({ line = 1, column = 1 }: Partial<Location>): TextRange {
    return this.matching({ line, column }, PIECE);
  }

  before({ line, character }: TextPosition): string {
    return [...this.lines.slice(0, line), (this.lines[line] ?? "").slice(0, character)].join("\n");
  }

  /** The `//` lines just above, or else the comment at the end of the line. */
  commentOn({ line }: Location): string {
    const above: string[] = [];
    for (let at = line - 2; this.lines[at]?.trimStart().startsWith("//"); at--)
      above.unshift(this.lines[at].replace(/^\s*\/\/\s?/, ""));
    return above.join("\n") || (/\/\/\s?(.*)/.exec(this.lines[line - 1])?.[1] ?? "");
  }
}

export const contains = ({ start, end }: TextRange, { line, character }: TextPosition): boolean =>
  line === start.line && start.character <= character && character <= end.character;
