// Counterexample-guided refinement (Clarke et al. 2000; for traps, Esparza, Raskin and Welzel 2021): find the
// smallest bad configuration that the invariants admit, and rule it out. Each round is one emptiness check.
import { smallestAdmitted } from "../checker/admitted.js";
import { Disagreement } from "../instance/replay.js";
import type { Invariant } from "../logic/invariant.js";
import type { Task } from "../runtime/budget.js";
import { conesOfInfluence } from "./coneOfInfluence.js";
import type { Conclusion, Engine } from "./engine.js";
import type { Goal } from "./goal.js";

/** Ends with a proof, or with nothing and a witness that no kind rules out. */
export function* refine(goal: Goal): Task<Conclusion | undefined> {
  const { store } = goal;
  const cones = conesOfInfluence(goal.model, goal.property.formula).filter(
    (cone) => cone.size <= (store.system.visible?.size ?? Infinity),
  );
  goal.refining++;
  try {
    const bad = yield* goal.bad();
    for (let ruledOut = ""; ;) {
      const invariants = store.invariants();
      const tree = yield* smallestAdmitted(store.system, bad, invariants);
      if (!tree) return { kind: "proof", invariants };
      if (JSON.stringify(tree) === ruledOut)
        throw new Disagreement("a set of places from one instance is not accepted for all sizes");
      goal.witness = tree;
      goal.noteSafeBelow(tree.length);
      if (yield* store.ruleOut(tree, store.teacher.witnessOf(tree), cones)) ruledOut = JSON.stringify(tree);
      // Another engine may have found something in the meantime.
      else if (store.invariants().length === invariants.length) return undefined;
    }
  } finally {
    goal.refining--;
  }
}

/** Adds an invariant from another engine, and sees whether the proof is now complete. */
export function* adopt(goal: Goal, found: Invariant | undefined): Task<Conclusion | undefined> {
  if (!found) return undefined;
  goal.store.add(found);
  if (goal.refining === 0) return yield* refine(goal);
  const invariants = goal.lemmaInvariants();
  const admitted = yield* smallestAdmitted(goal.store.system, yield* goal.bad(), invariants);
  return admitted ? undefined : { kind: "proof", invariants };
}

export const refinement: Engine = { finds: "proofs", supports: ({ isWide }) => !isWide, run: refine };
