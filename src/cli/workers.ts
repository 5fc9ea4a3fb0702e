// Jobs on worker threads, so that the main thread always hears a signal. Each worker loads this same bundle.
import { parentPort, Worker } from "node:worker_threads";
import type { Loaded } from "../verify/load.js";
import { type Job, type JobEvent, runJob, type Send } from "./job.js";

export function serveJobs(): void {
  const post = (event: JobEvent | "done"): void => parentPort?.postMessage(event);
  parentPort?.on("message", (job: Job) => void runJob(job, post).then(() => post("done")));
}

export class Workers {
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];

  constructor(private readonly signal: AbortSignal) {}

  async run(job: Job, send: Send): Promise<void> {
    const { signal } = this;
    signal.throwIfAborted();
    const worker = this.idle.pop() ?? this.all[this.all.push(new Worker(new URL(import.meta.url))) - 1];
    let abort!: () => void;
    await new Promise<void>((resolve, reject) => {
      signal.addEventListener("abort", (abort = (): void => reject(signal.reason as Error)));
      worker
        .on("error", reject)
        .on("message", (event: JobEvent | "done") => (event === "done" ? resolve() : send(event)));
      worker.postMessage(job);
    }).finally(() => {
      signal.removeEventListener("abort", abort);
      worker.removeAllListeners("message");
    });
    this.idle.push(worker.removeAllListeners("error"));
  }

  /** A worker takes as long to start as a small proof takes. So `prove` starts here, and moves only if a step stalls. */
  async runHereFirst(job: Job, loaded: Loaded, send: Send): Promise<void> {
    const stalled = new AbortController();
    let properties = loaded.properties.map(({ name }) => name);
    let secondsSpent = 0;
    const onStall = (seconds: number): void => stalled.abort(void (secondsSpent = seconds));
    const pass: Send = (event) => {
      properties = properties.filter((name) => name !== event.result?.property);
      send(event);
    };
    const abort = (): void => stalled.abort();
    this.signal.addEventListener("abort", abort);
    try {
      await runJob(job, pass, { loaded, onStall, signal: stalled.signal });
    } catch (error) {
      if (!stalled.signal.aborted) throw error;
      if (properties.length > 0)
        await this.run({ ...job, args: { ...job.args, properties }, secondsSpent }, send);
    } finally {
      this.signal.removeEventListener("abort", abort);
    }
    this.signal.throwIfAborted();
  }

  /** Runs up to `count` jobs at once, and sends their events in the order of the jobs. */
  async runAll(jobs: readonly Job[], count: number, send: Send): Promise<void> {
    const outcomes = jobs.map(() => ({ events: [] as JobEvent[], isDone: false }));
    let [started, shown] = [0, 0];
    const flush = (evenUnfinished = false): void => {
      for (; shown < jobs.length; shown++) {
        for (const event of outcomes[shown].events.splice(0)) send(event);
        if (!outcomes[shown].isDone && !evenUnfinished) return;
      }
    };
    const feed = async (): Promise<void> => {
      while (started < jobs.length) {
        const outcome = outcomes[started];
        await this.run(jobs[started++], (event) =>
          event.progress ? send(event) : flush(void outcome.events.push(event)),
        );
        outcome.isDone = true;
        flush();
      }
    };
    await Promise.all(Array.from({ length: count }, feed)).finally(() => flush(true));
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((worker) => worker.terminate()));
  }
}
