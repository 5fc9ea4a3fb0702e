// The certificate format, version 1 (docs/certificates.md). Everything is kept by name, so that a
// certificate does not depend on the order of a model's declarations.
import type { Invariant, Table } from "../logic/invariant.js";

export const FORMAT = "paratrap-certificate";
export const VERSION = 1;

export interface Proof {
  readonly property: string;
  readonly invariants: readonly Invariant[];
}

export interface StoredLetter {
  readonly constants: readonly string[];
  readonly places: readonly (readonly [component: string, state: string])[];
}

export type StoredTable = Omit<Table, "letters"> & { readonly letters: readonly StoredLetter[] };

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
  readonly version: typeof VERSION;
  readonly system: string;
  readonly invariants: readonly StoredInvariant[];
  /** Each lists indices into `invariants`. */
  readonly proofs: readonly { readonly property: string; readonly invariants: readonly number[] }[];
}
