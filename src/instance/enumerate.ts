// Breadth-first search through the configurations of one instance (Moore 1959): the referee of both engines.
// Linear in the reachable steps.
import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { type Configuration, type Firing, type Instance, instantiate, layoutsOf } from "./instance.js";
import type { Trace } from "./replay.js";
import { eachSuccessor, holdsIn, isEnabled } from "./step.js";

export interface Visit {
  readonly configuration: Configuration;
  readonly depth: number;
  readonly via?: { readonly from: Visit; readonly firing: Firing };
}

function keyOf(configuration: Configuration): string {
  return configuration.some((state) => state > 0xffff)
    ? configuration.join()
    : String.fromCharCode(...configuration);
}

/** The reachable configurations, nearest first, up to `maxDepth` or the first that `stop` accepts. */
export function* enumerate(
  instance: Instance,
  stop: (configuration: Configuration, depth: number) => boolean = () => false,
  maxDepth = Infinity,
): Task<{ visits: Visit[]; stoppedAt?: Visit }> {
  const visits: Visit[] = [{ configuration: instance.initial, depth: 0 }];
  if (stop(instance.initial, 0)) return { visits, stoppedAt: visits[0] };
  const seen = new Set([keyOf(instance.initial)]);
  const firings = instance.firings();
  let stoppedAt: Visit | undefined;
  for (const from of visits) {
    if (from.depth >= maxDepth || stoppedAt) break;
    for (const firing of firings) {
      if (!isEnabled(firing, from.configuration)) continue;
      eachSuccessor(firing, from.configuration, (next) => {
        const key = keyOf(next);
        instance.budget.spend(1 + (next.length >> 3));
        if (stoppedAt || seen.has(key)) return;
        seen.add(key);
        const visit = { configuration: next.slice(), depth: from.depth + 1, via: { from, firing } };
        visits.push(visit);
        if (stop(next, visit.depth)) stoppedAt = visit;
      });
    }
    if (instance.budget.due(1 + (firings.length >> 3))) yield;
  }
  return { visits, stoppedAt };
}

/** A run with the fewest steps to a bad configuration, over all instances of this size. `onDepth` hears how deep all have been searched. */
export function* shortestTrace(
  model: Model,
  property: Property,
  size: number,
  budget: Budget,
  onDepth?: (depth: number) => void,
): Task<Trace | undefined> {
  let best: Trace | undefined;
  const bad = breaches(property);
  const hasOneInstance = model.constants.length === 0 && model.topology !== "tree";
  for (const layout of layoutsOf(model, size, budget)) {
    const instance = instantiate(model, layout, budget);
    const isBad = (configuration: Configuration, depth: number): boolean => {
      if (hasOneInstance && depth > 0) onDepth?.(depth - 1);
      return holdsIn(bad, instance, configuration);
    };
    const { stoppedAt } = yield* enumerate(instance, isBad, best ? best.steps.length - 1 : Infinity);
    if (!stoppedAt) continue;
    const steps = [];
    for (let visit = stoppedAt; visit.via; visit = visit.via.from)
      steps.push({
        interaction: visit.via.firing.interaction,
        arguments: visit.via.firing.arguments,
        configuration: visit.configuration,
      });
    best = { layout, steps: steps.reverse() };
    if (steps.length === 0) break;
  }
  return best;
}

export function* countReachable(model: Model, size: number, budget: Budget): Task<number> {
  let count = 0;
  for (const layout of layoutsOf(model, size, budget))
    count += (yield* enumerate(instantiate(model, layout, budget))).visits.length;
  return count;
}

/** Every configuration, reachable or not. The array is reused. */
export function* allConfigurations({ model, members }: Instance): Generator<number[]> {
  const states = members.map(() => 0);
  for (let member = 0; ; member = 0) {
    yield states;
    for (
      ;
      member < members.length &&
      ++states[member] === model.components[members[member].component].states.length;
      member++
    )
      states[member] = 0;
    if (member === members.length) return;
  }
}
