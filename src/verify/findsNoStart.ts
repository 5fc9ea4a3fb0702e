import { Checker, NoInstance } from "../checker/checker.js";
import { layoutsOf } from "../instance/instance.js";
import { hasStart } from "../instance/start.js";
import { DEFAULT_VALUES } from "../instance/terms.js";
import { hasOpaqueTypes, type Model, wideBecause } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { ifCheap } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";

/**
 * Whether no instance has an initial configuration. Automata decide that, unless the model is wide. A wide one
 * counts as such if none of its first few sizes has one, with a few values. In doubt it does start.
 */
export function* findsNoStart(model: Model, budget: Budget): Task<boolean> {
  function* decide(): Task<boolean> {
    try {
      yield* new Checker(model, budget).requireInstance();
    } catch (error) {
      if (error instanceof NoInstance) return error.lacks === "start";
      throw error;
    }
    if (!wideBecause(model)) return false;
    for (let [size, sizes] = [model.leastSize, 0]; sizes < TUNING.startSizes; size++) {
      if (!layoutsOf(model, size, budget).next().done) sizes++;
      for (
        let values = DEFAULT_VALUES;
        values <= (hasOpaqueTypes(model) ? TUNING.startSizes : DEFAULT_VALUES);
        values++
      )
        if (hasStart(model, size, budget, values)) return false;
      yield;
    }
    return true;
  }
  return (yield* ifCheap(budget, TUNING.settlingWork, decide())) ?? false;
}
