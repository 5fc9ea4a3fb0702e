// Configurations as the automata read them, and as the referee holds them.
import type { Letter } from "../automata/diagrams.js";
import { mapTree, type Tree } from "../collections/tree.js";
import { type Configuration, type Instance, instantiate } from "../instance/instance.js";
import { shapeOf } from "../instance/shape.js";
import type { Layout } from "../instance/terms.js";
import type { System } from "../logic/system.js";
import { absentState, ELSEWHERE, HERE, POINTS_NOWHERE, stateTrack } from "../logic/tracks.js";
import type { Model } from "../model/model.js";

/** A configuration, with the instance that it belongs to. */
export interface Witness {
  readonly instance: Instance;
  readonly configuration: Configuration;
}

export function layoutKey(skeleton: Tree<unknown>, constants: readonly number[]): string {
  let key = "";
  for (const { left, right } of skeleton) key += (left ? 1 : 0) + (right ? 2 : 0);
  return `${key} ${constants.join()}`;
}

export function marksAt({ constants }: Layout, position: number): number {
  return constants.reduce((marks, at, constant) => (at === position ? marks | (1 << constant) : marks), 0);
}

/** The instance may have its pointers as cells or as tracks. */
export function encode({ instance, configuration }: Witness): Tree<Letter> {
  const { model, constants, memberAt, shape } = instance;
  const valueOf = (component: number, position: number): number => {
    if (model.components[component].states.length > 0)
      return configuration[memberAt[component][position]] ?? absentState(model, component);
    const target = configuration[memberAt[component][shape.anchor]];
    return target === position
      ? HERE
      : target === shape.size && position === shape.anchor
        ? POINTS_NOWHERE
        : ELSEWHERE;
  };
  return mapTree(shape.skeleton, (_, position) => [
    ...constants.map((at) => (at === position ? 1 : 0)),
    ...model.components.map((_, component) => valueOf(component, position)),
  ]);
}

export function layoutOf(model: Model, tree: Tree<Letter>): Layout {
  return {
    shape: shapeOf(model.topology, tree),
    constants: model.constants.map((_, track) => tree.findIndex(({ letter }) => letter[track] === 1)),
  };
}

/** The other way. The tree must be a configuration of that instance. */
export function witnessIn(instance: Instance, tree: Tree<Letter>): Witness {
  const { model } = instance;
  const configuration = instance.members.map(({ component, position }) => {
    const track = stateTrack(model, component);
    if (model.components[component].states.length > 0) return tree[position].letter[track] ?? 0;
    const target = tree.findIndex(({ letter }) => letter[track] === HERE);
    return target < 0 ? tree.length : target;
  });
  return { instance, configuration };
}

/** In the model as it is written. */
export function witnessOf({ source, budget }: System, tree: Tree<Letter>): Witness {
  return witnessIn(instantiate(source, layoutOf(source, tree), budget), tree);
}
