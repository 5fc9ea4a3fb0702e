// Breadth-first search through the configurations of one instance (Moore 1959): the referee of both
// engines. Linear in the reachable steps.
import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { type Configuration, type Instance, instantiate, layoutsOf } from "./instance.js";
import type { Step, Trace } from "./replay.js";
import { initialConfigurations } from "./start.js";
import { eachSuccessor, stepsIn, testFor } from "./step.js";

export interface Visit {
  readonly configuration: Configuration;
  readonly depth: number;
  readonly via?: {
    readonly from: Visit;
    readonly interaction: number;
    readonly arguments: readonly number[];
  };
}

export function keyOf(configuration: Configuration): string {
  return configuration.length > 0xfff ? configuration.join() : String.fromCharCode(...configuration);
}

/** The reachable configurations, nearest first, up to `maxDepth` or the first that `stop` accepts. */
export function* enumerate(
  instance: Instance,
  stop: (configuration: Configuration, depth: number) => boolean = () => false,
  maxDepth = Infinity,
): Task<{ visits: Visit[]; stoppedAt?: Visit }> {
  const { budget } = instance;
  const visits: Visit[] = [];
  const seen = new Set<string>();
  for (const configuration of initialConfigurations(instance)) {
    visits.push({ configuration, depth: 0 });
    if (stop(configuration, 0)) return { visits, stoppedAt: visits[visits.length - 1] };
    seen.add(keyOf(configuration));
    if (budget.due(1 + (configuration.length >> 3))) yield;
  }
  let stoppedAt: Visit | undefined;
  for (const from of visits) {
    if (from.depth >= maxDepth || stoppedAt) break;
    for (const firing of stepsIn(instance).enabled(from.configuration))
      eachSuccessor(firing, from.configuration, (next) => {
        const key = keyOf(next);
        budget.spend(1 + (next.length >> 3));
        if (stoppedAt || seen.has(key)) return;
        seen.add(key);
        const via = { from, interaction: firing.interaction, arguments: firing.arguments };
        visits.push({ configuration: next.slice(), depth: from.depth + 1, via });
        if (stop(next, from.depth + 1)) stoppedAt = visits[visits.length - 1];
      });
    if (budget.due()) yield;
  }
  return { visits, stoppedAt };
}

export function traceTo({ shape, constants, values }: Instance, last: Visit): Trace {
  const steps: Step[] = [];
  let visit = last;
  for (; visit.via; visit = visit.via.from)
    steps.push({
      interaction: visit.via.interaction,
      arguments: visit.via.arguments,
      configuration: visit.configuration,
    });
  return { layout: { shape, constants, values }, start: visit.configuration, steps: steps.reverse() };
}

/** A run with the fewest steps to a bad configuration, over all instances of this size. `onDepth` hears how deep all have been searched. */
export function* shortestTrace(
  model: Model,
  property: Property,
  size: number,
  budget: Budget,
  { values, onDepth }: { values?: number; onDepth?: (depth: number) => void } = {},
): Task<Trace | undefined> {
  let best: Trace | undefined;
  const hasOneInstance = model.constants.length === 0 && model.topology !== "tree";
  for (const layout of layoutsOf(model, size, budget, values)) {
    const instance = instantiate(model, layout, budget);
    const isBad = testFor(breaches(property), instance);
    const stop = (configuration: Configuration, depth: number): boolean => {
      if (hasOneInstance && depth > 0) onDepth?.(depth - 1);
      return isBad(configuration);
    };
    const { stoppedAt } = yield* enumerate(instance, stop, best ? best.steps.length - 1 : Infinity);
    if (stoppedAt) best = traceTo(instance, stoppedAt);
    if (best?.steps.length === 0) break;
  }
  return best;
}

export function* countReachable(model: Model, size: number, budget: Budget, values?: number): Task<number> {
  let count = 0;
  for (const layout of layoutsOf(model, size, budget, values))
    count += (yield* enumerate(instantiate(model, layout, budget))).visits.length;
  return count;
}

/** Every configuration, reachable or not. The array is reused. */
export function* allConfigurations({ members }: Instance): Generator<number[]> {
  const states = members.map(() => 0);
  for (let member = 0; ; member = 0) {
    yield states;
    for (; member < members.length && ++states[member] === members[member].width; member++)
      states[member] = 0;
    if (member === members.length) return;
  }
}
