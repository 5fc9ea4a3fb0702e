// Graphviz runs on a thread of its own: its layout can take hours, and nothing else could end it.
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { wasmFailure } from "../runtime/budget.js";
import type { Driver } from "../runtime/driver.js";

const PROGRAM = `const { parentPort, workerData } = require("node:worker_threads");
const loading = require(workerData).instance();
parentPort.on("message", async (dot) => parentPort.postMessage((await loading).renderString(dot, { format: "svg" })));`;

export type Draw = (dot: string) => Promise<string>;

/** Runs `work` with a function from DOT to SVG, which throws once the driver's limits are met. */
export async function withGraphviz<T>(driver: Driver, work: (draw: Draw) => Promise<T>): Promise<T> {
  let worker: Worker | undefined;
  let ended: Promise<never>;
  const draw: Draw = (dot) => {
    if (!worker) {
      const workerData = createRequire(import.meta.url).resolve("@viz-js/viz");
      const started = (worker = new Worker(PROGRAM, { eval: true, workerData, execArgv: [], stderr: true }));
      ended = new Promise((_, reject) =>
        started
          .on("error", (error) => reject(wasmFailure(error, "Graphviz")))
          .on("exit", () => reject(new Error("Graphviz ended"))),
      );
    }
    driver.budget.look();
    const drawn = new Promise<string>((resolve) => worker?.once("message", resolve).postMessage(dot));
    return driver.supervise(Promise.race([drawn, ended]), () => void worker?.terminate());
  };
  try {
    return await work(draw);
  } finally {
    await worker?.terminate();
  }
}
