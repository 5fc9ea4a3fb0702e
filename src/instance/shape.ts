import { foldTree, skeletons, type Tree } from "../collections/tree.js";
import type { Topology } from "../model/model.js";

export const NOWHERE = -1;

/** The positions of an instance, numbered as the nodes of `skeleton`: on a tree, children before parents. */
export interface Shape {
  readonly topology: Topology;
  readonly size: number;
  readonly skeleton: Tree<unknown>;
  /** The first position or the root. The members of single components are kept there. */
  readonly anchor: number;
  readonly left: readonly number[];
  readonly right: readonly number[];
  readonly parent: readonly number[];
  /** What users call each position: its number, or its path from the root. */
  readonly names: readonly (number | string)[];
}

export function shapeOf(topology: Topology, skeleton: Tree<unknown>): Shape {
  const size = skeleton.length;
  const left: number[] = [];
  const right: number[] = [];
  const parent = new Array<number>(size).fill(NOWHERE);
  foldTree(skeleton, NOWHERE, (_, leftChild, rightChild, position) => {
    left.push(leftChild);
    right.push(rightChild);
    for (const child of [leftChild, rightChild]) if (child !== NOWHERE) parent[child] = position;
    return position;
  });
  if (topology !== "tree")
    return { topology, size, skeleton, anchor: 0, left, right, parent, names: [...parent.keys()] };
  const path = (position: number): string =>
    parent[position] === NOWHERE
      ? ""
      : path(parent[position]) + (left[parent[position]] === position ? "L" : "R");
  return {
    topology,
    size,
    skeleton,
    anchor: size - 1,
    left,
    right,
    parent,
    names: parent.map((_, position) => path(position) || "root"),
  };
}

export function* shapesOf(topology: Topology, size: number): Generator<Shape> {
  for (const skeleton of skeletons(size, topology === "tree")) yield shapeOf(topology, skeleton);
}

/** The positions as a person reads them: ascending, or each node before its children. */
export function readingOrder(shape: Shape): number[] {
  const below = (position: number): number[] =>
    position === NOWHERE ? [] : [position, ...below(shape.left[position]), ...below(shape.right[position])];
  return shape.topology === "tree" ? below(shape.anchor) : [...shape.parent.keys()];
}
