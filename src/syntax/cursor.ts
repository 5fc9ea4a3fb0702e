import { type Location, suggestion } from "./diagnostic.js";
import { LIMITS } from "./limits.js";
import type { ErrorSink, Token } from "./scanner.js";
import type { Lexicon } from "./tokenize.js";

export interface Name extends Location {
  readonly text: string;
}

/** Unwinds to the parser's next point of recovery. The fault has been reported. */
class Abandon extends Error {}

/** A parser's place in its tokens. */
export class Cursor {
  index = 0;
  private depth = 0;
  /** Keywords that the text uses as names; each is reported once. */
  readonly misused = new Set<string>();

  constructor(
    private readonly tokens: readonly Token[],
    readonly diagnostics: ErrorSink,
    private readonly reserved: ReadonlySet<string> = new Set(),
    private readonly adviceOn?: Lexicon["adviceOn"],
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== "string";
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string): Token {
    return this.sees(text) ? this.next() : this.expected(`'${text}'`, [text]);
  }

  oneOf<T extends string>(choices: readonly T[], what: string): T {
    return choices.find((choice) => this.accept(choice)) ?? this.expected(what, choices);
  }

  expected(what: string, spellings: readonly string[] = []): never {
    const token = this.peek();
    const found =
      token.kind === "end"
        ? "the end of the text"
        : token.kind === "string"
          ? "quoted text"
          : `'${token.text}'`;
    const advice = this.adviceOn?.(token.text)?.advice;
    const near = token.kind === "name" ? suggestion(token.text, spellings) : "";
    const hint = near || (advice === undefined ? "" : `; ${advice}`);
    return this.fail(token, `expected ${what}, found ${found}${hint}`);
  }

  fail(at: Location, message: string): never {
    this.diagnostics.error(at, message);
    throw new Abandon();
  }

  name(what: string): Name {
    const token = this.peek();
    if (token.kind !== "name") return this.expected(what);
    if (this.reserved.has(token.text) && !this.misused.has(token.text)) {
      // A keyword that opens a line and is followed by a name starts the next declaration.
      if (token.startsLine && this.peek(1).kind === "name" && !this.sees("is", 1)) return this.expected(what);
      this.misused.add(token.text);
      this.diagnostics.error(token, `'${token.text}' is a reserved word and cannot be a name`);
    }
    return this.next();
  }

  number(): number {
    return this.peek().kind === "number" ? Number(this.next().text) : this.expected("a number");
  }

  list<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  /** Reads something that lies `levels` deeper. */
  nested<T>(read: () => T, levels = 1): T {
    if (this.depth + levels > LIMITS.nesting)
      this.fail(this.peek(), `this is nested too deeply: the limit is ${LIMITS.nesting} levels`);
    this.depth += levels;
    try {
      return read();
    } finally {
      this.depth -= levels;
    }
  }

  /** The result of `read`, or nothing if it has reported a fault and given up. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof Abandon) return undefined;
      throw error;
    }
  }

  /** Reads items to the end of the text. After a fault it goes on where the next item starts. */
  items<T>(read: () => T, startsItem: () => boolean): T[] {
    const items: T[] = [];
    while (this.peek().kind !== "end") {
      const start = this.index;
      const item = this.attempt(read);
      if (item !== undefined) items.push(item);
      else while (this.peek().kind !== "end" && (this.index === start || !startsItem())) this.next();
    }
    return items;
  }
}
