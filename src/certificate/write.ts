// From invariants to a certificate.
import type { AnyInvariant, PlaceLetter, View } from "../logic/invariant.js";
import { withTracks } from "../logic/tracks.js";
import { beyondNets, type Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import { OutOfBudget } from "../runtime/budget.js";
import { LIMITS } from "../syntax/limits.js";
import { storeClauses } from "./clauses.js";
import {
  FORMAT,
  type Proof,
  type StoredInvariant,
  type StoredLetter,
  type StoredView,
  VERSION,
} from "./format.js";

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

function storeInvariant(source: Model, invariant: AnyInvariant): StoredInvariant {
  if (invariant.kind === "clauses") return storeClauses(source, invariant);
  const model = withTracks(source);
  if (invariant.kind === "windows")
    return { kind: "windows", views: invariant.views.map((view) => storeView(model, view)) };
  const table = invariant.kind === "regular" ? invariant.automaton : invariant.family;
  return {
    kind: invariant.kind,
    automaton: {
      ...table,
      reads: table.reads?.map((component) => model.components[component].name),
      letters: table.letters.map((letter) => storeLetter(model, letter)),
    },
  };
}

/** What a certificate would hold of them, so that `prove` takes the path of `certify`. */
export function storeInvariants(model: Model, invariants: readonly AnyInvariant[]): StoredInvariant[] {
  const stored = invariants.map((invariant) => storeInvariant(model, invariant));
  if (stored.some((each) => "automaton" in each && each.automaton.states > LIMITS.certificateStates))
    throw new OutOfBudget("memory", `the limit is ${LIMITS.certificateStates} states in an invariant`);
  return stored;
}

/** One line for each invariant and each proof. */
export function writeCertificate(model: Model, proofs: readonly Proof[]): string {
  const lines = proofs.map(({ invariants }) =>
    invariants.map((invariant) => JSON.stringify(storeInvariant(model, invariant))),
  );
  const isNew =
    beyondNets(model) || proofs.some(({ invariants }) => invariants.some(({ kind }) => kind === "clauses"));
  const distinct = [...new Set(lines.flat())];
  const claims = proofs.map(({ property }, index) =>
    JSON.stringify({ property, invariants: lines[index].map((line) => distinct.indexOf(line)) }),
  );
  const list = (items: readonly string[]): string =>
    `[${items.map((item) => `\n    ${item}`).join(",")}\n  ]`;
  return `{\n  "format": "${FORMAT}",\n  "version": ${isNew ? VERSION : 1},\n  "system": ${JSON.stringify(model.name)},\n  "invariants": ${list(distinct)},\n  "proofs": ${list(claims)}\n}\n`;
}
