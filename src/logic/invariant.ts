// Invariants as plain data: what the searches produce, the checker confirms and a certificate holds.
import { pairKey } from "../automata/diagrams.js";
import { cached } from "../collections/numbering.js";
import type { Tree } from "../collections/tree.js";
import type { Model, Window } from "../model/model.js";
import type { Cube } from "./clauses/cube.js";

/** From the cheapest to the dearest. */
export const KINDS = ["traps", "siphons", "flows", "windows", "regular", "clauses"] as const;
export type Kind = (typeof KINDS)[number];
export type SetKind = "traps" | "siphons" | "flows";

/** One position: the constants that are there, as a bit mask, and some states of each component. */
export interface PlaceLetter {
  readonly marks: number;
  readonly states: readonly (readonly number[])[];
}

export type Edge = readonly [left: number, right: number, letter: number, target: number];

/** A bottom-up automaton with its letters listed. State 0 is that of a missing child. */
export interface Table {
  readonly states: number;
  readonly letters: readonly PlaceLetter[];
  readonly edges: readonly Edge[];
  readonly accepting: readonly number[];
  /** The components that a regular invariant reads; its letters have no state of any other. By default all. */
  readonly reads?: readonly number[];
}

/** Every placement of the window shows one of the markings, each a state for every member. */
export interface View {
  readonly window: Window;
  readonly markings: readonly (readonly number[])[];
}

/** Each tree that `family` accepts is a set of places of that kind. `examples` are those it grew from. */
export interface Family {
  readonly kind: SetKind;
  readonly family: Table;
  readonly examples: readonly Tree<PlaceLetter>[];
}

/** No reachable configuration is in any of the cubes. They are inductive together. */
export interface Clauses {
  readonly kind: "clauses";
  readonly cubes: readonly Cube[];
  /** The fields whose targets the checker must name before it applies a universal. Any choice is sound. */
  readonly pointers: readonly number[];
}

export type AnyInvariant = Invariant | Clauses;

/** One that an automaton can stand for. */
export type Invariant =
  | Family
  /** The views are inductive together. */
  | { readonly kind: "windows"; readonly views: readonly View[] }
  /** A deterministic automaton that accepts every reachable configuration. */
  | { readonly kind: "regular"; readonly automaton: Table };

export function kindsOf(invariants: readonly { readonly kind: Kind }[]): Kind[] {
  return KINDS.filter((kind) => invariants.some((invariant) => invariant.kind === kind));
}

/** The components and variables on which it depends whether the invariant admits a configuration. */
export function componentsOf(model: Model, invariant: Invariant): number[] {
  if (invariant.kind === "windows")
    return invariant.views.flatMap(({ window }) => window.members.map(({ component }) => component));
  const all = [...model.components.keys()];
  if (invariant.kind === "regular") return [...(invariant.automaton.reads ?? all)];
  return all.filter((component) =>
    invariant.family.letters.some(({ states }) => states[component].length > 0),
  );
}

/** Whether a set of that kind may hold this many tokens in a reachable configuration. */
export function allowsTokens(kind: SetKind, tokens: number): boolean {
  return kind === "traps" ? tokens >= 1 : tokens === (kind === "flows" ? 1 : 0);
}

/** The edges by the `pairKey` of their children's states. */
export function edgesByChildren({ edges }: Table): Map<number, Edge[]> {
  const index = new Map<number, Edge[]>();
  for (const edge of edges) cached(index, pairKey(edge[0], edge[1]), () => []).push(edge);
  return index;
}
