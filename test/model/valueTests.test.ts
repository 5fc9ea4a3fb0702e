import { allConfigurations } from "../../src/instance/enumerate.js";
import { holdsIn } from "../../src/instance/step.js";
import { relationAsTests } from "../../src/model/valueTests.js";
import { budget, instancesOf, modelOf } from "../support.js";

test("a comparison of numbers means the same as its tests", () => {
  const model = modelOf("topology line var a: 2..4 var b: 0..3 property p: never (a - b) % 3 < b");
  const [{ formula }, [instance]]: any = [model.properties[0], instancesOf(model, 2)];
  const holding = (each) =>
    Array.from(allConfigurations(instance), (each) => [...each])
      .filter((configuration) => holdsIn(each, instance, configuration))
      .map(String);
  expect([holding(relationAsTests(model, formula, budget)), holding(formula).length]).toEqual([
    holding(formula),
    6,
  ]);
});
