export interface TreeNode<L> {
  readonly letter: L;
  /** Whether the node has that child. */
  readonly left: boolean;
  readonly right: boolean;
}

/** The nodes in postfix order, so a subtree is a slice and a word is its letters from first to last. */
export type Tree<L> = readonly TreeNode<L>[];

/** The value of every node, computed from its children's. */
export function foldTree<L, T>(
  tree: Tree<L>,
  absent: T,
  at: (letter: L, left: T, right: T, index: number) => T,
): T[] {
  const waiting: T[] = [];
  return tree.map((node, index) => {
    const right = node.right ? (waiting.pop() as T) : absent;
    const value = at(node.letter, node.left ? (waiting.pop() as T) : absent, right, index);
    waiting.push(value);
    return value;
  });
}

export function mapTree<A, B>(tree: Tree<A>, relabel: (letter: A, index: number) => B): Tree<B> {
  return tree.map((node, index) => ({
    letter: relabel(node.letter, index),
    left: node.left,
    right: node.right,
  }));
}

export function joinTrees<L>(left: Tree<L>, right: Tree<L>, letter: L): Tree<L> {
  return left.concat(right, { letter, left: left.length > 0, right: right.length > 0 });
}

function wordOf<L>(letters: readonly L[]): Tree<L> {
  return letters.map((letter, index) => ({ letter, left: index > 0, right: false }));
}

/** Every shape with `size` nodes: one word, or all binary trees. */
export function* skeletons(size: number, branching: boolean): Generator<Tree<null>> {
  if (!branching || size === 0) return yield wordOf(new Array<null>(size).fill(null));
  for (let onLeft = size - 1; onLeft >= 0; onLeft--)
    for (const left of skeletons(onLeft, true))
      for (const right of skeletons(size - 1 - onLeft, true)) yield joinTrees(left, right, null);
}

const TRACKS_AT_A_POSITION = 2 ** 20;

/** Numbers the tracks of all positions of one tree, position by position. */
export const trackAt = (track: number, position: number): number => position * TRACKS_AT_A_POSITION + track;
export const splitTrack = (both: number): [track: number, position: number] => [
  both % TRACKS_AT_A_POSITION,
  Math.floor(both / TRACKS_AT_A_POSITION),
];
