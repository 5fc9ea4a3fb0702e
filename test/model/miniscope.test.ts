import fc from "fast-check";
import { randomModels } from "../../src/differential/randomModel.js";
import { allConfigurations } from "../../src/instance/enumerate.js";
import { tuples } from "../../src/instance/evaluate.js";
import { holdsIn } from "../../src/instance/step.js";
import { badFormula } from "../../src/model/miniscope.js";
import { breaches } from "../../src/model/model.js";
import { instancesOf, LAMPS, modelOf, TOPOLOGIES, verdictsOf } from "../support.js";

test("independent groups of variables are split", async () => {
  const groups = ["a", "b", "c"].map((stem) => [...Array(7).keys()].map((index) => stem + index));
  const distinct = (names) => names.flatMap((x, index) => names.slice(0, index).map((y) => `${x} != ${y}`));
  const body = groups.flatMap((names, at) => [
    ...distinct(names),
    ...names.map((x) => `Lamp[${x}] is ${["dark", "lit", "broken"][at]}`),
  ]);
  expect(
    await verdictsOf(`${LAMPS}property p: never exists ${groups.flat()}: ${body.join(" and ")}`),
  ).toEqual(["proved"]);
});

function isKept(model, size) {
  for (const property of model.properties)
    for (const instance of instancesOf(model, size).slice(0, 2))
      for (const configuration of allConfigurations(instance))
        if (
          holdsIn(badFormula(property), instance, configuration) !==
          holdsIn(breaches(property), instance, configuration)
        )
          return false;
  return true;
}

test("only pairwise different variables become a count", () => {
  const pairs = ["i != j", "i != k", "j != k", "j != i", "i == k", "i + 1 != k"];
  for (const chosen of tuples(pairs.length, 2))
    for (const last of ["lit", "dark"]) {
      const body = [
        ...pairs.filter((_, at) => chosen[at]),
        "Lamp[i] is lit",
        "Lamp[j] is lit",
        `Lamp[k] is ${last}`,
      ].join(" and ");
      expect([body, isKept(modelOf(`${LAMPS}property p: never exists i, j, k: ${body}`), 3)]).toEqual([
        body,
        true,
      ]);
    }
});

test("random properties keep their meaning", () =>
  fc.assert(
    fc.property(randomModels(TOPOLOGIES), (model) => isKept(model, Math.max(2, model.leastSize))),
    { seed: 1, numRuns: 400 },
  ));
