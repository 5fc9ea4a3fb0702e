import fc from "fast-check";
import { allConfigurations } from "../../../src/instance/enumerate.js";
import { tuples } from "../../../src/instance/evaluate.js";
import { markedPlaces } from "../../../src/instance/net.js";
import { initialConfigurations } from "../../../src/instance/start.js";
import { eachSuccessor, stepsIn } from "../../../src/instance/step.js";
import { System } from "../../../src/logic/system.js";
import { findFlow } from "../../../src/prover/structural/flows.js";
import { transitionsOf } from "../../../src/prover/transitions.js";
import { finish } from "../../../src/runtime/task.js";
import { prove } from "../../../src/verify/prove.js";
import { budget, cheaply, smallInstances, source } from "../../support.js";

test("a choice of moves in a broadcast is not averaged into a flow", async () => {
  const text = `topology clique const c component A[i] { states out, in initial in if i == c initial out give: in -> out maybe: out -> in, out -> out }
    interaction pass(i) { A[i].give, forall j where j != i: A[j].maybe } property p: always count(i: A[i] is in) <= 1`;
  expect((await prove(source(text), { using: ["flows"] })).results).toMatchObject([
    { verdict: "violated", size: 3 },
  ]);
});

test("a flow that rules out a configuration is found exactly if there is one", () => {
  fc.assert(
    fc.property(
      smallInstances.filter(({ places }) => places <= 8),
      fc.nat(),
      (instance, choice) => {
        const configurations: number[][] = [];
        for (const states of allConfigurations(instance)) configurations.push([...states]);
        const transitions: number[][][] = [];
        for (const from of configurations)
          for (const firing of stepsIn(instance).enabled(from))
            eachSuccessor(firing, from, (to) =>
              transitions.push(
                [from, to].map((states) =>
                  firing.members.map((member) => markedPlaces(instance, states)[member]),
                ),
              ),
            );
        const configuration = configurations[choice % configurations.length];
        const rulesOut = (set) => {
          const tokens = (places) => places.filter((place) => set[place]).length;
          const isFlow =
            tokens(markedPlaces(instance, [...initialConfigurations(instance)][0])) === 1 &&
            transitions.every(
              ([inputs, outputs]) => tokens(inputs) >= 2 || tokens(inputs) === tokens(outputs),
            );
          return isFlow && tokens(markedPlaces(instance, configuration)) !== 1;
        };
        const found = finish(
          findFlow(
            { instance, configuration },
            cheaply(transitionsOf(new System(instance.model, budget), instance)),
            new Uint8Array(instance.places).fill(1),
          ),
        );
        expect(found ? rulesOut(found) : false).toBe([...tuples(instance.places, 2)].some(rulesOut));
      },
    ),
    { seed: 5, numRuns: 100 },
  );
});
