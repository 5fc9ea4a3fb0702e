import { Worker } from "node:worker_threads";
import { Budget } from "../../src/runtime/budget.js";
import { searchViolations } from "../../src/verify/secondSearch.js";
import { COMMAND, modelOf, source, textOf } from "../support.js";

test.each([
  ["burns-no-recheck", "mutex"],
  ["locks/mcs-lock-stale-next", "deadlock_free"],
])("on its own thread, the search in %s ends as it does here", async (name, property) => {
  const model = modelOf(textOf(name));
  const here = [
    ...searchViolations(
      model,
      model.properties.find((each) => each.name === property)!,
      new Budget(),
    ),
  ].at(-1)!;
  const there = await new Promise((resolve, reject) =>
    new Worker(COMMAND, { workerData: { source: source(textOf(name)), property } })
      .on("message", (state) => state.hasEnded && resolve(state))
      .on("error", reject),
  );
  expect(here.finding).toBeDefined();
  expect(JSON.stringify(there)).toBe(JSON.stringify(here));
});
