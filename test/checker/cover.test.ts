import fc from "fast-check";
import { Cover } from "../../src/checker/cover.js";
import { admits } from "../../src/differential/plainMeaning.js";
import { allConfigurations } from "../../src/instance/enumerate.js";
import { AFTER, BEFORE, cellAt, fieldOf, OTHERS, Signature } from "../../src/logic/clauses/cube.js";
import { budget, instancesOf, modelOf } from "../support.js";

const signature = new Signature(
  modelOf("topology line var a[i]: 0..2 var p: position? interaction t(i) { a[i] := 0 }"),
);
const CELLS = [cellAt(0, 0), cellAt(0, 1), cellAt(0, OTHERS), cellAt(1), cellAt(signature.order, 0, 1)];
const MASKS = [
  [1, 3, 6],
  [2, 5, 4],
  [1, 3],
  [1, 2, ~2, ~5, 6],
  [BEFORE, AFTER],
];
const cubes = fc
  .tuple(...MASKS.map((masks) => fc.option(fc.constantFrom(...masks), { freq: 2 })))
  .map((masks) => ({
    names: [2],
    cells: CELLS.filter((_, at) => masks[at] !== null),
    masks: masks.filter((mask) => mask !== null),
  }));
const [instance] = instancesOf(signature.model, 3);
const ALL = Array.from(allConfigurations(instance), (each) => [...each]);
const inside = (some) =>
  ALL.filter(
    (configuration) => !admits({ kind: "clauses", cubes: some, pointers: [] }, { instance, configuration }),
  ).map(String);

test("a covered cube lies within the cubes that were used", () => {
  let covered = 0;
  fc.assert(
    fc.property(fc.array(cubes, { minLength: 3, maxLength: 6 }), cubes, (known, cube) => {
      const [cover, used] = [new Cover(signature, budget), new Set<any>()];
      for (const each of known) cover.add(each);
      const masks = new Int32Array(cellAt(signature.fields.length)).map(
        (_, cell) => cube.masks[cube.cells.indexOf(cell)] ?? signature.fields[fieldOf(cell)].all,
      );
      const before = masks.slice();
      const isCovered = cover.covers(cube.names, masks, cube.cells, used);
      expect(masks).toEqual(before);
      if (isCovered && ++covered) expect(inside([...used])).toEqual(expect.arrayContaining(inside([cube])));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(covered).toBeGreaterThan(50);
});

test("two cubes about all others do not cover the case in which they differ", () => {
  const cover = new Cover(signature, budget);
  for (const mask of [1, 6]) cover.add({ names: [0], cells: [cellAt(0, OTHERS)], masks: [mask] });
  cover.add({ names: [0], cells: [cellAt(0, OTHERS), cellAt(1)], masks: [6, 1] });
  const masks = new Int32Array(cellAt(signature.fields.length)).map(
    (_, cell) => signature.fields[fieldOf(cell)].all,
  );
  expect(cover.covers([0], masks, [], new Set())).toBe(false);
});

test("a cube of one literal narrows a cell that nothing else has touched", () => {
  const cover = new Cover(signature, budget);
  for (const mask of [1, 6]) cover.add({ names: [1], cells: [cellAt(0, 0)], masks: [mask] });
  const masks = new Int32Array(cellAt(signature.fields.length)).map(
    (_, cell) => signature.fields[fieldOf(cell)].all,
  );
  expect(cover.covers([1], masks, [], new Set())).toBe(true);
});
