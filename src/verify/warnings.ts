// Warnings about proofs that say little. Each is itself proved for all sizes, so none is a false alarm.
// A short walk through small instances first clears whatever plainly does occur.
import { smallestAccepted } from "../automata/witness.js";
import { storeInvariants } from "../certificate/write.js";
import { enumerate } from "../instance/enumerate.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { type Loss, stepsIn } from "../instance/step.js";
import { seeded, Walker } from "../instance/walk.js";
import { someFiring } from "../logic/firing.js";
import type { Wss } from "../logic/wss.js";
import { type Formula, variable } from "../model/formula.js";
import {
  beyondNets,
  type Interaction,
  isStatic,
  type Model,
  type Property,
  type VariableDeclaration,
  wideBecause,
} from "../model/model.js";
import { isFiniteType } from "../model/types.js";
import { Goal } from "../prover/goal.js";
import { refine } from "../prover/refinement.js";
import type { Budget, Task } from "../runtime/budget.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Loaded } from "./load.js";
import type { Portfolio } from "./portfolio.js";

interface Coverage {
  readonly interactions: Set<number>;
  readonly states: readonly Set<number>[];
}

/** A variable's values are not watched: that one never occurs is usual. */
function* walk(
  model: Model,
  budget: Budget,
  seen: Coverage,
  onLoss: (interaction: number, loss: Loss, size: number) => void,
): Task<void> {
  const random = seeded(1);
  const isLossy = model.interactions.map((interaction) => mayLose(model, interaction));
  const isComplete = (): boolean =>
    seen.interactions.size === model.interactions.length &&
    seen.states.every(
      ({ size }, at) => model.components[at].variable || size === model.components[at].states.length,
    );
  for (let size = model.leastSize, before = -1; size <= model.leastSize + 2; size++) {
    // What one more process did not bring about, two rarely do.
    if (before === seen.interactions.size && !isLossy.includes(true)) return;
    before = size > model.leastSize ? seen.interactions.size : -1;
    for (const layout of layoutsOf(model, size, budget)) {
      const instance = instantiate(model, layout, budget);
      const [walker, steps] = [new Walker(instance, random), stepsIn(instance)];
      steps.onLoss = (interaction, loss): void => onLoss(interaction, loss, size);
      let configuration = walker.start();
      for (let stale = 0; configuration && stale < 20 + model.interactions.length; stale++) {
        const here = configuration;
        for (const [member, { component }] of instance.members.entries())
          seen.states[component].add(configuration[member]);
        const novel = model.interactions
          .flatMap((_, at) => (!seen.interactions.has(at) || isLossy[at] ? steps.enabledOf(at, here) : []))
          .filter(({ interaction }) => !seen.interactions.has(interaction));
        for (const { interaction } of novel) seen.interactions.add(interaction);
        if (novel.length > 0) stale = 0;
        if (isComplete() && !beyondNets(model)) return;
        const firing = novel[0] ?? walker.choose(configuration);
        if (firing) walker.take(firing, configuration);
        else configuration = walker.start();
        if (budget.due()) yield;
      }
    }
  }
}

/** Whether a value could fall outside its type or meet another, by the look of the interaction. */
function mayLose(model: Model, { parts }: Interaction): boolean {
  const assignments = parts.filter(({ action }) => action.kind === "assign");
  return assignments.some(({ each, member }, index) => {
    const { type } = model.components[member.component].variable as VariableDeclaration;
    return (
      each ||
      type.kind === "range" ||
      !isFiniteType(type) ||
      assignments.slice(0, index).some((other) => other.member.component === member.component)
    );
  });
}

/** Enumerates small instances, since a lost step is often one that a walk seldom meets. */
function* findLosses(
  model: Model,
  budget: Budget,
  onLoss: (interaction: number, loss: Loss, size: number) => void,
): Task<void> {
  for (let size = model.leastSize; size <= model.leastSize + 2; size++)
    for (const layout of layoutsOf(model, size, budget)) {
      const instance = instantiate(model, layout, budget);
      stepsIn(instance).onLoss = (interaction, loss): void => onLoss(interaction, loss, size);
      yield* enumerate(instance);
    }
}

const LOSSES: Readonly<Record<Loss, string>> = {
  outside: "a value is outside its variable's type",
  conflict: "one cell is given two different values",
};

function someMemberIn(model: Model, component: number, state: number): Formula {
  const index = model.components[component].index === undefined ? undefined : variable("i");
  return {
    kind: "exists",
    variable: "i",
    body: { kind: "test", member: { component, index }, states: [state] },
  };
}

/** Reports as it goes, so that a budget that ends loses none. */
export function* findWarnings(
  { store, checker }: Portfolio,
  { model, locate }: Loaded,
  diagnose: (warning: Diagnostic) => void,
): Task<void> {
  const { system } = store;
  const { budget } = system;
  const seen: Coverage = { interactions: new Set(), states: model.components.map(() => new Set()) };
  const lost = new Set<string>();
  const onLoss = (interaction: number, loss: Loss, size: number): void => {
    const { name, at } = model.interactions[interaction];
    if (lost.size < lost.add(`${interaction} ${loss}`).size)
      diagnose(locate("warning", at, `a step of '${name}' is lost at size ${size}, because ${LOSSES[loss]}`));
  };
  if (model.interactions.some((interaction) => mayLose(model, interaction)))
    yield* within(budget, TUNING.warnings.walk, findLosses(model, budget, onLoss));
  yield* within(budget, TUNING.warnings.walk, walk(model, budget, seen, onLoss));
  if (wideBecause(model)) return;

  function* isUnreachable(formula: Formula): Task<boolean> {
    const property: Property = { name: "", mode: "never", formula };
    const goal = new Goal(store, property);
    const conclusion = yield* refine(goal);
    if (conclusion?.kind !== "proof") return false;
    // An invariant that no proof has needed would have to be checked first.
    const needed = yield* store.needed(yield* goal.bad(), conclusion.invariants.toReversed(), 0);
    return !(yield* checker.check(property, storeInvariants(model, needed)));
  }
  const deadline = budget.work + TUNING.warnings.all;
  function* shows(task: Task<boolean>): Task<boolean> {
    return (
      (yield* within(budget, Math.min(TUNING.warnings.each, deadline - budget.work), task))?.value ?? false
    );
  }
  function* isImpossible(formula: Wss): Task<boolean> {
    return !(yield* smallestAccepted(yield* system.where(formula)));
  }

  const idle = model.interactions.filter((_, index) => !seen.interactions.has(index));
  for (const interaction of idle) {
    const warn = (what: string): void =>
      diagnose(locate("warning", interaction.at, `the interaction '${interaction.name}' ${what}`));
    const hasNoFiring =
      isStatic(interaction) && isImpossible(someFiring(model, interaction, (firing) => firing.exists()));
    if (hasNoFiring && (yield* within(budget, TUNING.warnings.each, hasNoFiring))?.value)
      warn("has no firing in any instance");
    else if (
      yield* shows(
        isUnreachable({
          kind: "not",
          body: { kind: "deadlock", among: [model.interactions.indexOf(interaction)] },
        }),
      )
    )
      warn("is never enabled");
  }
  for (const [component, { name, states, variable, at }] of model.components.entries())
    for (const state of variable ? [] : states.keys())
      if (
        !seen.states[component].has(state) &&
        (yield* shows(isUnreachable(someMemberIn(model, component, state))))
      )
        diagnose(locate("warning", at, `no member of ${name} is ever in the state '${states[state]}'`));
}
