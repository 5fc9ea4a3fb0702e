// Weighted fair queueing (Demers, Keshav and Shenker 1989), with work in the place of time, so that the
// same input takes the same course on every machine. A turn costs one pass over the entries.
import { type Budget, exhaustion, type Task } from "./budget.js";

export interface Share {
  /** Its share of the work, relative to the others. */
  readonly weight: number;
  /** Its weight in a long search, where what mostly wins early says little. By default the same. */
  readonly lateWeight?: number;
  /** How much work an entry of weight 1 does before this one starts. */
  readonly delay: number;
}

/** A search that ends with an answer, or with nothing when it has no more to try. */
export interface Entry<T> extends Share {
  start(): Task<T | undefined>;
}

interface Running<T, E> {
  readonly entry: E;
  task?: Task<T | undefined>;
  clock: number;
  longestStep: number;
}

/** A longer step is cut off, and its search starts again with a higher limit once the others have caught up. */
const FIRST_LONGEST_STEP = 1_000_000;

/** The work of an entry of weight 1 after which a search is long. */
const LATE = 200_000;

export class Scheduler<T, E extends Entry<T> = Entry<T>> {
  /** An entry that runs out of memory is dropped, and the others go on. */
  starved: { readonly entry: E; readonly error: unknown }[] = [];
  private running: Running<T, E>[];

  constructor(
    private readonly budget: Budget,
    entries: readonly E[],
  ) {
    this.running = entries.map((entry) => ({ entry, clock: entry.delay, longestStep: FIRST_LONGEST_STEP }));
  }

  has(test: (entry: E) => boolean): boolean {
    return this.running.some(({ entry }) => test(entry));
  }

  drop(test: (entry: E) => boolean): void {
    this.running = this.running.filter(({ entry }) => !test(entry));
  }

  /** Gives turns until an entry answers, none is left, or `goesOn` is false. It may be called again. */
  *run(goesOn: () => boolean): Task<T | undefined> {
    const { budget } = this;
    while (this.running.length > 0 && goesOn()) {
      const next = this.running.reduce((a, b) => (b.clock < a.clock ? b : a));
      const before = budget.work;
      let step: ReturnType<Task<T | undefined>["next"]> | undefined;
      try {
        step = budget.step(
          (next.task ??= next.entry.start()),
          this.running.length > 1 ? next.longestStep : Infinity,
        );
      } catch (error) {
        if (exhaustion(error) === "timeout") throw error;
        this.starved.push({ entry: next.entry, error });
        step = { done: true, value: undefined };
      }
      if (!step) [next.task, next.longestStep] = [undefined, 4 * next.longestStep];
      else if (step.done) this.drop((entry) => entry === next.entry);
      if (step?.done && step.value !== undefined) return step.value;
      yield step?.done ? undefined : step?.value;
      const { weight, lateWeight = weight } = next.entry;
      const work = 1 + budget.work - before;
      const early = Math.min(work, Math.max(0, LATE - next.clock) * weight);
      next.clock += early / weight + (work - early) / lateWeight;
    }
    return undefined;
  }
}
