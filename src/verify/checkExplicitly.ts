import type { Decision, Findings } from "../bounded/decide.js";
import { allConfigurations, shortestTrace } from "../instance/enumerate.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { hasStart, initialConfigurations } from "../instance/start.js";
import { eachSuccessor, stepsIn, testFor } from "../instance/step.js";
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
  values?: number,
): Task<void> {
  for (const layout of layoutsOf(model, size, budget, values)) {
    const instance = instantiate(model, layout, budget);
    const isBad = testFor(bad, instance);
    if (initialConfigurations(instance).next().done) continue;
    for (const from of allConfigurations(instance)) {
      if (budget.due()) yield;
      if (isBad(from)) continue;
      for (const firing of stepsIn(instance).enabled(from))
        eachSuccessor(firing, from, (next) => {
          budget.spend(1);
          if (findings.counterexampleToInduction || !isBad(next)) return;
          const step = {
            interaction: firing.interaction,
            arguments: firing.arguments,
            configuration: [...next],
          };
          findings.counterexampleToInduction = { layout, from: [...from], step };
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
  values?: number,
): Task<Decision> {
  if (layoutsOf(model, size, budget).next().done) return { verdict: "no-instance" };
  findings.hasNoStart = !hasStart(model, size, budget, values);
  const trace = yield* shortestTrace(model, property, size, budget, {
    values,
    onDepth: (depth) => (findings.depth = depth),
  });
  if (trace) findings.inductive = false;
  if (trace?.steps.length !== 0)
    yield* within(
      budget,
      TUNING.explicitInduction,
      tryInduction(model, breaches(property), size, budget, findings, values),
    );
  return trace ? { verdict: "violated", trace, shortest: true } : { verdict: "holds", by: "enumeration" };
}
