import { Budget, type Task } from "../automata/budget.js";
import type { Limits } from "../bounded/z3.js";
import { Disagreement } from "../instance/replay.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { DEFAULT_TIMEOUT, type Options } from "./options.js";

const MILLISECONDS_BETWEEN_BREATHS = 50;

/** Runs tasks under the caller's limits, and lets the event loop breathe so that an abort can arrive. */
export class Driver implements Limits {
  readonly budget: Budget;
  phase = (): string => "starting";
  private property: string | undefined;
  private started = performance.now();
  private breathed = Date.now();

  constructor(
    private readonly file: string,
    private readonly options: Omit<Options<never>, "onResult">,
  ) {
    this.budget = new Budget(options.timeout ?? DEFAULT_TIMEOUT, options.memory);
  }

  /** Starts the clock for the next piece of work. */
  begin(phase: string, property?: string): void {
    this.property = property;
    this.phase = (): string => phase;
    this.started = performance.now();
    this.budget.allow(this.options.timeout ?? DEFAULT_TIMEOUT);
    this.report();
  }

  /** Since `begin`. */
  seconds(): number {
    return Math.round(performance.now() - this.started) / 1000;
  }

  private report(): void {
    this.options.signal?.throwIfAborted();
    this.options.onProgress?.({
      file: this.file,
      property: this.property,
      phase: this.phase(),
      seconds: this.seconds(),
    });
  }

  private isOutOfBreath(): boolean {
    return Date.now() - this.breathed >= MILLISECONDS_BETWEEN_BREATHS;
  }

  readonly pause = async (): Promise<void> => {
    if (!this.isOutOfBreath()) return;
    await new Promise((resolve) => setImmediate(resolve));
    this.breathed = Date.now();
    this.report();
    this.budget.look();
  };

  async run<T>(task: Task<T>): Promise<T> {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      if (this.isOutOfBreath()) await this.pause();
    }
  }

  /** The diagnostic for an error that no budget explains. An abort is passed on. */
  fault(error: unknown): Diagnostic {
    this.options.signal?.throwIfAborted();
    const what = error instanceof Disagreement ? "the engines disagree" : "internal fault";
    const subject = this.property === undefined ? "" : ` on '${this.property}'`;
    const message = `${what}${subject}: ${error instanceof Error ? error.message : String(error)}. Please report this, with the model.`;
    return { severity: "error", file: this.file, message, internal: true };
  }
}
