import { styleText } from "node:util";
import { formatDiagnostic, printable } from "../report/diagnostics.js";
import { type Paint, PLAIN } from "../report/text.js";
import type { Progress } from "../runtime/options.js";
import type { Diagnostic } from "../syntax/diagnostic.js";

const COLOURS = { good: "green", bad: "red", open: "yellow" } as const;
const QUIET_MILLISECONDS = 1000;

const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== "dumb";

/** The process's two streams. A progress line appears only on a terminal, and only after a second. */
export class Terminal {
  readonly paint: Paint =
    isTerminal(process.stdout) && !process.env.NO_COLOR
      ? (tone, text): string => styleText(COLOURS[tone], text)
      : PLAIN;
  private hasProgressLine = false;
  private lastProgress = 0;

  constructor() {
    // A reader that has left wants no more, and the exit code should still tell the verdict.
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      this.err(`paratrap: error: cannot write the output: ${error.message}\n`);
      process.on("exit", () => (process.exitCode = 2));
    });
  }

  clear(): void {
    if (this.hasProgressLine) process.stderr.write("\r\x1b[K");
    this.hasProgressLine = false;
  }

  out(text: string): void {
    this.clear();
    if (process.stdout.writable) process.stdout.write(text);
  }

  err(text: string): void {
    this.clear();
    if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => undefined);
    process.stderr.write(text);
  }

  diagnose(diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length > 0)
      this.err(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join(""));
  }

  status(text: string): void {
    const now = performance.now();
    if (now < QUIET_MILLISECONDS || now - this.lastProgress < 100 || !isTerminal(process.stderr)) return;
    this.lastProgress = now;
    process.stderr.write(
      `\r\x1b[K${printable(`${(now / 1000).toFixed(0)} s  ${text}`).slice(0, (process.stderr.columns || 80) - 1)}`,
    );
    this.hasProgressLine = true;
  }

  readonly progress = ({ file, property, phase }: Progress): void =>
    this.status(`${property ?? file}: ${phase}`);
}
