import { pairKey } from "../../src/automata/diagrams.js";

test("pairs of diagrams have distinct keys, small or large", () => {
  const edges = [-(2 ** 25), -16385, -16384, -1, 0, 1, 16383, 16384, 2 ** 25 - 1];
  expect(new Set(edges.flatMap((a) => edges.map((b) => pairKey(a, b)))).size).toBe(edges.length ** 2);
});
