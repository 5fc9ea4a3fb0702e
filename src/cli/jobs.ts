// Several files at once, on worker threads. Each worker loads this same bundle.
import { parentPort, Worker } from "node:worker_threads";
import type { Source } from "../model/readModel.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { load, type Loaded } from "../verify/load.js";
import type { Progress } from "../verify/options.js";
import type { Result } from "../verify/results.js";
import type { Arguments } from "./options.js";
import { decideModel } from "./decideModel.js";
import type { Invocation } from "./invocation.js";

type Message =
  | { readonly progress: Progress }
  | { readonly result: Result }
  | { readonly diagnostics: readonly Diagnostic[] };

export function serveJobs(): void {
  const send = (message: Message): void => parentPort?.postMessage(message);
  parentPort?.on("message", ({ source, args }: { source: Source; args: Arguments }) => {
    const { properties, timeout, memory } = args;
    const options = {
      timeout,
      memory,
      onProgress: (progress: Progress): void => send({ progress }),
      onResult: (result: Result): void => send({ result }),
    };
    void decideModel(load(source, properties).loaded[0], args, options).then(({ diagnostics }) =>
      send({ diagnostics }),
    );
  });
}

/** Hands each model's results to the invocation in the order of the models. */
export async function decideInParallel(
  models: readonly Loaded[],
  invocation: Invocation,
  jobs: number,
): Promise<void> {
  const { signal, onProgress } = invocation.options();
  const outcomes = models.map(() => ({
    results: [] as Result[],
    diagnostics: undefined as readonly Diagnostic[] | undefined,
  }));
  let started = 0;
  let shown = 0;
  const flush = (evenUnfinished = false): void => {
    for (; shown < models.length; shown++) {
      const { results, diagnostics } = outcomes[shown];
      for (const result of results.splice(0)) invocation.add(result);
      if (!diagnostics && !evenUnfinished) return;
      invocation.diagnose(diagnostics ?? []);
    }
  };
  const workers = Array.from(
    { length: Math.min(jobs, models.length) },
    () => new Worker(new URL(import.meta.url)),
  );
  const feed = (worker: Worker): Promise<void> =>
    new Promise((resolve, reject) => {
      let current = 0;
      const next = (): void =>
        started < models.length
          ? worker.postMessage({ source: models[(current = started++)].source, args: invocation.args })
          : resolve();
      signal.addEventListener("abort", () => reject(signal.reason as Error));
      worker.on("error", reject).on("message", (message: Message) => {
        if ("progress" in message) return onProgress(message.progress);
        if ("result" in message) outcomes[current].results.push(message.result);
        else {
          outcomes[current].diagnostics = message.diagnostics;
          next();
        }
        flush();
      });
      next();
    });
  try {
    await Promise.all(workers.map(feed));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
    flush(true);
  }
}
