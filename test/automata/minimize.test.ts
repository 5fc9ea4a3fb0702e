import { complement } from "../../src/automata/complement.js";
import { minimize } from "../../src/automata/minimize.js";
import { intersect, union } from "../../src/automata/product.js";
import { finish } from "../../src/runtime/task.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("minimization keeps the language, and equal languages get equal sizes", () =>
    law((a, _, x, y) => {
      const minimal = finish(minimize(intersect(x, union(y, complement(y)))));
      sameLanguage(minimal, (tree) => accepts(a, tree));
      expect(finish(minimize(minimal)).size()).toBe(minimal.size());
      expect(minimal.size()).toBe(finish(minimize(intersect(x, x))).size());
    }));
});
