import { skeletons } from "../../src/collections/tree.js";

test("there is one word of each size, and a Catalan number of trees", () => {
  expect(
    [false, true].map((branching) => [1, 2, 3, 4].map((size) => [...skeletons(size, branching)].length)),
  ).toEqual([
    [1, 1, 1, 1],
    [1, 2, 5, 14],
  ]);
});
