// Real runs at one size: by enumeration while that is cheaper than starting z3, and by z3 beyond.
import { SizeProblem } from "../bounded/decide.js";
import { withZ3 } from "../bounded/z3.js";
import { shortestTrace } from "../instance/enumerate.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { Disagreement, type Trace } from "../instance/replay.js";
import { freeStarts } from "../instance/start.js";
import { DEFAULT_VALUES } from "../instance/terms.js";
import { shorten, walkToBreach } from "../instance/walk.js";
import { badFormula } from "../model/miniscope.js";
import type { Conclusion, Engine } from "../prover/engine.js";
import type { Goal } from "../prover/goal.js";
import { giveUp, type Task } from "../runtime/budget.js";
import type { Driver } from "../runtime/driver.js";
import { awaiting, ifCheap, within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";

export type Run = Extract<Conclusion, { kind: "run" }>;

/** A run, "safe", or "open" if the work was not enough. */
function* enumerateAt(
  { model, property, store, values }: Goal,
  size: number,
  work: number,
): Task<Run | "safe" | "open"> {
  const { budget } = store.system;
  const found = yield* within(budget, work, shortestTrace(model, property, size, budget, { values }));
  return !found ? "open" : found.value ? { kind: "run", trace: found.value, shortest: true } : "safe";
}

function* solveAt(
  { model, property, values }: Goal,
  size: number,
  rounds: number,
  driver: Driver,
): Task<Run | "safe" | "open"> {
  const decision = yield* awaiting(
    withZ3(driver, (job) =>
      new SizeProblem(job, model, badFormula(property), size, {}, values).decide({ rounds }),
    ).catch(giveUp),
  );
  driver.budget.look();
  return decision.verdict === "violated"
    ? { kind: "run", ...decision }
    : decision.verdict === "unknown"
      ? "open"
      : "safe";
}

/** Enumerates one size after the other, until one is too large. It backs up the diagrams, which can explode. */
export const enumeration: Engine = {
  finds: "violations",
  supports: () => true,
  *run(goal) {
    for (let sizes = 0; sizes < TUNING.enumeratedSizes; sizes++) {
      const size = goal.safeBelow;
      const found = yield* enumerateAt(goal, size, TUNING.enumerationWork);
      if (found !== "safe") return found === "open" ? undefined : found;
      goal.noteSafeBelow(size + 1);
    }
    return undefined;
  },
};

/** z3 on the smallest open size, with more patience in each turn. */
export const boundedModelChecking = (driver: Driver): Engine => ({
  finds: "violations",
  supports: () => true,
  *run(goal) {
    for (let turn = 1; ; turn++) {
      const size = goal.safeBelow;
      let found = yield* enumerateAt(goal, size, TUNING.enumerationWork);
      if (found === "open") found = yield* solveAt(goal, size, Math.min(turn, TUNING.z3Rounds), driver);
      if (typeof found === "object") return found;
      if (found === "safe") goal.noteSafeBelow(size + 1);
      // z3's own work is not counted, so each turn is charged a price.
      for (let paid = 0; paid < TUNING.z3Turn * 2 ** turn; paid += TUNING.enumerationWork)
        yield driver.budget.spend(TUNING.enumerationWork);
    }
  },
});

/** Settles every open size up to `last`, whatever it costs. */
export function* runUpTo(goal: Goal, last: number, driver: Driver): Task<Run | undefined> {
  for (let size = goal.safeBelow; size <= last; goal.noteSafeBelow(++size)) {
    let found = yield* enumerateAt(goal, size, TUNING.enumerationWork);
    if (found === "open") found = yield* solveAt(goal, size, TUNING.z3Rounds, driver);
    // A very long run is hard to unroll, and may well be easy to enumerate.
    if (found === "open") found = yield* enumerateAt(goal, size, Infinity);
    if (typeof found === "object") return found;
  }
  return undefined;
}

/** The first violation that enumeration finds up to the walk's size, with as few values as can be. */
function* enumerated(
  goal: Goal,
  { layout: { shape, values = DEFAULT_VALUES } }: Trace,
): Task<Run | undefined> {
  for (;;) {
    for (; goal.safeBelow <= shape.size; goal.safeBelow++) {
      const found = yield* enumerateAt(goal, goal.safeBelow, Infinity);
      if (typeof found === "object") return found;
    }
    if (goal.values >= values) return undefined;
    [goal.values, goal.safeBelow] = [goal.values + 1, goal.model.leastSize];
  }
}

/** A walk to a violation with the fewest values and positions at which a few walks meet one. */
function* smallestWalk({ model, property, store, safeBelow }: Goal, walk: Trace): Task<Trace> {
  const { budget } = store.system;
  const { shape } = walk.layout;
  const hasMoreValues = (walk.layout.values ?? DEFAULT_VALUES) > DEFAULT_VALUES;
  let smallest =
    (hasMoreValues &&
      (yield* ifCheap(budget, TUNING.settlingWork / 4, walkToBreach(model, property, shape.size, budget)))) ||
    walk;
  const { values } = smallest.layout;
  for (let size = shape.size - 1; size >= safeBelow && smallest.layout.shape.size === size + 1; size--)
    smallest =
      (yield* ifCheap(
        budget,
        TUNING.settlingWork / 4,
        walkToBreach(model, property, size, budget, values),
      )) ?? smallest;
  return smallest;
}

/** The smallest and shortest violation with as many values as a walk's, if that is cheap; or else a walk, shortened. */
export function* settle(goal: Goal, first: Trace): Task<Run> {
  const { model, property, store } = goal;
  const { budget } = store.system;
  const hasFewStarts = ({ layout }: Trace): boolean =>
    freeStarts(instantiate(model, layout, budget)) <= TUNING.settledStarts;
  const quick = yield* ifCheap(budget, TUNING.settlingWork / 8, enumerated(goal, first));
  if (quick) return quick;
  const walk = yield* smallestWalk(goal, first);
  const { shape } = walk.layout;

  let trace = walk;
  yield* ifCheap(
    budget,
    TUNING.settlingWork,
    shorten(model, property, walk, budget, (shorter) => (trace = shorter)),
  );
  const found = hasFewStarts(walk)
    ? yield* ifCheap(budget, TUNING.settlingWork, enumerated(goal, walk))
    : undefined;
  return found ?? { kind: "run", trace, shortest: trace.steps.length === 0 && goal.safeBelow >= shape.size };
}

/** The referee's second look at "no violation up to this size", and at "no shorter run", as far as that is cheap. */
export function* confirmNoneEarlier(goal: Goal, run?: Run): Task<void> {
  const { budget } = goal.store.system;
  const last = run?.shortest
    ? run.trace.layout.shape.size
    : Math.min(goal.safeBelow, run?.trace.layout.shape.size ?? Infinity) - 1;
  function* look(): Task<void> {
    for (let size = goal.model.leastSize; size <= last; size++) {
      const found = yield* enumerateAt(goal, size, Infinity);
      const claimed = size === run?.trace.layout.shape.size ? run.trace.steps.length : Infinity;
      if (typeof found === "object" && found.trace.steps.length < claimed)
        throw new Disagreement(
          `a search missed a violation of ${found.trace.steps.length} steps at size ${size}`,
        );
    }
  }
  yield* ifCheap(budget, TUNING.secondLook, look());
}

/** The sizes below `safeBelow` that have an instance, as far as that is cheap to tell. */
export function* searchedSizes({ model, safeBelow, store }: Goal): Task<number[]> {
  const { budget } = store.system;
  const sizes: number[] = [];
  function* list(): Task<void> {
    for (let size = model.leastSize; size < safeBelow; size++) {
      if (model.assumptions.length === 0 || !layoutsOf(model, size, budget).next().done) sizes.push(size);
      if (budget.due()) yield;
    }
  }
  yield* ifCheap(budget, TUNING.enumerationWork, list());
  return sizes;
}
