import { collectGarbage, heapUse } from "./host.js";

/**
 * A computation that pauses now and then, so that others get their turn and a signal can be heard.
 * It yields a promise to wait for it.
 */
export type Task<T> = Generator<Promise<unknown> | void, T, void>;

/** Unwinds a step that has passed the work which its caller allowed. */
class Overrun extends Error {}

/** Thrown from deep inside a computation whose time or memory is gone. */
export class OutOfBudget extends Error {
  constructor(
    readonly reason: "timeout" | "memory",
    /** The fixed limit that was met, if it was one. */
    readonly detail?: string,
  ) {
    super(`out of budget: ${reason}`);
    mayHoldGarbage = true;
  }
}

/** What an abandoned computation built stays on the heap until V8 collects it, and must not count against the next. */
let mayHoldGarbage = false;

const DEFAULT_MEGABYTES = 1024;
const WORK_BETWEEN_LOOKS = 20_000;
const WORK_BETWEEN_PAUSES = 1_000;

/**
 * Counts work in units of about one diagram node. Turns are measured in work, never in time, so the
 * same input takes the same course on every machine; the clock and the heap only ever end a run.
 */
export class Budget {
  work = 0;
  private nextLook = WORK_BETWEEN_LOOKS;
  private nextPause = WORK_BETWEEN_PAUSES;
  private deadline = Infinity;
  private heapAtStart: number | undefined;
  private ceiling = Infinity;

  constructor(
    seconds = Infinity,
    private readonly megabytes = DEFAULT_MEGABYTES,
    /** Called now and then during synchronous work. It may throw to end it. */
    private readonly watch?: () => void,
  ) {
    this.allow(seconds);
  }

  /** Restarts the clock. */
  allow(seconds: number): void {
    this.deadline = Date.now() + seconds * 1000;
  }

  secondsLeft(): number {
    return (this.deadline - Date.now()) / 1000;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work < this.nextLook) return;
    this.nextLook = this.work + WORK_BETWEEN_LOOKS;
    this.look();
    if (this.work > this.ceiling) throw new Overrun();
  }

  /** One step of a task. Nothing if the step takes more than about `limit` work; the task is then dead. */
  step<T>(task: Task<T>, limit: number): ReturnType<Task<T>["next"]> | undefined {
    const outer = this.ceiling;
    this.ceiling = Math.min(outer, this.work + limit);
    try {
      return task.next();
    } catch (error) {
      if (error instanceof Overrun && this.work <= outer) return undefined;
      throw error;
    } finally {
      this.ceiling = outer;
    }
  }

  /** Spends `work`, and tells a task whether it should yield now. */
  due(work = 1): boolean {
    this.spend(work);
    if (this.work < this.nextPause) return false;
    this.nextPause = this.work + WORK_BETWEEN_PAUSES;
    return true;
  }

  /** Timers do not fire during synchronous work, so the work itself has to look. */
  look(): void {
    this.watch?.();
    if (Date.now() > this.deadline) throw new OutOfBudget("timeout");
    if (mayHoldGarbage && this.isHeapFull()) {
      mayHoldGarbage = false;
      collectGarbage();
    }
    if (this.isHeapFull()) throw new OutOfBudget("memory");
  }

  private isHeapFull(): boolean {
    const heap = heapUse();
    if (!heap) return false;
    const used = heap.used + heap.external;
    this.heapAtStart = Math.min(this.heapAtStart ?? used, used);
    // Node's own limit includes the young generation, and a growing table needs room for its copy.
    return (
      heap.used > 0.6 * (heap.limit - 48 * 2 ** 20) || used - this.heapAtStart > this.megabytes * 2 ** 20
    );
  }
}

/** Why a computation gave up. A full stack or an overfull table counts as memory; other errors are faults. */
export function exhaustion(error: unknown): "timeout" | "memory" {
  if (error instanceof OutOfBudget) return error.reason;
  if (/^RangeError: .*(maximum|allocation failed)/i.test(String(error))) return "memory";
  throw error;
}

/** The same, with the limit that was met. */
export function giveUp(error: unknown): {
  verdict: "unknown";
  reason: "timeout" | "memory";
  detail?: string;
} {
  const detail = error instanceof OutOfBudget ? error.detail : undefined;
  return { verdict: "unknown", reason: exhaustion(error), ...(detail !== undefined && { detail }) };
}

/** WebAssembly reserves gigabytes of addresses that it never uses, which a limit on virtual memory forbids. */
export function wasmFailure(error: unknown, program: string): unknown {
  if (!/WebAssembly.*(allocate|out of memory)/is.test(String(error))) return error;
  return new OutOfBudget(
    "memory",
    `${program} cannot start under this limit on virtual memory; raise ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler`,
  );
}
