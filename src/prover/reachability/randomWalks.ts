// Random walks (West 1986), which find a violation that is deep, or needs more values than enumeration gives.
import { instantiate, layoutsOf } from "../../instance/instance.js";
import { testFor } from "../../instance/step.js";
import { DEFAULT_VALUES, type Layout } from "../../instance/terms.js";
import { seeded, Walker } from "../../instance/walk.js";
import { beyondNets, breaches, hasOpaqueTypes } from "../../model/model.js";
import { TUNING } from "../../runtime/tuning.js";
import type { Engine } from "../engine.js";

export const randomWalks: Engine = {
  finds: "violations",
  supports: ({ model }) => beyondNets(model) !== undefined,
  *run({ model, property, store }) {
    const { budget } = store.system;
    const random = seeded(1);
    for (let round = 0; ; round++)
      for (let extra = 0; extra <= Math.min(round + 1, TUNING.walkedSizes); extra++) {
        const values =
          DEFAULT_VALUES +
          (hasOpaqueTypes(model) && round % 2 === 1 ? 1 + (random(round) % TUNING.walkedSizes) : 0);
        let layout: Layout | undefined;
        let seen = 0;
        for (const each of layoutsOf(model, model.leastSize + extra, budget, values))
          if (random(++seen) === 0) layout = each;
        yield budget.spend(TUNING.walkLength);
        if (!layout) continue;
        const walker = new Walker(instantiate(model, layout, budget), random);
        const isBad = testFor(breaches(property), walker.instance);
        for (let walks = 0; walks <= round; walks++) {
          const trace = yield* walker.runTo(isBad, TUNING.walkLength);
          if (trace) return { kind: "walk", trace };
        }
      }
  },
};
