// Localization reduction (Kurshan 1994): the other engines, on a model that shows only a cone of influence of
// the property. Each costs exponentially in the variables that it sees. Their invariants hold of the whole model.
import { ifCheap } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { conesOfInfluence } from "./coneOfInfluence.js";
import type { Engine } from "./engine.js";
import { Goal } from "./goal.js";
import { InvariantStore } from "./invariantStore.js";
import { symbolicReachability } from "./reachability/symbolicReachability.js";
import { refinement } from "./refinement.js";
import { learning } from "./regular/learning.js";
import { viewAbstraction } from "./views/viewAbstraction.js";

export const localization: Engine = {
  finds: "proofs",
  supports: ({ model, isWide, property }) =>
    !isWide &&
    model.components.some(({ variable }) => variable) &&
    conesOfInfluence(model, property.formula).length > 1,
  *run(whole) {
    const { model, property } = whole;
    const { system, kinds } = whole.store;
    for (const cone of conesOfInfluence(model, property.formula).slice(0, -1)) {
      const store = new InvariantStore(system.showing(cone), kinds);
      const goal = new Goal(store, property);
      // A cone in which a small instance already breaks the property is too narrow.
      if (yield* ifCheap(system.budget, TUNING.coneProbe, symbolicReachability.run(goal))) continue;
      for (const engine of [refinement, viewAbstraction, learning].filter((each) => each.supports(goal))) {
        const found = yield* ifCheap(system.budget, TUNING.coneWork, engine.run(goal));
        if (found?.kind === "proof") return { ...found, store };
      }
    }
    return undefined;
  },
};
