// Angluin's learning of an automaton from questions, with the discrimination tree of Kearns and Vazirani and
// Rivest and Schapire's analysis of counterexamples. It works on trees, and so on words. The alphabet is
// only the letters that have been seen in reachable configurations. Polynomial in the states of the target
// and the size of the examples.
import { type Letter, pairKey } from "../../automata/diagrams.js";
import { cached, Numbering } from "../../collections/numbering.js";
import { foldTree, joinTrees, mapTree, type Tree } from "../../collections/tree.js";
import type { Task } from "../../runtime/budget.js";

/** A tree with a hole: the nodes before the missing subtree, and those after it. */
interface Context {
  readonly before: Tree<Letter>;
  readonly after: Tree<Letter>;
}

/** A leaf has a state. An inner node has a context, and a child for each answer to it. */
interface Discriminator {
  state?: number;
  context?: Context;
  children: [Discriminator?, Discriminator?];
  readonly accepting: boolean;
}

export interface Hypothesis {
  readonly letters: readonly Letter[];
  readonly accepting: readonly boolean[];
  readonly edges: readonly (readonly [left: number, right: number, letter: number, target: number])[];
}

export class Learner {
  private readonly letters = new Numbering<string, Letter>();
  /** A tree that reaches each state. State 0, the missing child, has the empty tree and no leaf. */
  private readonly access: Tree<Letter>[] = [[]];
  private readonly root: Discriminator = {
    context: { before: [], after: [] },
    children: [],
    accepting: false,
  };
  private readonly leaves: Discriminator[] = [this.root];
  /** How far each transition has been sifted. */
  private readonly sifted = new Map<number, Discriminator[]>();

  constructor(
    private readonly branching: boolean,
    private readonly isMember: (tree: Tree<Letter>) => Task<boolean>,
  ) {}

  get states(): number {
    return this.access.length;
  }

  /** Whether the alphabet has all letters of the tree. */
  canRead(tree: Tree<Letter>): boolean {
    return tree.every(({ letter }) => this.letters.find(letter.join()) !== undefined);
  }

  addLetter(letter: Letter): number {
    return this.letters.of(letter.join(), letter);
  }

  private newLeaf(access: Tree<Letter>, accepting: boolean): Discriminator {
    const leaf: Discriminator = { state: this.access.push(access) - 1, children: [], accepting };
    this.leaves.push(leaf);
    return leaf;
  }

  private *target(left: number, right: number, letter: number): Task<number> {
    const row = cached(this.sifted, pairKey(left, right), () => []);
    let node = row[letter] ?? this.root;
    for (let tree: Tree<Letter> | undefined; node.context;) {
      tree ??= joinTrees(this.access[left], this.access[right], this.letters.values[letter]);
      const answer = yield* this.isMember(node.context.before.concat(tree, node.context.after));
      node = node.children[answer ? 1 : 0] ??= this.newLeaf(tree, answer);
    }
    row[letter] = node;
    return node.state as number;
  }

  *hypothesis(): Task<Hypothesis> {
    const edges: Hypothesis["edges"][number][] = [];
    const letters = [...this.letters.values];
    for (let state = 0; state < this.access.length; state++) {
      const pairs = [[state, 0]];
      for (let other = 0; this.branching && other < state; other++)
        pairs.push([state, other + 1], [other, state]);
      for (const [left, right] of pairs) {
        const row = cached(this.sifted, pairKey(left, right), () => []);
        for (let letter = 0; letter < letters.length; letter++)
          edges.push([left, right, letter, row[letter]?.state ?? (yield* this.target(left, right, letter))]);
      }
    }
    return { letters, edges, accepting: this.leaves.map(({ accepting }) => accepting) };
  }

  /** Adds letters and states until the hypothesis agrees with the teacher on this tree. */
  *correct(counterexample: Tree<Letter>): Task<void> {
    const tree = mapTree(counterexample, (letter) => this.addLetter(letter));
    const truth = yield* this.isMember(counterexample);
    const children = foldTree(tree, { index: -1, left: -1, right: -1 }, (_, left, right, index) => ({
      index,
      left: left.index,
      right: right.index,
    }));
    for (;;) {
      const run: number[] = [];
      for (const { index, left, right } of children)
        run.push(yield* this.target(run[left] ?? 0, run[right] ?? 0, tree[index].letter));
      if (this.leaves[run[run.length - 1]].accepting === truth) return;
      // Replace subtrees by their states' access trees, one after the other, until the teacher's answer changes.
      const waiting: number[] = [];
      for (const { index, left, right } of children) {
        waiting.length -= (left < 0 ? 0 : 1) + (right < 0 ? 0 : 1);
        const context = {
          before: waiting.flatMap((state) => this.access[state]),
          after: counterexample.slice(index + 1),
        };
        if ((yield* this.isMember(context.before.concat(this.access[run[index]], context.after))) !== truth) {
          this.split(
            run[index],
            joinTrees(
              this.access[run[left] ?? 0],
              this.access[run[right] ?? 0],
              counterexample[index].letter,
            ),
            context,
            truth,
          );
          break;
        }
        waiting.push(run[index]);
      }
    }
  }

  /** `tree` was taken to reach `state`, but in this context it gets `answer` and the state's own tree does not. */
  private split(state: number, tree: Tree<Letter>, context: Context, answer: boolean): void {
    const node = this.leaves[state];
    const old: Discriminator = { state, children: [], accepting: node.accepting };
    const fresh = this.newLeaf(tree, node.accepting);
    this.leaves[state] = old;
    node.state = undefined;
    node.context = context;
    node.children = answer ? [old, fresh] : [fresh, old];
  }
}
