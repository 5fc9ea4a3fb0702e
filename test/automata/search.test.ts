import { intersect } from "../../src/automata/product.js";
import { smallestAccepted } from "../../src/automata/witness.js";
import { finish } from "../../src/runtime/task.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, isSmallest }) => {
  test("the witness is a smallest one", () =>
    law((a, b, x, y) =>
      isSmallest(finish(smallestAccepted(intersect(x, y))), (tree) => accepts(a, tree) && accepts(b, tree)),
    ));
});
