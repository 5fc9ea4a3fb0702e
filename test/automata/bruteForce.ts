// Random automata as tables, and their languages by trying every small word and tree.
import fc from "fast-check";
import { acceptsTree, createSpace } from "../../src/automata/automaton.js";
import { leaf } from "../../src/automata/diagrams.js";
import { fromRows } from "../../src/automata/minimize.js";
import { foldTree, mapTree, skeletons } from "../../src/collections/tree.js";
import { tuples } from "../../src/instance/evaluate.js";
import { Budget } from "../../src/runtime/budget.js";

const STATES = 4;
const tables = fc.record({
  targets: fc.array(fc.nat(STATES - 1), { minLength: STATES * STATES * 4, maxLength: STATES * STATES * 4 }),
  accepting: fc.array(fc.boolean(), { minLength: STATES, maxLength: STATES }),
  // Absorbing states take the shortcuts for dead and sure states.
  absorbing: fc.boolean(),
});

const target = (table, left, right, [a, b]) =>
  table.absorbing && (left === 3 || right === 3)
    ? 3
    : table.targets[(left * STATES + right) * 4 + 2 * (a ?? 0) + (b ?? 0)];
export const accepts = (table, tree) =>
  table.accepting[
    foldTree(tree, 0, (letter: any, left, right) => target(table, left, right, letter)).at(-1)!
  ];

function build(space, table) {
  const states = [0, 1, 2, 3];
  const step = (left, right) =>
    space.diagrams.node(
      0,
      [0, 1].map((a) =>
        space.diagrams.node(
          1,
          [0, 1].map((b) => leaf(target(table, left, right, [a, b]))),
        ),
      ),
    );
  return fromRows(
    space,
    states.map((left) => (space.branching ? states : [0]).map((right) => step(left, right))),
    table.accepting,
  );
}

function toolsFor(branching, largest) {
  const labelled = (skeleton) =>
    [...tuples(skeleton.length, 4)].map((codes) =>
      mapTree(skeleton, (_, at) => [codes[at] >> 1, codes[at] & 1]),
    );
  const trees = [1, 2, 3, 4]
    .slice(0, largest)
    .flatMap((size) => [...skeletons(size, branching)].flatMap(labelled));
  const variants = (tree, track, allowed) =>
    [...tuples(tree.length, 2)]
      .filter((bits) => bits.every((bit, at) => allowed(bit, tree[at].letter[track] ?? 0)))
      .map((bits) => mapTree(tree, (letter: any, at) => [letter[0], letter[1]].with(track, bits[at])));
  const inProjection = (table, tree) => variants(tree, 1, () => true).some((other) => accepts(table, other));
  const law = (check) =>
    fc.assert(
      fc.property(tables, tables, (a, b) => {
        const space = createSpace(branching, new Budget());
        check(a, b, build(space, a), build(space, b));
      }),
      { seed: 1, numRuns: 25 },
    );
  const sameLanguage = (automaton, meaning) =>
    expect(trees.filter((tree) => acceptsTree(automaton, tree) !== meaning(tree))).toEqual([]);
  const isSmallest = (witness, meaning) => {
    if (witness) expect(meaning(witness)).toBe(true);
    expect(trees.find(meaning)?.length).toBe(
      witness && witness.length <= largest ? witness.length : undefined,
    );
  };

  return { trees, variants, inProjection, law, sameLanguage, isSmallest };
}

export const SHAPES = [
  ["words", toolsFor(false, 4)],
  ["trees", toolsFor(true, 3)],
] as const;
