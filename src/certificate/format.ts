// The certificate format (docs/certificates.md). Everything is kept by name, so that a
// certificate does not depend on the order of a model's declarations.
import type { AnyInvariant, Table } from "../logic/invariant.js";

export const FORMAT = "paratrap-certificate";
/** The latest. Version 2 is written only where version 1 has no way to say it, or no reader that knows the model. */
export const VERSION = 2;

export interface Proof {
  readonly property: string;
  readonly invariants: readonly AnyInvariant[];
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

/** A value is a state, `none`, or the number of a name. */
export type StoredLiteral = readonly [
  variable: string,
  indices: readonly (number | "others")[],
  op: "in" | "not in",
  values: readonly (string | number)[],
];

export interface StoredClause {
  readonly names: readonly (readonly [type: string, count: number])[];
  readonly never: readonly StoredLiteral[];
}

export interface StoredClauses {
  readonly kind: "clauses";
  readonly pointers: readonly string[];
  readonly clauses: readonly StoredClause[];
}

export type StoredInvariant =
  | StoredClauses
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
