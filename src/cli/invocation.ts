import type { Report, Result } from "../explain/results.js";
import type { Source } from "../model/readModel.js";
import { printable } from "../report/diagnostics.js";
import type { TestCase } from "../report/junit.js";
import { formatResult } from "../report/text.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { exitCode } from "../verify/exitCode.js";
import { readInput } from "../verify/load.js";
import { usageError } from "../verify/options.js";
import { writeOutput } from "./files.js";
import type { JobEvent } from "./job.js";
import type { Arguments } from "./options.js";
import type { Terminal } from "./terminal.js";
import { Workers } from "./workers.js";

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** One run of a command: it prints results as they come, and keeps them for the files and the JSON at the end. */
export class Invocation {
  readonly results: Result[] = [];
  readonly diagnostics: Diagnostic[] = [];
  fields: JobEvent["fields"];
  private readonly interruption = new AbortController();
  readonly signal: AbortSignal = this.interruption.signal;
  private signalCode: number | undefined;
  private heading: string | undefined;
  private hasReadInput = false;

  constructor(
    readonly args: Arguments,
    readonly terminal: Terminal,
  ) {}

  /** The file, or for `-` standard input. */
  readonly sourceOf = (path: string, limit: number = LIMITS.fileBytes): Source | Diagnostic => {
    const source =
      path !== "-"
        ? readInput(path, limit)
        : this.hasReadInput
          ? usageError("standard input can be read only once")
          : readInput("<stdin>", limit, 0);
    this.hasReadInput ||= path === "-";
    return source;
  };

  /** The same, or nothing after a diagnostic. */
  read(path: string, limit?: number): Source | undefined {
    const source = this.sourceOf(path, limit);
    if (!("severity" in source)) return source;
    this.diagnose([source]);
    return undefined;
  }

  /** Prints, unless standard output is kept for JSON. */
  say(text: string): void {
    if (!this.args.json) this.terminal.out(text);
  }

  readonly receive = ({ progress, result, diagnostics, fields }: JobEvent): void => {
    if (progress) this.terminal.progress(progress);
    if (diagnostics) this.diagnose(diagnostics);
    this.fields = fields ?? this.fields;
    if (!result) return;
    this.results.push(result);
    if (this.args.json) return;
    if (this.heading !== result.file) this.say(`${printable((this.heading = result.file))}\n`);
    this.say(formatResult(result, this.terminal.paint, this.args.explain));
  };

  diagnose(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics.push(...diagnostics);
    this.terminal.diagnose(diagnostics);
  }

  /** Runs `work` until it ends or a signal comes. A second signal ends the process at once. */
  async interruptibly(work: (workers: Workers) => Promise<void>): Promise<void> {
    const names = Object.keys(EXIT_CODES);
    const interrupt = (name: keyof typeof EXIT_CODES): void => {
      this.signalCode ??= EXIT_CODES[name];
      this.terminal.err("paratrap: interrupted; the results so far stand\n");
      this.interruption.abort();
    };
    for (const name of names) process.once(name, interrupt);
    const workers = new Workers(this.signal);
    try {
      await work(workers);
    } catch (error) {
      if (!this.signal.aborted) throw error;
    } finally {
      await workers.close();
      for (const name of names) process.off(name, interrupt);
    }
  }

  save(path: string, text: string): void {
    this.diagnose(writeOutput(path, text));
  }

  /** Writes the JUnit file and the JSON, and sets the exit code. */
  async finish(extra: object = {}, moreCases: readonly TestCase[] = []): Promise<void> {
    const { args, diagnostics, results } = this;
    const interrupted = this.signal.aborted;
    if (args.junit !== undefined) {
      const { caseOfResult, toJunit } = await import("../report/junit.js");
      const unfinished: Diagnostic[] = interrupted ? [{ severity: "error", message: "interrupted" }] : [];
      const cases = [...(args.command === "crosscheck" ? [] : results.map(caseOfResult)), ...moreCases];
      this.save(args.junit, toJunit(`paratrap ${args.command}`, cases, [...diagnostics, ...unfinished]));
    }
    const report: Report = {
      schema: 1,
      diagnostics,
      results,
      ...this.fields,
      ...extra,
      ...(interrupted && { interrupted }),
    };
    this.terminal.clear();
    if (args.json) this.terminal.out(`${JSON.stringify(report, null, 2)}\n`);
    const isIncomplete = args.command === "export" && this.fields?.omitted !== undefined;
    const code = exitCode(report) || (isIncomplete ? 3 : 0);
    process.exitCode = code === 4 ? code : (this.signalCode ?? code);
  }
}
