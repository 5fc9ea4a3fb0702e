export interface Progress {
  readonly file: string;
  readonly property?: string;
  readonly phase: string;
  readonly seconds: number;
}

export interface Options<R> {
  /** Only these properties. */
  readonly properties?: readonly string[];
  /** In seconds, for each property and, in `check`, each size. 60 by default. */
  readonly timeout?: number;
  /** In megabytes of heap. 1024 by default. */
  readonly memory?: number;
  /** Once aborted, the call rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called as each result is ready. */
  readonly onResult?: (result: R) => void;
}

export const DEFAULT_TIMEOUT = 60;
