import { complement } from "../../src/automata/complement.js";
import { determinize } from "../../src/automata/determinize.js";
import { minimize } from "../../src/automata/minimize.js";
import { project } from "../../src/automata/project.js";
import { finish } from "../../src/runtime/task.js";
import { SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { inProjection, law, sameLanguage }) => {
  test("the subset construction keeps its language under minimization and complement", () =>
    law((a, _, x) =>
      sameLanguage(
        complement(finish(minimize(determinize(project(x, 1))))),
        (tree) => !inProjection(a, tree),
      ),
    ));
});
