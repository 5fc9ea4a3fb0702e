import fc from "fast-check";
import { acceptsTree, createSpace } from "../src/automata/automaton.js";
import { complement } from "../src/automata/complement.js";
import { countAccepted } from "../src/automata/count.js";
import { determinize } from "../src/automata/determinize.js";
import { leaf, pairKey } from "../src/automata/diagrams.js";
import { fromRows, minimize } from "../src/automata/minimize.js";
import { intersect, union } from "../src/automata/product.js";
import { project } from "../src/automata/project.js";
import { flip, saturate } from "../src/automata/saturate.js";
import { inclusionWitness, smallestAccepted } from "../src/automata/witness.js";
import { foldTree, mapTree, skeletons } from "../src/collections/tree.js";
import { tuples } from "../src/instance/evaluate.js";
import { Budget } from "../src/runtime/budget.js";
import { finish } from "../src/runtime/task.js";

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
const accepts = (table, tree) =>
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

describe.each([
  ["words", false, 4],
  ["trees", true, 3],
])("on %s", (_, branching, largest) => {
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

  test("product, union and complement", () =>
    law((a, b, x, y) => {
      sameLanguage(intersect(x, y), (tree) => accepts(a, tree) && accepts(b, tree));
      sameLanguage(union(x, complement(y)), (tree) => accepts(a, tree) || !accepts(b, tree));
    }));

  test("projection", () =>
    law((a, _, x) => sameLanguage(determinize(project(x, 1)), (tree) => inProjection(a, tree))));

  test("minimization keeps the language, and equal languages get equal sizes", () =>
    law((a, _, x, y) => {
      const minimal = finish(minimize(intersect(x, union(y, complement(y)))));
      sameLanguage(minimal, (tree) => accepts(a, tree));
      expect(finish(minimize(minimal)).size()).toBe(minimal.size());
      expect(minimal.size()).toBe(finish(minimize(intersect(x, x))).size());
    }));

  test("saturation is the upward closure, and flipping swaps 0 and 1", () =>
    law((a, _, x) => {
      const isPlace = (track) => track === 0;
      const isAbove = (tree) =>
        variants(tree, 0, (bit, own) => bit <= own).some((other) => accepts(a, other));
      sameLanguage(determinize(saturate(x, isPlace)), isAbove);
      sameLanguage(determinize(flip(saturate(x, isPlace), isPlace)), (tree) =>
        isAbove(variants(tree, 0, (bit, own) => bit !== own)[0]),
      );
    }));

  test("the witness is a smallest one", () =>
    law((a, b, x, y) =>
      isSmallest(finish(smallestAccepted(intersect(x, y))), (tree) => accepts(a, tree) && accepts(b, tree)),
    ));

  test("inclusion by antichains agrees with brute force and with the whole subset construction", () =>
    law((a, b, x, y) => {
      const witness = finish(inclusionWitness(x, project(y, 1)));
      isSmallest(witness, (tree) => accepts(a, tree) && !inProjection(b, tree));
      expect(witness?.length).toBe(
        finish(smallestAccepted(intersect(x, complement(finish(minimize(determinize(project(y, 1))))))))
          ?.length,
      );
    }));

  test("counting", () =>
    law((a, _, x) =>
      expect(Number(finish(countAccepted(x, 3, [2, 2])))).toBe(
        trees.filter((tree) => tree.length === 3 && accepts(a, tree)).length,
      ),
    ));
});

test("pairs of diagrams have distinct keys, small or large", () => {
  const edges = [-(2 ** 25), -16385, -16384, -1, 0, 1, 16383, 16384, 2 ** 25 - 1];
  expect(new Set(edges.flatMap((a) => edges.map((b) => pairKey(a, b)))).size).toBe(edges.length ** 2);
});
