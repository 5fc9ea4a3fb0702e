// The checked model. Components, states, ports and constants are known by their index. A variable is a
// component without ports: its cells are its members, and a finite type's values are its states.
import type { Location } from "../syntax/diagnostic.js";
import type { Topology } from "../syntax/ptm/tree.js";
import {
  componentsIn,
  componentsInValue,
  type Formula,
  indicesOf,
  type MemberRef,
  type Value,
} from "./formula.js";
import { POSITION, type Type, valueNames } from "./types.js";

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

export interface VariableDeclaration {
  readonly type: Type;
  /** The name of its second index, if it has two. */
  readonly second?: string;
  /** Without one, a cell starts at any value. */
  readonly start?: Value;
}

export interface Component {
  readonly name: string;
  /** The variable for a member's position in `where` and `initial`. A single component has none. */
  readonly index?: string;
  readonly where: Formula;
  readonly states: readonly string[];
  /** The first line whose condition holds applies; the last one's is true. A variable has none. */
  readonly initial: readonly { readonly states: readonly number[]; readonly when: Formula }[];
  readonly ports: readonly Port[];
  readonly variable?: VariableDeclaration;
  readonly at?: Location;
}

export type Action =
  | { readonly kind: "port"; readonly port: number }
  | { readonly kind: "test"; readonly states: readonly number[] }
  /** Without a value, any. */
  | { readonly kind: "assign"; readonly value?: Value };

export interface Part {
  /** Present on a `forall` part. */
  readonly each?: { readonly variables: readonly string[]; readonly where: Formula };
  readonly member: MemberRef;
  readonly action: Action;
}

export interface Head {
  readonly name: string;
  readonly parameters: readonly string[];
  /** One for each parameter. Missing if all are positions. */
  readonly types?: readonly Type[];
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
  /** What every initial configuration satisfies. */
  readonly initial: readonly { readonly formula: Formula; readonly at?: Location }[];
  readonly interactions: readonly Interaction[];
  readonly windows: readonly Window[];
  readonly properties: readonly Property[];
  /** Why the system itself could not be read. It is then empty, and every property has this as its own reason. */
  readonly unsupported?: string;
}

/** A member's possible moves when one firing names it by all these actions; nothing if two ports clash. */
export function movesUnder(component: Component, actions: readonly Action[]): readonly Move[] | undefined {
  let port: number | undefined;
  const tests: (readonly number[])[] = [];
  for (const action of actions) {
    if (action.kind === "test") tests.push(action.states);
    else if (action.kind === "port" && (port ??= action.port) !== action.port) return undefined;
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

export const typeOfParameter = ({ types }: Head, parameter: number): Type => types?.[parameter] ?? POSITION;
export const arityOf = ({ index, variable }: Component): number =>
  index === undefined ? 0 : variable?.second === undefined ? 1 : 2;
export const indexNames = ({ index, variable }: Component): string[] =>
  [index, variable?.second].filter((name) => name !== undefined);
export const isPointer = ({ variable }: Component): boolean => variable?.type.kind === "position";

export function variableNamed(
  name: string,
  [index, second]: readonly string[],
  type: Type,
  at?: Location,
  start?: Value,
): Component {
  return {
    name,
    index,
    where: { kind: "truth", value: true },
    states: valueNames(type),
    initial: [],
    ports: [],
    variable: { type, second, start },
    at,
  };
}

/** The components and variables that decide whether the interaction fires. */
export function guardedBy({ where, parts }: Interaction): number[] {
  return [
    ...componentsIn(where),
    ...parts.flatMap(({ each, member }) => [
      ...(each ? componentsIn(each.where) : []),
      ...indicesOf(member).flatMap(componentsInValue),
    ]),
  ];
}

/** Whether its firings depend on positions alone, so that they are transitions of a Petri net. */
export function isStatic(interaction: Interaction): boolean {
  const { types, parts } = interaction;
  return (
    !types &&
    parts.every(
      ({ each, member, action }) =>
        action.kind !== "assign" && !member.second && (each?.variables.length ?? 1) === 1,
    ) &&
    guardedBy(interaction).length === 0
  );
}

/** The first thing that keeps the model's instances from being Petri nets with one initial marking each. */
export function beyondNets({
  components,
  initial,
  interactions,
}: Model): { what: string; at?: Location } | undefined {
  const variable = components.find((component) => component.variable);
  if (variable) return { what: `the variable '${variable.name}'`, at: variable.at };
  const choosing = components.find((component) => component.initial.some(({ states }) => states.length > 1));
  if (choosing) return { what: `the choice of initial states in '${choosing.name}'`, at: choosing.at };
  if (initial.length > 0) return { what: "an 'initial' formula", at: initial[0].at };
  const dynamic = interactions.find((interaction) => !isStatic(interaction));
  return dynamic && { what: `the guard or the typed parameter of '${dynamic.name}'`, at: dynamic.at };
}

export function hasOpaqueTypes({ components, interactions }: Model): boolean {
  return [
    ...components.map(({ variable }) => variable?.type),
    ...interactions.flatMap(({ types }) => types ?? []),
  ].some((type) => type?.kind === "opaque");
}

/** Why the model's configurations are not words over a finite alphabet, if they are not. */
export function wideBecause(model: Model): string | undefined {
  for (const component of model.components) {
    const { name, variable } = component;
    if (variable?.type.kind === "opaque") return `'${name}' has the opaque type ${variable.type.name}`;
    if (arityOf(component) === 2) return `'${name}' has two indices`;
    if (arityOf(component) === 1 && isPointer(component))
      return `'${name}' holds a position for each position`;
  }
  const choosing = model.interactions.find(({ types }) => types?.some(({ kind }) => kind === "opaque"));
  return choosing && `'${choosing.name}' has a parameter of an opaque type`;
}

const ascending = (components: readonly number[]): number[] => [...new Set(components)].sort((a, b) => a - b);

/** The components and variables that the interaction may change. */
export function writtenBy({ parts }: Interaction): number[] {
  return ascending(parts.flatMap(({ member, action }) => (action.kind === "test" ? [] : [member.component])));
}

/** Those that it reads or may change. */
export function touchedBy(interaction: Interaction): number[] {
  const ofPart = ({ member, action }: Part): number[] => [
    member.component,
    ...(action.kind === "assign" && action.value ? componentsInValue(action.value) : []),
  ];
  return ascending([...guardedBy(interaction), ...interaction.parts.flatMap(ofPart)]);
}
