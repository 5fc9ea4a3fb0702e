import { crosscheck, prove } from "../../src/index.js";
import { FIRING_RULES } from "../firingRules.js";
import { source } from "../support.js";

test.each(FIRING_RULES)("the automata follow the rules in $interaction", async ({ text, isReachable }) => {
  const { results } = await prove(source(text), { using: ["traps", "regular"] });
  expect(results).toMatchObject([{ verdict: isReachable ? "violated" : "proved" }]);
});

test.each(FIRING_RULES)("the paper's trap constraint follows the rules in $interaction", async ({ text }) => {
  const { agree, sizes } = await crosscheck(source(text), { size: 2, using: ["traps"] });
  expect([agree, sizes[0].skipped, sizes[0].undecided]).toEqual([true, [], []]);
});

test.each(["ring", "line"])(
  "on a %s, neighbours are found in any order and on either side",
  async (topology) => {
    const model = (parts: string): string => `topology ${topology}
    component S[i] { states idle, holding, passed initial holding if i == 2 initial idle
      send: holding -> passed  receive: idle -> holding }
    interaction jump(i) { S[i].send, ${parts} }
    property reaches: never S[6] is holding
    property only_there: never size > 7 and S[5] is holding and S[6] is not passed`;
    const parts = "S[i + 4].receive, S[i - 2] is idle, S[i + 1] is idle, S[i - 1] is idle, S[i + 3] is idle";
    const { results } = await prove(source(model(parts)));
    expect(results[0]).toMatchObject({ verdict: "violated", size: 7 });
    expect(results[1]).toMatchObject({ verdict: "proved" });
  },
);
