import { determinize } from "../../src/automata/determinize.js";
import { flip, saturate } from "../../src/automata/saturate.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { variants, law, sameLanguage }) => {
  test("saturation is the upward closure, and flipping swaps 0 and 1", () =>
    law((a, _, x) => {
      const isPlace = (track) => track === 0;
      const isAbove = (tree) =>
        variants(tree, 0, (bit, own) => bit <= own).some((other) => accepts(a, other));
      sameLanguage(determinize(saturate(x, isPlace)), isAbove);
      sameLanguage(determinize(flip(saturate(x, isPlace), isPlace)), (tree) =>
        isAbove(variants(tree, 0, (bit, own) => bit !== own)[0]),
      );
    }));
});
