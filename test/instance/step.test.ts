import { check } from "../../src/index.js";
import { FIRING_RULES } from "../firingRules.js";
import { source } from "../support.js";

test.each(FIRING_RULES)("the referee follows the rules in $interaction", async ({ text, isReachable }) => {
  const { results } = await check(source(text), { size: 3, engine: "explicit" });
  expect(results).toMatchObject([{ verdict: isReachable ? "violated" : "holds" }]);
});
