import { initialConfigurations } from "../../src/instance/start.js";
import { holdsIn } from "../../src/instance/step.js";
import { instancesOf, modelOf } from "../support.js";

test.each([
  ["line", "last - 2 == first", true],
  ["line", "first + 2 == last", true],
  ["line", "exists i: i == last - 3", false],
  ["line", "exists i: i == first + 3", false],
  ["ring", "last - 3 == last", true],
  ["ring", "first + 4 == last - 1", true],
])("on a %s of three, %s is %s", (topology, formula, truth) => {
  const model = modelOf(`topology ${topology} var a: bool property p: always ${formula}`);
  const [instance] = instancesOf(model, 3);
  expect(holdsIn(model.properties[0].formula, instance, [...initialConfigurations(instance)][0])).toBe(truth);
});
