// One instance as a Petri net. A firing stands for all its transitions: one for each choice of moves.
import { cached } from "../collections/numbering.js";
import type { MemberRef } from "../model/formula.js";
import { type Action, type Model, type Move, movesUnder } from "../model/model.js";
import { type Budget, OutOfBudget } from "../runtime/budget.js";
import { LIMITS } from "../syntax/limits.js";
import {
  type Bindings,
  evaluate,
  evaluatePartly,
  type Layout,
  positionOf,
  tuples,
  type World,
} from "./evaluate.js";
import { NOWHERE, shapesOf } from "./shape.js";

export interface Member {
  readonly component: number;
  readonly position: number;
  /** The place of its first state; the others follow. */
  readonly firstPlace: number;
}

/** The state of each member. */
export type Configuration = readonly number[];

export interface Participant {
  readonly member: number;
  readonly moves: readonly Move[];
}

export interface Firing {
  readonly interaction: number;
  readonly arguments: readonly number[];
  /** In the order of the members. */
  readonly participants: readonly Participant[];
}

export interface Instance extends World {
  readonly model: Model;
  /** Ordered by position, then by component. */
  readonly members: readonly Member[];
  /** By component and position; NOWHERE where there is none. */
  readonly memberAt: readonly (readonly number[])[];
  readonly places: number;
  readonly initial: Configuration;
  /** Built when first asked for. */
  firings(): readonly Firing[];
}

export function meetsAssumptions(model: Model, layout: Layout, budget: Budget): boolean {
  return model.assumptions.every(({ formula }) => evaluate(formula, { ...layout, budget }));
}

/** Constants are placed one by one, and a placement ends at the first that an assumption rules out. */
function* withConstants(model: Model, layout: Layout, budget: Budget): Generator<Layout> {
  const { shape, constants } = layout;
  budget.spend(shape.size);
  if (constants.length === model.constants.length) {
    if (meetsAssumptions(model, layout, budget)) yield layout;
  } else if (
    model.assumptions.every(({ formula }) => evaluatePartly(formula, { ...layout, budget }) !== false)
  )
    for (let position = 0; position < shape.size; position++)
      yield* withConstants(model, { shape, constants: [...constants, position] }, budget);
}

export function* layoutsOf(model: Model, size: number, budget: Budget): Generator<Layout> {
  if (size < model.leastSize) return;
  for (const shape of shapesOf(model.topology, size))
    yield* withConstants(model, { shape, constants: [] }, budget);
}

export function instantiate(model: Model, { shape, constants }: Layout, budget: Budget): Instance {
  const world = { shape, constants, budget };
  const members: Member[] = [];
  const memberAt = model.components.map(() => new Array<number>(shape.size).fill(NOWHERE));
  const initial: number[] = [];
  let places = 0;
  for (let position = 0; position < shape.size; position++)
    model.components.forEach(({ index, where, initial: lines, states }, component) => {
      const bindings: Bindings = new Map(index === undefined ? [] : [[index, position]]);
      budget.spend(2);
      if (index === undefined ? position !== shape.anchor : !evaluate(where, world, bindings)) return;
      memberAt[component][position] = members.push({ component, position, firstPlace: places }) - 1;
      initial.push((lines.find(({ when }) => evaluate(when, world, bindings)) ?? lines[0]).state);
      places += states.length;
    });
  let firings: Firing[] | undefined;
  const instance: Instance = {
    ...world,
    model,
    members,
    memberAt,
    places,
    initial,
    firings: () => (firings ??= allFirings(instance)),
  };
  return instance;
}

export function memberOf(instance: Instance, reference: MemberRef, bindings: Bindings): number {
  return instance.memberAt[reference.component][positionOf(reference, instance, bindings)] ?? NOWHERE;
}

export function limitFirings(count: number): void {
  if (count > LIMITS.firings)
    throw new OutOfBudget("memory", `the limit is ${LIMITS.firings} firings in one instance`);
}

function allFirings(instance: Instance): Firing[] {
  const firings: Firing[] = [];
  instance.model.interactions.forEach(({ parameters }, interaction) => {
    for (const positions of tuples(parameters.length, instance.shape.size)) {
      const firing = firingOf(instance, interaction, positions);
      if (firing) limitFirings(firings.push(firing));
    }
  });
  return firings;
}

const movesOfOne = new WeakMap<Action, readonly Move[] | undefined>();

/** The firing with these arguments, if there is one. */
export function firingOf(
  instance: Instance,
  interaction: number,
  positions: readonly number[],
): Firing | undefined {
  const { model, shape } = instance;
  const { parameters, where, parts } = model.interactions[interaction];
  const bindings: Bindings = new Map();
  parameters.forEach((name, index) => bindings.set(name, positions[index]));
  instance.budget.spend(2);
  if (!evaluate(where, instance, bindings)) return undefined;

  const actions = new Map<number, Action[]>();
  for (const { each, member: reference, action } of parts)
    for (let position = 0; position < (each ? shape.size : 1); position++) {
      const inner = each ? new Map(bindings).set(each.variable, position) : bindings;
      if (each && !evaluate(each.where, instance, inner)) continue;
      const member = memberOf(instance, reference, inner);
      if (member !== NOWHERE) cached(actions, member, () => []).push(action);
      else if (!each) return undefined;
    }

  instance.budget.spend(3 * actions.size);
  const participants: Participant[] = [];
  for (const [member, all] of actions) {
    const component = model.components[instance.members[member].component];
    const moves = (all.length === 1 && movesOfOne.get(all[0])) || movesUnder(component, all);
    if (!moves) return undefined;
    if (all.length === 1) movesOfOne.set(all[0], moves);
    participants.push({ member, moves });
  }
  if (participants.length === 0) return undefined;
  return {
    interaction,
    arguments: positions,
    participants: participants.sort((a, b) => a.member - b.member),
  };
}

/** Whether the firing has any transition: a test may have left a member without a move. */
export function hasTransitions(firing: Firing): boolean {
  return firing.participants.every(({ moves }) => moves.length > 0);
}
