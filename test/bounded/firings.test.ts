import { check } from "../../src/index.js";
import { FIRING_RULES } from "../firingRules.js";
import { source } from "../support.js";

test.each(FIRING_RULES)("z3 follows the rules in $interaction", async ({ text, isReachable }) => {
  const { results } = await check(source(text), { size: 3, hints: false });
  expect(results).toMatchObject([{ verdict: isReachable ? "violated" : "holds" }]);
});
