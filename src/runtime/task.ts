// Ways to run and combine tasks.
import { type Budget, exhaustion, type Task } from "./budget.js";

/** Runs a task that waits for nothing to its end. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("this task needs a driver");
  }
}

/** The value of a promise, inside a task. */
export function* awaiting<T>(promise: Promise<T>): Task<T> {
  let settled!: () => T;
  yield promise.then(
    (value) => (settled = (): T => value),
    (error: unknown) =>
      (settled = (): never => {
        throw error;
      }),
  );
  return settled();
}

/** How far a single step may pass the end of its task's allowance. */
const OVERDRAFT = 300_000;

/** Runs a task for at most about `work` of its own. The result is boxed, and missing if the task was given up. */
export function* within<T>(
  budget: Budget,
  work: number,
  task: Task<T>,
  overdraft = OVERDRAFT,
): Task<{ value: T } | undefined> {
  for (let left = work; left > 0;) {
    const before = budget.work;
    const step = budget.step(task, left + overdraft);
    if (!step) break;
    if (step.done) return { value: step.value };
    left -= budget.work - before;
    yield step.value;
  }
  return undefined;
}

/** The same without cutting a step off, so that the task can go on later. */
export const advance = <T>(budget: Budget, work: number, task: Task<T>): Task<{ value: T } | undefined> =>
  within(budget, work, task, Infinity);

/** The result of a task that is only a nicety, or nothing if it costs too much work, time or memory. */
export function* ifCheap<T>(budget: Budget, work: number, task: Task<T>): Task<T | undefined> {
  try {
    return (yield* within(budget, work, task))?.value;
  } catch (error) {
    exhaustion(error);
    return undefined;
  }
}

/** A task that is computed once, however many callers take turns to advance it. */
export function once<T>(start: () => Task<T>): () => Task<T> {
  let task: Task<T> | undefined;
  let result: { value: T } | undefined;
  return function* (): Task<T> {
    while (!result) {
      // Put back only after the step: a generator that has thrown cannot go on.
      const running = task ?? start();
      task = undefined;
      const step = running.next();
      task = running;
      if (step.done) result = { value: step.value };
      else yield step.value;
    }
    return result.value;
  };
}
