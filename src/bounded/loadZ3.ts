// z3's WebAssembly module. It aborts if its memory runs out at a bad moment, so a module can be given up.
import type { Z3_context, Z3_solver, Z3Core } from "z3-solver";
import { OutOfBudget, wasmFailure } from "../runtime/budget.js";

interface Thread {
  onerror: () => void;
  terminate(): unknown;
}

/** What the package exports from its WebAssembly module beyond the typed API. */
export interface Native {
  readonly HEAPU32: Uint32Array;
  readonly PThread: { readonly runningWorkers: Thread[]; readonly unusedWorkers: Thread[] };
  _malloc(bytes: number): number;
  _free(address: number): void;
  _Z3_solver_check_assumptions(
    context: Z3_context,
    solver: Z3_solver,
    count: number,
    address: number,
  ): number;
}

export class Z3Module {
  isDead = false;
  z3!: Z3Core;
  native!: Native;
  private onDeath: (() => void) | undefined;

  static async load(): Promise<Z3Module> {
    const module = new Z3Module();
    try {
      const { init } = await import("z3-solver");
      const { Z3, em } = await init({ onAbort: () => module.discard(), printErr: () => undefined });
      [module.z3, module.native] = [Z3, em as Native];
      return module;
    } catch (error) {
      throw wasmFailure(error, "z3");
    }
  }

  /** A call that has been started on z3's thread. It would never settle if that thread died. */
  watch<T>(call: Promise<T>): Promise<T> {
    for (const thread of this.native.PThread.runningWorkers) thread.onerror = (): void => this.discard();
    return new Promise((resolve, reject) => {
      this.onDeath = (): void => reject(new OutOfBudget("memory"));
      call.then(resolve, reject);
    });
  }

  discard(): void {
    this.isDead = true;
    this.onDeath?.();
    const { runningWorkers = [], unusedWorkers = [] } = (this.native as Native | undefined)?.PThread ?? {};
    for (const thread of [...runningWorkers, ...unusedWorkers]) thread.terminate();
  }
}
