import { cached } from "../collections/numbering.js";
import type { Invariant, PlaceLetter, Table, View } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import { checkWindow } from "../model/ptm/checkPtm.js";
import { Scope } from "../model/ptm/scope.js";
import { decode } from "../syntax/decode.js";
import { type Diagnostic, Diagnostics } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { parsePtm } from "../syntax/ptm/parsePtm.js";
import {
  type Certificate,
  FORMAT,
  type StoredInvariant,
  type StoredLetter,
  type StoredTable,
  type StoredView,
  VERSION,
} from "./certificate.js";
import { type Input, readInput } from "./load.js";

class Damaged extends Error {}

/** The certificate is whole, but it speaks of something that this model does not have. */
export class Misfit extends Error {}

function demand(condition: boolean, path: string, what: string): void {
  if (!condition) throw new Damaged(`${path} must be ${what}`);
}

function fields(value: unknown, path: string): Record<string, unknown> {
  demand(typeof value === "object" && value !== null && !Array.isArray(value), path, "an object");
  return value as Record<string, unknown>;
}

function each(
  value: unknown,
  path: string,
  validate: (item: unknown, path: string) => void,
  length?: number,
): number {
  demand(
    Array.isArray(value) && (length ?? value.length) === value.length,
    path,
    length === undefined ? "a list" : `a list of ${length}`,
  );
  (value as unknown[]).forEach((item, index) => validate(item, `${path}[${index}]`));
  return (value as unknown[]).length;
}

const text = (value: unknown, path: string): void => demand(typeof value === "string", path, "text");
const below =
  (limit: number) =>
  (value: unknown, path: string): void =>
    demand(
      Number.isInteger(value) && (value as number) >= 0 && (value as number) < limit,
      path,
      `a whole number below ${limit}`,
    );

function validateTable(value: unknown, path: string, isRegular: boolean): void {
  const table = fields(value, path);
  const states = table.states as number;
  demand(
    Number.isInteger(states) && states >= 1 && states <= LIMITS.certificateStates,
    `${path}.states`,
    `at least 1; the limit is ${LIMITS.certificateStates}`,
  );
  const spellings: string[] = [];
  const letters = each(table.letters, `${path}.letters`, (item, at) => {
    each(fields(item, at).constants, `${at}.constants`, text);
    each(fields(item, at).places, `${at}.places`, (place, where) => each(place, where, text, 2));
    const { constants, places } = item as StoredLetter;
    demand(
      !isRegular || new Set(places.map(([component]) => component)).size === places.length,
      `${at}.places`,
      "one state for each component",
    );
    spellings.push(
      JSON.stringify([[...new Set(constants)].sort(), places.map((place) => JSON.stringify(place)).sort()]),
    );
  });
  demand(!isRegular || new Set(spellings).size === letters, `${path}.letters`, "all different");
  each(table.accepting, `${path}.accepting`, below(states));
  const sources = new Set<string>();
  each(table.edges, `${path}.edges`, (edge, at) => {
    let column = 0;
    each(edge, at, (item, where) => below(column++ === 2 ? letters : states)(item, where), 4);
    demand(
      !isRegular || sources.size < sources.add((edge as number[]).slice(0, 3).join()).size,
      at,
      "the only edge for its states and letter",
    );
  });
}

function validate(value: unknown): Certificate {
  const root = fields(value, "the file");
  demand(root.format === FORMAT, "format", `"${FORMAT}"`);
  demand(root.version === VERSION, "version", `${VERSION}; a later one needs a later release`);
  const invariants = each(root.invariants, "invariants", (item, at) => {
    const { kind, views, automaton } = fields(item, at);
    demand(
      ["traps", "siphons", "flows", "windows", "regular"].includes(kind as string),
      `${at}.kind`,
      "a kind of invariant",
    );
    if (kind !== "windows") return validateTable(automaton, `${at}.automaton`, kind === "regular");
    each(views, `${at}.views`, (view, where) => {
      text(fields(view, where).window, `${where}.window`);
      each(fields(view, where).markings, `${where}.markings`, (marking, place) => each(marking, place, text));
    });
  });
  const proofs = each(root.proofs, "proofs", (proof, at) => {
    text(fields(proof, at).property, `${at}.property`);
    each(fields(proof, at).invariants, `${at}.invariants`, below(invariants));
  });
  demand(proofs > 0, "proofs", "a list of at least one proof");
  return value as Certificate;
}

export function readCertificate(input: Input): Certificate | Diagnostic {
  const source = readInput(input, LIMITS.certificateBytes);
  if ("severity" in source) return source;
  const damaged = (why: string): Diagnostic => ({
    severity: "error",
    file: source.file,
    message: `this is not a valid certificate: ${why}`,
  });
  try {
    const content = typeof source.text === "string" ? source.text : decode(source.text);
    return content === undefined ? damaged("it is a binary file") : validate(JSON.parse(content));
  } catch (error) {
    if (error instanceof Damaged) return damaged(error.message);
    if ((error as Error).name === "SyntaxError")
      return damaged(`it is not JSON (${(error as Error).message.replace(/\s+/g, " ")})`);
    throw error;
  }
}

function indexIn(names: readonly string[], name: string, complaint: string): number {
  const index = names.indexOf(name);
  if (index < 0) throw new Misfit(`${complaint} '${name}'`);
  return index;
}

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
    throw new Misfit("the certificate is for a tree");
  return {
    states: table.states,
    letters: table.letters.map(letterOf),
    edges: table.edges,
    accepting: table.accepting,
  };
}

function resolveView(model: Model, view: StoredView): View {
  const diagnostics = new Diagnostics("", view.window);
  const [item, ...more] = parsePtm(view.window, diagnostics);
  const names = new Printer(model).components;
  const components = model.components.map(({ index, states }, at) => ({
    name: names[at],
    indexed: index !== undefined,
    states,
  }));
  const scope = new Scope({
    diagnostics,
    topology: model.topology,
    constants: model.constants,
    components,
    declared: new Map(),
    expansion: { total: 0 },
  });
  const window =
    item?.kind === "window" && more.length === 0 && !diagnostics.hasErrors()
      ? checkWindow(item, scope)
      : undefined;
  if (!window || diagnostics.hasErrors())
    throw new Misfit(`a window does not fit the model: ${diagnostics.list[0]?.message ?? "it is no window"}`);
  const markings = view.markings.map((marking) => {
    if (marking.length !== window.members.length)
      throw new Misfit(`a marking of the window '${window.name}' has the wrong length`);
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

/** Gives a proof's invariants in this model's terms, or throws a Misfit. Proofs that share one get the same object. */
export function resolverFor(model: Model, certificate: Certificate): (proof: StoredProof) => Invariant[] {
  const resolved = new Map<number, Invariant>();
  return ({ invariants }) =>
    invariants.map((index) => cached(resolved, index, () => resolve(model, certificate.invariants[index])));
}

function resolve(model: Model, stored: StoredInvariant): Invariant {
  if (stored.kind === "windows")
    return { kind: "windows", views: stored.views.map((view) => resolveView(model, view)) };
  const table = resolveTable(model, stored.automaton);
  return stored.kind === "regular"
    ? { kind: "regular", automaton: table }
    : { kind: stored.kind, family: table, examples: [] };
}
