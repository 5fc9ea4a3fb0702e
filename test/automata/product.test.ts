import { complement } from "../../src/automata/complement.js";
import { intersect, union } from "../../src/automata/product.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("product, union and complement", () =>
    law((a, b, x, y) => {
      sameLanguage(intersect(x, y), (tree) => accepts(a, tree) && accepts(b, tree));
      sameLanguage(union(x, complement(y)), (tree) => accepts(a, tree) || !accepts(b, tree));
    }));

  test("a product knows that it is dead once a factor is", () =>
    law((_a, _b, x, y) => {
      const { diagrams } = x.space;
      const product = intersect(x, y);
      for (const letter of [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1],
      ]) {
        const [inX, inY, inBoth] = [x, y, product].map((each) =>
          each.sinkVerdict(diagrams.evaluate(each.step(0, 0), letter)),
        );
        expect(inBoth === false).toBe(inX === false || inY === false);
      }
    }));
});
