// The prover and the checker, off the page's thread.
import type { ProveResult } from "../../explain/results.js";
import type { Source } from "../../model/readModel.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { prove } from "../../verify/prove.js";

const SECONDS = 20;

export type WorkerMessage =
  { readonly result: ProveResult } | { readonly diagnostics: readonly Diagnostic[] };

const post = (message: WorkerMessage): void => postMessage(message);

addEventListener("message", ({ data }: MessageEvent<Source>) => {
  prove(data, { explain: true, timeout: SECONDS, onResult: (result) => post({ result }) }).then(
    ({ diagnostics }) => post({ diagnostics }),
    (error: unknown) => post({ diagnostics: [{ severity: "error", message: String(error) }] }),
  );
});
