// Knuth's generalization of Dijkstra's algorithm (1977): the smallest tree that reaches a goal state. On
// words it is breadth-first search. A node is only ever dropped for one that is no larger, so the tree is
// smallest. Linear in the transitions that it visits, and quadratic in an antichain.
import { cached } from "../collections/numbering.js";
import type { Tree, TreeNode } from "../collections/tree.js";
import type { Task } from "../runtime/budget.js";
import type { Space } from "./automaton.js";

export interface Search<S, L> {
  /** The state of a child that is not there. */
  readonly absent: S;
  successors(left: S, right: S, emit: (state: S, letter: L) => void): void;
  key(state: S): number | string;
  isGoal(state: S): boolean;
  /** States that may make one another needless share a group. */
  readonly order?: { group(state: S): number; covers(a: S, b: S): boolean };
}

interface Reached<S, L> {
  readonly state: S;
  readonly size: number;
  readonly letter?: L;
  readonly left?: Reached<S, L>;
  readonly right?: Reached<S, L>;
}

function treeOf<S, L>(root: Reached<S, L>): Tree<L> {
  const nodes: TreeNode<L>[] = [];
  const open = [root];
  for (let node = open.pop(); node; node = open.pop()) {
    if (!node.left || !node.right) continue;
    nodes.push({ letter: node.letter as L, left: node.left.size > 0, right: node.right.size > 0 });
    open.push(node.left, node.right);
  }
  return nodes.reverse();
}

/** The empty tree never counts. */
export function* smallestTree<S, L>(space: Space, search: Search<S, L>): Task<Tree<L> | undefined> {
  const { budget, branching } = space;
  const { order } = search;
  const absent: Reached<S, L> = { state: search.absent, size: 0 };
  const bySize: Reached<S, L>[][] = [];
  const bestSize = new Map<number | string, number>();
  const antichains = new Map<number, Reached<S, L>[]>();
  const settled: Reached<S, L>[] = [absent];

  const expand = (left: Reached<S, L>, right: Reached<S, L>): void => {
    const size = left.size + right.size + 1;
    search.successors(left.state, right.state, (state, letter) => {
      const key = search.key(state);
      if ((bestSize.get(key) ?? Infinity) <= size) return;
      bestSize.set(key, size);
      (bySize[size] ??= []).push({ state, size, letter, left, right });
    });
  };

  /** Those of one size that neither an earlier node nor a fellow covers. */
  function* uncovered(nodes: readonly Reached<S, L>[]): Task<readonly Reached<S, L>[]> {
    if (!order) return nodes;
    const kept = new Set<Reached<S, L>>();
    for (const node of nodes) {
      const group = order.group(node.state);
      const rivals = cached(antichains, group, () => []);
      if (budget.due(1 + (rivals.length >> 1))) yield;
      if (rivals.some((rival) => order.covers(rival.state, node.state))) continue;
      const survivors = [node];
      for (const rival of rivals) {
        if (!order.covers(node.state, rival.state)) survivors.push(rival);
        else kept.delete(rival);
      }
      antichains.set(group, survivors);
      kept.add(node);
    }
    return [...kept];
  }

  expand(absent, absent);
  for (let size = 1; size < bySize.length; size++) {
    const nodes = (bySize[size] ?? []).filter((node) => bestSize.get(search.key(node.state)) === size);
    const goal = nodes.find((node) => search.isGoal(node.state));
    if (goal) return treeOf(goal);
    for (const node of yield* uncovered(nodes)) {
      if (branching) settled.push(node);
      for (const other of settled) {
        expand(node, other);
        if (branching && other !== node) expand(other, node);
        if (budget.due(2)) yield;
      }
    }
  }
  return undefined;
}
