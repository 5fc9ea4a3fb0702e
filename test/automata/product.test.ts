import { complement } from "../../src/automata/complement.js";
import { intersect, union } from "../../src/automata/product.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("product, union and complement", () =>
    law((a, b, x, y) => {
      sameLanguage(intersect(x, y), (tree) => accepts(a, tree) && accepts(b, tree));
      sameLanguage(union(x, complement(y)), (tree) => accepts(a, tree) || !accepts(b, tree));
    }));
});
