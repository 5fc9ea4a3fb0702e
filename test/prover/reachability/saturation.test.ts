import fc from "fast-check";
import { randomModels } from "../../../src/differential/randomModel.js";
import { modelsWithVariables } from "../../../src/differential/randomVariables.js";
import { allConfigurations, enumerate } from "../../../src/instance/enumerate.js";
import { System } from "../../../src/logic/system.js";
import { Teacher } from "../../../src/prover/reachability/teacher.js";
import { encode } from "../../../src/prover/witness.js";
import { budget, cheaply, instancesOf, TOPOLOGIES } from "../../support.js";

test.each([
  ["without", randomModels(TOPOLOGIES)],
  ["with", modelsWithVariables(TOPOLOGIES, false)],
])("the reachable set as a diagram is the enumerated one, %s variables", (_, models) =>
  fc.assert(
    fc.property(models, (model) => {
      const teacher = new Teacher(new System(model, budget));
      for (const instance of instancesOf(model, Math.max(2, model.leastSize)).slice(0, 2)) {
        const reached = new Set(
          cheaply(enumerate(instance)).visits.map(({ configuration }) => configuration.join()),
        );
        for (const configuration of allConfigurations(instance))
          if (
            cheaply(teacher.isReachable(encode({ instance, configuration }))) !==
            reached.has(configuration.join())
          )
            return false;
      }
      return true;
    }),
    { seed: 4, numRuns: 120, unbiased: true },
  ),
);
