import { complement } from "../../src/automata/complement.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("complement", () => law((a, _, x) => sameLanguage(complement(x), (tree) => !accepts(a, tree))));

  test("a sink's verdict is swapped, and no other state gets one", () =>
    law((_a, _b, x) => {
      const swapped = new Map([
        [true, false],
        [false, true],
      ]);
      for (const state of [0, 1, 2, 3])
        expect(complement(x).sinkVerdict(state)).toBe(swapped.get(x.sinkVerdict(state)));
    }));
});
