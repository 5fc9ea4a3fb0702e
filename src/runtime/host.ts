// All that is asked of the host. In a browser there are no Node modules: the heap is then not watched, and
// there are no files.
import type * as Fs from "node:fs";
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";

function nodeModule<T>(name: string): T | undefined {
  return (globalThis.process as NodeJS.Process | undefined)?.getBuiltinModule?.(name) as T | undefined;
}

let v8: typeof V8 | undefined;

/** In bytes. `external` is what typed arrays hold. */
export function heapUse(): { used: number; external: number; limit: number } | undefined {
  const heap = (v8 ??= nodeModule("node:v8"))?.getHeapStatistics();
  return heap && { used: heap.used_heap_size, external: heap.external_memory, limit: heap.heap_size_limit };
}

/**
 * Node 20 optimizes a function so early that a short proof spends a quarter of its time on compilation that
 * comes too late. Other releases have no such flag. It holds for the whole process, so the library leaves it alone.
 */
export function optimizeLater(): void {
  if (process.versions.v8.startsWith("11.3."))
    (v8 ??= nodeModule("node:v8"))?.setFlagsFromString("--interrupt-budget=1000000");
}

export function collectGarbage(): void {
  v8?.setFlagsFromString("--expose-gc");
  (nodeModule<typeof Vm>("node:vm")?.runInNewContext("gc") as (() => void) | undefined)?.();
}

/** Lets the host handle what has come in: a signal, a message, a timer. */
export function yieldToHost(): Promise<void> {
  return new Promise((resolve) =>
    typeof setImmediate === "function" ? setImmediate(resolve) : setTimeout(resolve),
  );
}

/** A descriptor that somebody has made non-blocking may have nothing for us yet. */
function readPatiently(fs: typeof Fs, handle: number, piece: Uint8Array): number {
  for (;;)
    try {
      return fs.readSync(handle, piece);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
}

/** A file's bytes, or nothing if they pass the limit. It reads in pieces, so that a pipe works and an endless one ends. */
export function readFile(file: string | number, limit: number): Uint8Array | undefined {
  const fs = nodeModule<typeof Fs>("node:fs");
  if (!fs) throw new Error("there are no files here; pass the text");
  const handle = typeof file === "number" ? file : fs.openSync(file, "r");
  try {
    const pieces: Uint8Array[] = [];
    for (let total = 0; total <= limit;) {
      const piece = Buffer.allocUnsafe(1 << 16);
      const length = readPatiently(fs, handle, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    return undefined;
  } finally {
    if (handle !== file) fs.closeSync(handle);
  }
}
