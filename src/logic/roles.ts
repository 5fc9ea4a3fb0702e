// The conditions on positions, compiled once into a small automaton whose letters say which parts name a
// position. Traps, siphons, flows, views and successors all derive from it.
import type { Automaton } from "../automata/automaton.js";
import { type Diagram, pairKey, valueOf } from "../automata/diagrams.js";
import { cached, Numbering } from "../collections/numbering.js";
import {
  type Action,
  type Interaction,
  isEverywhere,
  type Model,
  type Move,
  movesUnder,
} from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import type { Compiler } from "./compile.js";
import { someFiring } from "./firing.js";
import { Translation } from "./translate.js";
import { all, forall, iff, inSet, type Predicate, same, TOP, type Variable, type Wss } from "./wss.js";

/** The moves of the members that are named at one position, in the order of their components. */
export type LocalMoves = readonly { readonly component: number; readonly moves: readonly Move[] }[];

export interface RoleEdge<L> {
  /** The edge needs the constants in the mask `care` to be as in `marks`. */
  readonly care: number;
  readonly marks: number;
  readonly label: L;
  readonly target: number;
}

/** Each accepting run is one firing. It has no edges into dead states. */
export interface RoleAutomaton<L> {
  readonly size: number;
  edges(left: number, right: number): readonly RoleEdge<L>[];
  accepts(state: number): boolean;
}

/** The items that share a role name the same positions, so one track serves them all. */
export class Roles<T> {
  private readonly roles = new Numbering<string, T>();
  private readonly roleOf: number[];

  constructor(
    private readonly model: Model,
    private readonly items: readonly T[],
    key: (item: T) => unknown,
  ) {
    this.roleOf = items.map((item) => this.roles.of(JSON.stringify(key(item)), item));
  }

  /** The item's track marks exactly these positions. */
  marks(item: T, positions: Predicate): Wss {
    const track = this.model.constants.length + this.roleOf[this.items.indexOf(item)];
    return forall((x) => iff(inSet(track, x), positions(x)));
  }

  /** Each role's track marks exactly the positions that its items name. */
  define(names: (item: T, x: Variable) => Wss): Wss {
    return all(this.roles.values.map((item) => this.marks(item, (x) => names(item, x))));
  }

  /** Lists the automaton's letters. `label` says what the items named at a position mean, or that they cannot be. */
  read<L>(automaton: Automaton, label: (named: T[]) => L | undefined): RoleAutomaton<L> {
    const { diagrams, budget } = automaton.space;
    const constants = this.model.constants.length;
    const labels = new Map<string, L | undefined>();
    const list = (at: Diagram, bits: string): Labelled<L>[] => {
      budget.spend(1);
      if (at < 0 && automaton.sinkVerdict(valueOf(at)) === false) return [];
      if (bits.length < this.roles.values.length)
        return [0, 1].flatMap((bit) => list(diagrams.child(at, constants + bits.length, bit), bits + bit));
      const meaning = cached(labels, bits, () =>
        label(this.items.filter((_, item) => bits[this.roleOf[item]] === "1")),
      );
      return meaning === undefined ? [] : [{ label: meaning, target: valueOf(at) }];
    };
    return withEdgesListed(automaton, constants, (rest) => list(rest, ""));
  }
}

export type Labelled<L> = Pick<RoleEdge<L>, "label" | "target">;

/** `list` gives the edges of what is left of a transition once the constants' tracks have been read. */
export function withEdgesListed<L>(
  automaton: Automaton,
  constants: number,
  list: (rest: Diagram) => readonly Labelled<L>[],
): RoleAutomaton<L> {
  const { diagrams, budget } = automaton.space;
  const walk = (at: Diagram, care: number, marks: number): RoleEdge<L>[] => {
    const track = diagrams.track(at);
    budget.spend(1);
    if (track >= constants) return list(at).map(({ label, target }) => ({ care, marks, label, target }));
    return [0, 1].flatMap((bit) =>
      walk(diagrams.child(at, track, bit), care | (1 << track), marks | (bit << track)),
    );
  };
  const edges = new Map<number, RoleEdge<L>[]>();
  return {
    size: automaton.size(),
    edges: (left, right) =>
      edges.get(pairKey(left, right)) ??
      cached(edges, pairKey(left, right), () => walk(automaton.step(left, right), 0, 0)),
    accepts: automaton.accepts,
  };
}

/** Equal for components that have members at the same positions. */
export function presenceOf(model: Model, component: number): unknown {
  const { index, where } = model.components[component];
  return isEverywhere(model.components[component]) ? "everywhere" : [index, where];
}

const NO_MOVES: LocalMoves = [];

function localMovesOf(
  model: Model,
  named: readonly { component: number; action: Action }[],
): LocalMoves | undefined {
  const moves = [...new Set(named.map(({ component }) => component))]
    .sort((a, b) => a - b)
    .map((component) => {
      const actions = named.filter((each) => each.component === component).map(({ action }) => action);
      return { component, moves: movesUnder(model.components[component], actions) ?? [] };
    });
  return moves.length === 0 ? NO_MOVES : moves.every((each) => each.moves.length > 0) ? moves : undefined;
}

/** Accepts the firings of a static interaction that have transitions. */
export function* firingAutomaton(
  model: Model,
  compiler: Compiler,
  interaction: Interaction,
): Task<RoleAutomaton<LocalMoves>> {
  const roles = new Roles(model, interaction.parts, ({ each, member }) => [
    each,
    member.index,
    presenceOf(model, member.component),
  ]);
  const formula = someFiring(model, interaction, (firing) =>
    all([
      firing.exists((part, x) => (part.each ? TOP : roles.marks(part, (y) => same(x, y)))),
      ...interaction.parts
        .filter(({ each }) => each)
        .map((part) => roles.marks(part, (x) => firing.names(part, x))),
    ]),
  );
  return roles.read(yield* compiler.compile(formula), (parts) =>
    localMovesOf(
      model,
      parts.map(({ member, action }) => ({ component: member.component, action })),
    ),
  );
}

/** The initial marking, as a firing in which every member stays in its initial state. */
export function* initialAutomaton(model: Model, compiler: Compiler): Task<RoleAutomaton<LocalMoves>> {
  const translation = new Translation(model);
  const lines = model.components.flatMap(({ initial }, component) =>
    initial.map(({ states }, line) => ({ component, line, states })),
  );
  const roles = new Roles(model, lines, ({ component, line }) => {
    const { index, initial } = model.components[component];
    return [
      presenceOf(model, component),
      line === 0 && initial.length === 1 ? null : index,
      initial.slice(0, line + 1).map(({ when }) => when),
    ];
  });
  const automaton = yield* compiler.compile(
    roles.define(({ component, line }, x) => translation.startsBy(component, line, x)),
  );
  return roles.read(automaton, (named) =>
    localMovesOf(
      model,
      named.map(({ component, states }) => ({ component, action: { kind: "test", states } })),
    ),
  );
}
