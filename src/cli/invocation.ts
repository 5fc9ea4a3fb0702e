import { printable } from "../report/diagnostics.js";
import type { TestCase } from "../report/junit.js";
import { formatResult } from "../report/text.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Options } from "../verify/options.js";
import { exitCode, type Report, type Result } from "../verify/results.js";
import type { Arguments } from "./options.js";
import { writeOutput } from "./files.js";
import type { Terminal } from "./terminal.js";

const INTERRUPTED = 130;

/** One run of a command: it prints results as they come, and keeps them for the files and the JSON at the end. */
export class Invocation {
  readonly results: Result[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly interruption = new AbortController();
  private heading: string | undefined;

  constructor(
    readonly args: Arguments,
    readonly terminal: Terminal,
  ) {}

  /** The options that every command of the library takes. */
  options(): Required<Pick<Options<Result>, "signal" | "onProgress" | "onResult">> & Options<Result> {
    const { properties, timeout, memory } = this.args;
    return {
      properties,
      timeout,
      memory,
      signal: this.interruption.signal,
      onProgress: this.terminal.progress,
      onResult: (result) => this.add(result),
    };
  }

  /** Prints, unless standard output is kept for JSON. */
  say(text: string): void {
    if (!this.args.json) this.terminal.out(text);
  }

  add(result: Result): void {
    this.results.push(result);
    if (this.args.json) return;
    if (this.heading !== result.file) this.say(`${printable((this.heading = result.file))}\n`);
    this.say(formatResult(result, this.terminal.paint, this.args.explain));
  }

  diagnose(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics.push(...diagnostics);
    this.terminal.diagnose(diagnostics);
  }

  /** The result of `work`, or nothing after Ctrl-C. A second Ctrl-C ends the process at once. */
  async interruptibly<T>(work: () => Promise<T>): Promise<T | undefined> {
    const interrupt = (): void => this.interruption.abort();
    process.once("SIGINT", interrupt);
    try {
      return await work();
    } catch (error) {
      if (!this.interruption.signal.aborted) throw error;
      this.terminal.err("paratrap: interrupted; the results so far stand\n");
      return undefined;
    } finally {
      process.off("SIGINT", interrupt);
    }
  }

  save(path: string, text: string): void {
    this.diagnose(writeOutput(path, text));
  }

  /** Writes the JUnit file and the JSON, and sets the exit code. */
  async finish(extra: object = {}, cases?: readonly TestCase[]): Promise<void> {
    const { args, diagnostics, results } = this;
    const interrupted = this.interruption.signal.aborted;
    if (args.junit !== undefined) {
      const { caseOfResult, toJunit } = await import("../report/junit.js");
      const unfinished: Diagnostic[] = interrupted ? [{ severity: "error", message: "interrupted" }] : [];
      this.save(
        args.junit,
        toJunit(`paratrap ${args.command}`, cases ?? results.map(caseOfResult), [
          ...diagnostics,
          ...unfinished,
        ]),
      );
    }
    const report: Report = {
      schema: 1,
      diagnostics,
      results,
      ...extra,
      ...(interrupted && { interrupted }),
    };
    this.terminal.clear();
    if (args.json) this.terminal.out(`${JSON.stringify(report, null, 2)}\n`);
    process.exitCode = interrupted && exitCode(report) !== 4 ? INTERRUPTED : exitCode(report);
  }
}
