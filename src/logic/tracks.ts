// How instances become letters. Track k says whether constant k is at the position. The tracks after the
// constants hold either each component's state (a configuration) or one bit for each place (a set).
import type { Letter } from "../automata/diagrams.js";
import { cached } from "../collections/numbering.js";
import {
  type Component,
  isEverywhere,
  isPointer,
  type Model,
  type VariableDeclaration,
} from "../model/model.js";
import { isOptional } from "../model/types.js";
import { inSet, some, type Variable, type Wss } from "./wss.js";

/** Says that the place of one of these states at a position belongs to a marking, or to a set. */
export type Places = (component: number, states: readonly number[], at: Variable) => Wss;

/** The values of a pointer's track. Exactly one position has another than the first, and only the anchor the last. */
export const [ELSEWHERE, HERE, POINTS_NOWHERE] = [0, 1, 2];

const tracked = new WeakMap<Model, Model>();

/** The model as the automata see it: a variable that holds a position is a mark that can move. It must not be wide. */
export function withTracks(model: Model): Model {
  const asTrack = (pointer: Component): Component => ({
    ...pointer,
    index: "i",
    states: ["elsewhere", "here", "none"].slice(
      0,
      isOptional((pointer.variable as VariableDeclaration).type) ? 3 : 2,
    ),
  });
  if (!model.components.some((component) => isPointer(component) && component.states.length === 0))
    return model;
  return cached(tracked, model, () => ({
    ...model,
    components: model.components.map((component) => (isPointer(component) ? asTrack(component) : component)),
  }));
}

export const stateTrack = (model: Model, component: number): number => model.constants.length + component;

/** One past the last state: the value of a state track where the component has no member. */
export const absentState = (model: Model, component: number): number =>
  model.components[component].states.length;

export function stateWidth(model: Model, component: number): number {
  return absentState(model, component) + (isEverywhere(model.components[component]) ? 0 : 1);
}

export function configurationWidths(model: Model): number[] {
  return [
    ...model.constants.map(() => 2),
    ...model.components.map((_, component) => stateWidth(model, component)),
  ];
}

export function onStateTracks(
  model: Model,
  trackOf = (component: number): number => stateTrack(model, component),
): Places {
  return (component, values, at) => ({
    kind: "label",
    track: trackOf(component),
    width: stateWidth(model, component),
    values,
    at,
  });
}

/** The track of each component's first place, and then the first track that is free. */
export function placeTracks(model: Model, first = model.constants.length): number[] {
  const tracks = [first];
  for (const { states } of model.components) tracks.push(tracks[tracks.length - 1] + states.length);
  return tracks;
}

export function onPlaceTracks(tracks: readonly number[]): Places {
  return (component, states, at) => some(states.map((state) => inSet(tracks[component] + state, at)));
}

/** The constants that a letter marks, as a bit mask. */
export function marksOf(model: Model, letter: Letter): number {
  return model.constants.reduce((marks, _, constant) => marks | ((letter[constant] ?? 0) << constant), 0);
}
