import { Budget, type Task } from "./budget.js";
import { yieldToHost } from "./host.js";
import { DEFAULT_TIMEOUT, type Options } from "./options.js";

const MILLISECONDS_BETWEEN_PAUSES = 50;
const MILLISECONDS_OF_A_STALL = 600;

/** When this thread last yielded to the host, under any driver. */
let paused = performance.now();

/** What only the command needs. */
export interface Supervision {
  /** Called when one step has kept the thread from hearing signals for long. It may abort the signal. */
  readonly onStall?: (secondsSpent: number) => void;
  /** Counted against the first piece of work. */
  readonly secondsSpent?: number;
}

/** Runs tasks under the caller's limits, and yields to the host so that an abort can arrive. */
export class Driver {
  readonly budget: Budget;
  phase = (): string => "starting";
  property: string | undefined;
  private started = performance.now();

  private spent: number;

  constructor(
    readonly file: string,
    private readonly options: Omit<Options<never>, "onResult"> & Supervision,
  ) {
    this.spent = options.secondsSpent ?? 0;
    this.budget = new Budget(options.timeout ?? DEFAULT_TIMEOUT, options.memory, () => {
      if (performance.now() - paused > MILLISECONDS_OF_A_STALL) options.onStall?.(this.seconds());
      options.signal?.throwIfAborted();
    });
  }

  /** Starts the clock for the next piece of work. */
  begin(phase: string, property?: string): void {
    this.property = property;
    this.phase = (): string => phase;
    this.started = performance.now() - 1000 * this.spent;
    this.budget.allow((this.options.timeout ?? DEFAULT_TIMEOUT) - this.spent);
    this.spent = 0;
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

  /** Waits for the work of other callers. That time is not counted, and an abort ends the wait. */
  async waitFor(others: Promise<unknown>): Promise<void> {
    const { signal } = this.options;
    const [before, left] = [performance.now(), this.budget.secondsLeft()];
    signal?.throwIfAborted();
    await new Promise<void>((resolve) => {
      const end = (): void => resolve(signal?.removeEventListener("abort", end));
      signal?.addEventListener("abort", end);
      void others.then(end);
    });
    paused = performance.now();
    this.started += paused - before;
    this.budget.allow(left);
    signal?.throwIfAborted();
  }

  private isPauseDue(): boolean {
    return performance.now() - paused >= MILLISECONDS_BETWEEN_PAUSES;
  }

  /** Throws if the work must end. */
  async pause(): Promise<void> {
    if (!this.isPauseDue()) return;
    await this.waitFor(yieldToHost());
    this.report();
    this.budget.look();
  }

  /** The result of work on another thread. Once a limit is met, `stop` is called until that work ends. */
  async supervise<T>(work: Promise<T>, stop: () => void): Promise<T> {
    let ending: { error: unknown } | undefined;
    const poll = setInterval(() => {
      if (ending) stop();
      else this.pause().catch((error: unknown) => (ending = { error }));
    }, MILLISECONDS_BETWEEN_PAUSES / 2);
    await Promise.allSettled([work]);
    clearInterval(poll);
    if (ending) throw ending.error;
    return work;
  }

  async run<T>(task: Task<T>): Promise<T> {
    for (let step = task.next(); ;) {
      if (step.done) return step.value;
      // A limit that is met during a pause goes to the task, which may still have something to say.
      const waiting = step.value ?? (this.isPauseDue() ? this.pause() : undefined);
      step = waiting
        ? await waiting.then(
            () => task.next(),
            (error: unknown) => task.throw(error),
          )
        : task.next();
    }
  }

  throwIfAborted(): void {
    this.options.signal?.throwIfAborted();
  }
}
