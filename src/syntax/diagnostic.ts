import { distance } from "fastest-levenshtein";

/** Both count from 1. Columns count code points. */
export interface Location {
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Missing where the fault is in no file, as with a bad option. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  /** The text of that line, cut to a readable length, and the index of the column in it. */
  readonly excerpt?: { readonly text: string; readonly offset: number };
  /** A second place that belongs to the fault, such as an earlier declaration. */
  readonly related?: Diagnostic;
  /** Set when the fault is ours and not the input's: the engines disagree, or one has failed. */
  readonly internal?: true;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

const MAX_ERRORS = 50;
const EXCERPT_REACH = 70;

/** Collects the diagnostics of one file. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];
  private errors = 0;
  private lines: string[] | undefined;

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {}

  hasErrors(): boolean {
    return hasErrors(this.list);
  }

  isFull(): boolean {
    return this.errors > MAX_ERRORS;
  }

  error(at: Location, message: string, earlier?: Location): void {
    const isAgain = (other: Diagnostic): boolean =>
      other.line === at.line && other.column === at.column && other.message === message;
    if (this.isFull() || this.list.some(isAgain)) return;
    if (this.errors++ === MAX_ERRORS) message = `more than ${MAX_ERRORS} errors; the rest are not shown`;
    const related = earlier && this.locate("error", earlier, "first declared here");
    this.list.push({ ...this.locate("error", at, message), ...(related && { related }) });
  }

  warn(at: Location, message: string): void {
    this.list.push(this.locate("warning", at, message));
  }

  locate(severity: Diagnostic["severity"], { line, column }: Location, message: string): Diagnostic {
    const whole = (this.lines ??= this.text.split(/\r\n|\r|\n/))[line - 1] ?? "";
    const characters = /[\ud800-\udbff]/.test(whole) ? [...whole] : whole;
    const start = Math.max(0, column - 1 - EXCERPT_REACH);
    const text = [...characters.slice(start, column + EXCERPT_REACH)].join("");
    return {
      severity,
      file: this.file,
      line,
      column,
      message,
      excerpt: { text, offset: column - 1 - start },
    };
  }
}

/** `; did you mean 'x'?` for the nearest candidate, or nothing if none is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = word.length <= 2 ? 1 : word.length <= 5 ? 2 : 3;
  const sorted = (text: string): string => [...text].sort().join("");
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > 2) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    // Two swapped letters are one slip of the hand.
    const slips = edits === 2 && sorted(word) === sorted(candidate) ? 1 : edits;
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best === undefined ? "" : `; did you mean '${best}'?`;
}
