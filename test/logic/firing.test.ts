import { prove } from "../../src/index.js";
import { FIRING_RULES } from "../firingRules.js";
import { source } from "../support.js";

test.each(FIRING_RULES)("the automata follow the rules in $interaction", async ({ text, isReachable }) => {
  const { results } = await prove(source(text), { using: ["traps", "regular"] });
  expect(results).toMatchObject([{ verdict: isReachable ? "violated" : "proved" }]);
});
