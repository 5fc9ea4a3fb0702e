import { Numbering } from "../../src/collections/numbering.js";

test("a key keeps its first number and value", () => {
  const numbering = new Numbering<string, number>();
  expect([numbering.of("a", 1), numbering.of("b", 2), numbering.of("a", 3), numbering.values]).toEqual([
    0,
    1,
    0,
    [1, 2],
  ]);
});
