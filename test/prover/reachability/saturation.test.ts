import fc from "fast-check";
import { Diagrams } from "../../../src/automata/diagrams.js";
import { allConfigurations, enumerate } from "../../../src/instance/enumerate.js";
import { reachableSet } from "../../../src/prover/reachability/saturation.js";
import { finish } from "../../../src/runtime/task.js";
import { budget, smallInstances } from "../../support.js";

test("the reachable set as a diagram is the enumerated one", () => {
  fc.assert(
    fc.property(smallInstances, (instance) => {
      const diagrams = new Diagrams(budget);
      const set = finish(reachableSet(instance, diagrams));
      const reached = new Set(
        finish(enumerate(instance)).visits.map(({ configuration }) => configuration.join()),
      );
      for (const states of allConfigurations(instance))
        expect(diagrams.evaluate(set, states) === 1).toBe(reached.has(states.join()));
    }),
    { seed: 4, numRuns: 100 },
  );
});
