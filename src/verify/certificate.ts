// The certificate format, version 1 (docs/certificates.md). Everything is kept by name, so that a
// certificate does not depend on the order of a model's declarations.
import type { Invariant, PlaceLetter, Table, View } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";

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

function storeLetter({ constants, components }: Model, { marks, states }: PlaceLetter): StoredLetter {
  return {
    constants: constants.filter((_, constant) => (marks >> constant) & 1),
    places: states.flatMap((own, component) =>
      own.map((state) => [components[component].name, components[component].states[state]] as const),
    ),
  };
}

function storeView(model: Model, { window, markings }: View): StoredView {
  const names = window.members.map(({ component }) => model.components[component].states);
  return {
    window: new Printer(model).window(window),
    markings: markings.map((marking) => marking.map((state, member) => names[member][state])),
  };
}

function store(model: Model, invariant: Invariant): StoredInvariant {
  if (invariant.kind === "windows")
    return { kind: "windows", views: invariant.views.map((view) => storeView(model, view)) };
  const table = invariant.kind === "regular" ? invariant.automaton : invariant.family;
  return {
    kind: invariant.kind,
    automaton: { ...table, letters: table.letters.map((letter) => storeLetter(model, letter)) },
  };
}

/** One line for each invariant and each proof. */
export function writeCertificate(model: Model, proofs: readonly Proof[]): string {
  const lines = proofs.map(({ invariants }) =>
    invariants.map((invariant) => JSON.stringify(store(model, invariant))),
  );
  const distinct = [...new Set(lines.flat())];
  const claims = proofs.map(({ property }, index) =>
    JSON.stringify({ property, invariants: lines[index].map((line) => distinct.indexOf(line)) }),
  );
  const list = (items: readonly string[]): string =>
    `[${items.map((item) => `\n    ${item}`).join(",")}\n  ]`;
  return `{\n  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "system": ${JSON.stringify(model.name)},\n  "invariants": ${list(distinct)},\n  "proofs": ${list(claims)}\n}\n`;
}
