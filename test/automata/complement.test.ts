import { complement } from "../../src/automata/complement.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("complement", () => law((a, _, x) => sameLanguage(complement(x), (tree) => !accepts(a, tree))));
});
