import { countAccepted } from "../../src/automata/count.js";
import { finish } from "../../src/runtime/task.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { trees, law }) => {
  test("counting", () =>
    law((a, _, x) =>
      expect(Number(finish(countAccepted(x, 3, [2, 2])))).toBe(
        trees.filter((tree) => tree.length === 3 && accepts(a, tree)).length,
      ),
    ));
});
