import { type Budget, exhaustion, type Task } from "../automata/budget.js";

/** A search that ends with an answer, or with nothing when it has no more to try. */
export interface Lane<T> {
  readonly task: Task<T | undefined>;
  /** Its share of the work, relative to the others. */
  readonly weight: number;
  /** How much work a lane of weight 1 does before this one starts. */
  readonly delay: number;
}

/**
 * Runs the lanes in turns, by the work that each has done, until one answers. A lane that runs out of
 * memory is dropped, and the others go on.
 */
export function* takeTurns<T>(
  budget: Budget,
  lanes: readonly Lane<T>[],
  onEnd?: (lane: Lane<T>, outOfMemory: boolean) => void,
): Task<T | undefined> {
  let running = lanes.map((lane) => ({ lane, clock: lane.delay }));
  while (running.length > 0) {
    const next = running.reduce((a, b) => (b.clock < a.clock ? b : a));
    const before = budget.work;
    let step: IteratorResult<unknown, T | undefined> | undefined;
    try {
      step = next.lane.task.next();
    } catch (error) {
      if (exhaustion(error) === "timeout") throw error;
    }
    if (step?.done && step.value !== undefined) return step.value;
    if (!step || step.done) {
      running = running.filter((other) => other !== next);
      onEnd?.(next.lane, !step);
    }
    next.clock += (1 + budget.work - before) / next.lane.weight;
    yield;
  }
  return undefined;
}
