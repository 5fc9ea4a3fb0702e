import { initialConfigurations } from "../../src/instance/start.js";
import { instancesOf, modelOf } from "../support.js";

test.each([
  ["var a: bool var b: 0..2", 6],
  ["var a[i]: bool initial exists i: a[i]", 3],
  ["var at: position = last + 1", 0],
])("%s has %d starts", (text, count) => {
  const [instance] = instancesOf(modelOf(`topology line ${text}`), 2);
  expect([...initialConfigurations(instance)]).toHaveLength(count);
});

test("a cell without a start ends the search before any other is chosen", () => {
  const [instance] = instancesOf(modelOf("topology line var a[i]: bool"), 12);
  const before = instance.budget.work;
  expect([...initialConfigurations(instance, undefined, new Map([[11, []]]))]).toEqual([]);
  expect(instance.budget.work - before).toBeLessThan(100);
});
