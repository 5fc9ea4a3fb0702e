// Symbolic model checking (Burch et al. 1990) of one size after the other, on the teacher's diagrams. Each
// instance costs one saturation.
import { layoutsOf } from "../../instance/instance.js";
import { TUNING } from "../../runtime/tuning.js";
import type { Engine } from "../engine.js";

export const symbolicReachability: Engine = {
  finds: "violations",
  supports: ({ isWide }) => !isWide,
  *run(goal) {
    const { teacher, system } = goal.store;
    const bad = yield* goal.bad();
    const lastSize = (): number =>
      Math.max(
        goal.reachableAt ?? 0,
        (goal.witness?.length ?? goal.model.leastSize) + TUNING.sizesBeyondWitness,
      );
    for (let size = goal.safeBelow; size <= lastSize(); size = goal.safeBelow) {
      for (const layout of layoutsOf(goal.model, size, system.budget)) {
        if (yield* teacher.reaches(layout, bad)) return { kind: "reachable", size };
        if (size < goal.safeBelow) break;
      }
      goal.noteSafeBelow(size + 1);
    }
    return undefined;
  },
};
