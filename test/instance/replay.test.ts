import { shortestTrace } from "../../src/instance/enumerate.js";
import { replay } from "../../src/instance/replay.js";
import { finish } from "../../src/runtime/task.js";
import { systemOf, textOf } from "../support.js";

test("a spoilt trace does not replay", () => {
  const { model, budget } = systemOf(textOf("burns-no-recheck"));
  const bad = model.properties[1];
  const trace = finish(shortestTrace(model, bad, 2, budget))!;
  expect(() => replay(model, bad, trace, budget)).not.toThrow();
  expect(() => replay(model, bad, { ...trace, steps: trace.steps.slice(1) }, budget)).toThrow(
    /does not replay/,
  );
  expect(() => replay(model, bad, { ...trace, steps: trace.steps.slice(0, -1) }, budget)).toThrow(
    /does not end/,
  );
  const [first, ...later] = trace.steps;
  expect(() => replay(model, bad, { ...trace, start: first.configuration, steps: later }, budget)).toThrow(
    /does not start/,
  );
});
