// Configurations as the automata read them, and as the referee holds them.
import type { Letter } from "../automata/diagrams.js";
import { mapTree, type Tree } from "../collections/tree.js";
import type { Layout } from "../instance/evaluate.js";
import { type Configuration, type Instance, instantiate } from "../instance/instance.js";
import { shapeOf } from "../instance/shape.js";
import type { System } from "../logic/system.js";
import { absentState, stateTrack } from "../logic/tracks.js";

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

export function encode({ instance, configuration }: Witness): Tree<Letter> {
  const { model, constants, memberAt } = instance;
  return mapTree(instance.shape.skeleton, (_, position) => [
    ...constants.map((at) => (at === position ? 1 : 0)),
    ...memberAt.map(
      (members, component) => configuration[members[position]] ?? absentState(model, component),
    ),
  ]);
}

/** The tree must be a configuration. */
export function witnessOf({ model, budget }: System, tree: Tree<Letter>): Witness {
  const constants = model.constants.map((_, track) => tree.findIndex(({ letter }) => letter[track] === 1));
  const instance = instantiate(model, { shape: shapeOf(model.topology, tree), constants }, budget);
  return {
    instance,
    configuration: instance.members.map(
      ({ component, position }) => tree[position].letter[stateTrack(model, component)] ?? 0,
    ),
  };
}
