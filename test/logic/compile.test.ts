import fc from "fast-check";
import { acceptsTree, createSpace } from "../../src/automata/automaton.js";
import { sketches } from "../../src/differential/formulaSketch.js";
import { holdsOn, wssFrom } from "../../src/differential/logicLaws.js";
import { Compiler } from "../../src/logic/compile.js";
import { finish } from "../../src/runtime/task.js";
import { budget, labellings } from "../support.js";

test.each([false, true])("a formula's automaton accepts its models; branching: %s", (branching) => {
  const trees = [1, 2, 3].flatMap((size) => labellings(size, branching));
  fc.assert(
    fc.property(sketches(3), (sketch) => {
      const formula = wssFrom(sketch, branching);
      const automaton = finish(new Compiler(createSpace(branching, budget)).compile(formula));
      expect(trees.filter((tree) => acceptsTree(automaton, tree) !== holdsOn(formula, tree))).toEqual([]);
    }),
    { seed: 1, numRuns: branching ? 100 : 300 },
  );
});
