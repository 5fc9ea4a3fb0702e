// The certificate format (docs/certificates.md). Everything is kept by name, so that a
// certificate does not depend on the order of a model's declarations.
import type { Invariant, Table } from "../logic/invariant.js";

export const FORMAT = "paratrap-certificate";
/** The latest. Version 2 is written only where version 1 has no way to say it, or no reader that knows the model. */
export const VERSION = 2;

export interface Proof {
  readonly property: string;
  readonly invariants: readonly Invariant[];
}

export interface StoredLetter {
  readonly constants: readonly string[];
  readonly places: readonly (readonly [component: string, state: string])[];
}

export type StoredTable = Omit<Table, "letters" | "reads"> & {
  readonly letters: readonly StoredLetter[];
  readonly reads?: readonly string[];
};

export interface StoredView {
  /** A `window` item of the model language. */
  readonly window: string;
  readonly markings: readonly (readonly string[])[];
}

export type StoredInvariant =
  | { readonly kind: "traps" | "siphons" | "flows" | "regular"; readonly automaton: StoredTable }
  | { readonly kind: "windows"; readonly views: readonly StoredView[] };

export interface Certificate {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly system: string;
  readonly invariants: readonly StoredInvariant[];
  /** Each lists indices into `invariants`. */
  readonly proofs: readonly { readonly property: string; readonly invariants: readonly number[] }[];
}
