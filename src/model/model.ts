// The checked model. Components, states, ports and constants are known by their index.
import type { Location } from "../syntax/diagnostic.js";
import type { Topology } from "../syntax/ptm/tree.js";
import type { Formula, MemberRef } from "./formula.js";

export type { Topology };

export interface Move {
  readonly from: number;
  readonly to: number;
}

export interface Port {
  readonly name: string;
  /** With `else stay` spelt out. */
  readonly moves: readonly Move[];
}

export interface Component {
  readonly name: string;
  /** The variable for a member's position in `where` and `initial`. A single component has none. */
  readonly index?: string;
  readonly where: Formula;
  readonly states: readonly string[];
  /** The first line whose condition holds applies; the last one's is true. */
  readonly initial: readonly { readonly state: number; readonly when: Formula }[];
  readonly ports: readonly Port[];
  readonly at?: Location;
}

export type Action =
  | { readonly kind: "port"; readonly port: number }
  | { readonly kind: "test"; readonly states: readonly number[] };

export interface Part {
  /** Present on a `forall` part. */
  readonly each?: { readonly variable: string; readonly where: Formula };
  readonly member: MemberRef;
  readonly action: Action;
}

export interface Head {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly where: Formula;
  readonly at?: Location;
}

export interface Interaction extends Head {
  readonly parts: readonly Part[];
}

export interface Window extends Head {
  readonly members: readonly MemberRef[];
}

export interface Property {
  readonly name: string;
  readonly mode: "always" | "never";
  readonly formula: Formula;
  /** Why the formula could not be read. Nothing may then be concluded from `formula`. */
  readonly unsupported?: string;
  readonly at?: Location;
}

export interface Model {
  readonly name: string;
  readonly topology: Topology;
  readonly leastSize: number;
  readonly constants: readonly string[];
  readonly assumptions: readonly { readonly formula: Formula; readonly at?: Location }[];
  readonly components: readonly Component[];
  readonly interactions: readonly Interaction[];
  readonly windows: readonly Window[];
  readonly properties: readonly Property[];
}

/** A member's possible moves when one firing names it by all these actions; nothing if two ports clash. */
export function movesUnder(component: Component, actions: readonly Action[]): readonly Move[] | undefined {
  let port: number | undefined;
  const tests: (readonly number[])[] = [];
  for (const action of actions) {
    if (action.kind === "test") tests.push(action.states);
    else if ((port ??= action.port) !== action.port) return undefined;
  }
  const moves =
    port === undefined ? tests[0].map((state) => ({ from: state, to: state })) : component.ports[port].moves;
  return tests.length === 0
    ? moves
    : moves.filter((move) => tests.every((states) => states.includes(move.from)));
}

export function isEverywhere(component: Component): boolean {
  return component.index !== undefined && component.where.kind === "truth" && component.where.value;
}

/** The configurations that break the property, as it is written. */
export function breaches({ mode, formula }: Property): Formula {
  return mode === "never" ? formula : { kind: "not", body: formula };
}
