// From a certificate's names to one model's indices.
import { cached } from "../collections/numbering.js";
import type { AnyInvariant, PlaceLetter, Table, View } from "../logic/invariant.js";
import { withTracks } from "../logic/tracks.js";
import { type Model, wideBecause } from "../model/model.js";
import { checkWindow } from "../model/ptm/checkPtm.js";
import { Scope } from "../model/ptm/scope.js";
import { componentNames } from "../model/spelling.js";
import { Diagnostics } from "../syntax/diagnostic.js";
import { parsePtm } from "../syntax/ptm/parsePtm.js";
import { resolveClauses } from "./clauses.js";
import type { Certificate, StoredInvariant, StoredLetter, StoredTable, StoredView } from "./format.js";
import { indexIn, Mismatch } from "./mismatch.js";

function resolveTable({ constants, components, topology }: Model, table: StoredTable): Table {
  const letterOf = (letter: StoredLetter): PlaceLetter => {
    const states = components.map((): number[] => []);
    for (const [name, state] of letter.places) {
      const component = indexIn(
        components.map((known) => known.name),
        name,
        "the model has no component",
      );
      states[component].push(indexIn(components[component].states, state, `${name} has no state`));
    }
    return {
      marks: letter.constants.reduce(
        (marks, name) => marks | (1 << indexIn(constants, name, "the model has no constant")),
        0,
      ),
      states,
    };
  };
  if (topology !== "tree" && table.edges.some((edge) => edge[1] !== 0))
    throw new Mismatch("the certificate is for a tree");
  return {
    states: table.states,
    letters: table.letters.map(letterOf),
    edges: table.edges,
    accepting: table.accepting,
    reads: table.reads?.map((name) =>
      indexIn(
        components.map((known) => known.name),
        name,
        "the model has no component",
      ),
    ),
  };
}

function resolveView(model: Model, view: StoredView): View {
  const diagnostics = new Diagnostics("", view.window);
  const [item, ...more] = parsePtm(view.window, diagnostics);
  const names = componentNames(model);
  const components = model.components.map(({ index, states }, at) => ({
    name: names[at],
    arity: index === undefined ? 0 : 1,
    states,
  }));
  const scope = new Scope({
    diagnostics,
    topology: model.topology,
    constants: model.constants,
    components,
    types: new Map(),
    predicates: new Map(),
    declared: new Map(model.constants.map((name) => [name, { line: 1, column: 1 }])),
    expansion: { total: 0, ofPredicates: 0, depth: 0 },
  });
  const window =
    item?.kind === "window" && more.length === 0 && !diagnostics.hasErrors()
      ? checkWindow(item, scope)
      : undefined;
  if (!window || diagnostics.hasErrors())
    throw new Mismatch(
      `a window does not fit the model: ${diagnostics.list[0]?.message ?? "it is no window"}`,
    );
  const markings = view.markings.map((marking) => {
    if (marking.length !== window.members.length)
      throw new Mismatch(`a marking of the window '${window.name}' has the wrong length`);
    return window.members.map(({ component }, member) =>
      indexIn(components[component].states, marking[member], `${names[component]} has no state`),
    );
  });
  return { window, markings };
}

export type StoredProof = Certificate["proofs"][number];

/** The proofs of these properties; with none named, all. */
export function proofsOf({ proofs }: Certificate, wanted: readonly string[]): StoredProof[] {
  return proofs.filter(({ property }) => wanted.length === 0 || wanted.includes(property));
}

/** Gives a proof's invariants in this model's terms, or throws a Mismatch. Proofs that share one get the same object. */
export function resolverFor(model: Model, certificate: Certificate): (proof: StoredProof) => AnyInvariant[] {
  const resolved = new Map<number, AnyInvariant>();
  return ({ invariants }) =>
    invariants.map((index) =>
      cached(resolved, index, () => resolveInvariant(model, certificate.invariants[index])),
    );
}

export function resolveInvariant(source: Model, stored: StoredInvariant): AnyInvariant {
  if (stored.kind === "clauses") return resolveClauses(source, stored);
  const model = withTracks(source);
  if (wideBecause(source)) throw new Mismatch(`${stored.kind} cannot speak of a wide model`);
  if (stored.kind === "windows")
    return { kind: "windows", views: stored.views.map((view) => resolveView(model, view)) };
  const table = resolveTable(model, stored.automaton);
  return stored.kind === "regular"
    ? { kind: "regular", automaton: table }
    : { kind: stored.kind, family: table, examples: [] };
}
