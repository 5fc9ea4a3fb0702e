import { determinize } from "../../src/automata/determinize.js";
import { project } from "../../src/automata/project.js";
import { SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { inProjection, law, sameLanguage }) => {
  test("projection", () =>
    law((a, _, x) => sameLanguage(determinize(project(x, 1)), (tree) => inProjection(a, tree))));
});
