import { complement } from "../../src/automata/complement.js";
import { determinize } from "../../src/automata/determinize.js";
import { minimize } from "../../src/automata/minimize.js";
import { intersect } from "../../src/automata/product.js";
import { project } from "../../src/automata/project.js";
import { inclusionWitness, smallestAccepted } from "../../src/automata/witness.js";
import { finish } from "../../src/runtime/task.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { inProjection, law, isSmallest }) => {
  test("inclusion by antichains agrees with brute force and with the whole subset construction", () =>
    law((a, b, x, y) => {
      const witness = finish(inclusionWitness(x, project(y, 1)));
      isSmallest(witness, (tree) => accepts(a, tree) && !inProjection(b, tree));
      expect(witness?.length).toBe(
        finish(smallestAccepted(intersect(x, complement(finish(minimize(determinize(project(y, 1))))))))
          ?.length,
      );
    }));
});
