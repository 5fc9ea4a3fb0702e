import fc from "fast-check";
import { createSpace } from "../../src/automata/automaton.js";
import { booleanize, booleanizeAutomaton } from "../../src/bounded/booleanize.js";
import { mapTree, skeletons } from "../../src/collections/tree.js";
import { sketches } from "../../src/differential/formulaSketch.js";
import { holdsOn, wssFrom } from "../../src/differential/logicLaws.js";
import { tuples } from "../../src/instance/evaluate.js";
import { Compiler } from "../../src/logic/compile.js";
import { finish } from "../../src/runtime/task.js";
import { Circuit } from "../../src/sat/circuit.js";
import { budget } from "../support.js";

test.each([false, true])(
  "formulas and automata are booleanized to what they mean; branching: %s",
  (branching) => {
    fc.assert(
      fc.property(sketches(3), (sketch) => {
        const formula = wssFrom(sketch, branching);
        const automaton = finish(new Compiler(createSpace(branching, budget)).compile(formula));
        for (const skeleton of skeletons(3, branching)) {
          const circuit = new Circuit(budget);
          const bits = [0, 1, 2, 3, 4, 5].map(() => circuit.variable("bit"));
          const structure = {
            circuit,
            skeleton,
            has: (track, value, at) => bits[2 * at + track] ^ (1 - value),
          };
          const both = [booleanize(formula, structure), booleanizeAutomaton(automaton, structure)];
          const wrong = [...tuples(6, 2)].filter((values) => {
            const truth = holdsOn(
              formula,
              mapTree(skeleton, (_, at) => values.slice(2 * at, 2 * at + 2)),
            );
            return both
              .map(circuit.evaluator((gate) => values[bits.indexOf(2 * gate)] === 1))
              .includes(!truth);
          });
          expect(wrong).toEqual([]);
        }
      }),
      { seed: 2, numRuns: 40 },
    );
  },
);
