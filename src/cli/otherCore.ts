// The thread on which a hard property's second search runs. It loads this same bundle.
import type { Source } from "../model/readModel.js";
import { Budget } from "../runtime/budget.js";
import { TUNING } from "../runtime/tuning.js";
import { load } from "../verify/load.js";
import { type OtherCore, type SearchState, searchViolations } from "../verify/secondSearch.js";
import type { Arguments } from "./options.js";

import { parentPort, Worker } from "node:worker_threads";

export interface SearchJob {
  readonly source: Source;
  readonly property: string;
  readonly memory?: number;
}

const WORK_BETWEEN_MESSAGES = 20_000;

export function otherCoreFor(source: Source, { jobs = 1, memory }: Arguments): OtherCore {
  return (property, hear) => {
    if (process.getBuiltinModule("node:os").availableParallelism() <= jobs) return undefined;
    const workerData: SearchJob = { source, property, memory };
    const worker = new Worker(new URL(import.meta.url), { workerData });
    worker.on("message", hear).on("error", () => hear({ work: 0, hasEnded: true }));
    return () => void worker.terminate();
  };
}

export function serveSearch({ source, property, memory }: SearchJob): void {
  const [{ model, properties }] = load(source, [property]).loaded;
  const budget = new Budget(Infinity, Math.min(memory ?? Infinity, TUNING.secondSearchMegabytes));
  let told = 0;
  for (const state of searchViolations(model, properties[0], budget))
    if (state.hasEnded || state.work > told + WORK_BETWEEN_MESSAGES) {
      told = state.work;
      parentPort?.postMessage(state satisfies SearchState);
    }
}
