// The verdicts of open documents, one document at a time, on a worker that the next edit ends.
import type { Result } from "../explain/results.js";
import type { Source } from "../model/readModel.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Send } from "./job.js";
import { Workers } from "./workers.js";

/** Typing that pauses for less than this starts no proof. */
const PAUSE_MS = 150;

export interface Verdicts {
  readonly results: Result[];
  readonly diagnostics: Diagnostic[];
}

export class EditorVerdicts {
  private readonly current = new Map<string, Verdicts & { readonly stop: AbortController }>();
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly timeout: number,
    private readonly onChange: (uri: string) => void,
  ) {}

  /** Of the text that was last given for the document, and of no earlier one. */
  of(uri: string): Verdicts {
    return this.current.get(uri) ?? { results: [], diagnostics: [] };
  }

  forget(uri: string): void {
    this.current.get(uri)?.stop.abort();
    this.current.delete(uri);
  }

  start(uri: string, source: Source): void {
    this.forget(uri);
    const verdicts = {
      results: [] as Result[],
      diagnostics: [] as Diagnostic[],
      stop: new AbortController(),
    };
    const { signal } = verdicts.stop;
    const receive: Send = ({ result, diagnostics = [] }) => {
      if (signal.aborted || (!result && diagnostics.length === 0)) return;
      if (result) verdicts.results.push(result);
      verdicts.diagnostics.push(...diagnostics);
      this.onChange(uri);
    };
    const prove = async (): Promise<void> => {
      const workers = new Workers(signal);
      await workers
        .run({ args: { command: "prove", files: [], timeout: this.timeout }, sources: [source] }, receive)
        .catch((error: unknown) =>
          receive({ diagnostics: [{ severity: "warning", message: `no verdicts: ${String(error)}` }] }),
        );
      await workers.close();
    };
    this.current.set(uri, verdicts);
    setTimeout(() => (this.queue = this.queue.then(prove)), PAUSE_MS);
  }
}
