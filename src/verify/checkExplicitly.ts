import type { Decision, Findings } from "../bounded/decide.js";
import { allConfigurations, shortestTrace } from "../instance/enumerate.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { eachSuccessor, holdsIn, isEnabled } from "../instance/step.js";
import type { Formula } from "../model/formula.js";
import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";

function* tryInduction(
  model: Model,
  bad: Formula,
  size: number,
  budget: Budget,
  findings: Findings,
): Task<void> {
  for (const layout of layoutsOf(model, size, budget)) {
    const instance = instantiate(model, layout, budget);
    for (const from of allConfigurations(instance)) {
      if (budget.due(1 + (instance.firings().length >> 2))) yield;
      if (holdsIn(bad, instance, from)) continue;
      for (const firing of instance.firings().filter((each) => isEnabled(each, from)))
        eachSuccessor(firing, from, (next) => {
          budget.spend(1);
          if (findings.counterexampleToInduction || !holdsIn(bad, instance, next)) return;
          findings.counterexampleToInduction = {
            layout,
            from: [...from],
            step: { interaction: firing.interaction, arguments: firing.arguments, configuration: [...next] },
          };
        });
      if (findings.counterexampleToInduction) return void (findings.inductive = false);
    }
  }
  findings.inductive = true;
}

/** The answers of the z3 engine, by enumeration. */
export function* checkExplicitly(
  model: Model,
  property: Property,
  size: number,
  budget: Budget,
  findings: Findings,
): Task<Decision> {
  if (layoutsOf(model, size, budget).next().done) return { verdict: "no-instance" };
  const trace = yield* shortestTrace(model, property, size, budget, (depth) => (findings.depth = depth));
  if (trace) findings.inductive = false;
  if (trace?.steps.length !== 0)
    yield* within(
      budget,
      TUNING.explicitInduction,
      tryInduction(model, breaches(property), size, budget, findings),
    );
  return trace ? { verdict: "violated", trace, shortest: true } : { verdict: "holds", by: "enumeration" };
}
