// Warnings about proofs that say little. Each is itself proved for all sizes, so none is a false alarm.
// A short walk through small instances first clears whatever plainly does occur.
import { smallestAccepted } from "../automata/witness.js";
import { type Configuration, instantiate, layoutsOf } from "../instance/instance.js";
import { isEnabled as isEnabledIn } from "../instance/step.js";
import { someFiring } from "../logic/firing.js";
import type { System } from "../logic/system.js";
import type { Wss } from "../logic/wss.js";
import { type Formula, variable } from "../model/formula.js";
import type { Model, Property } from "../model/model.js";
import { Goal } from "../prover/goal.js";
import { refine } from "../prover/refinement.js";
import type { Task } from "../runtime/budget.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Loaded } from "./load.js";
import type { Portfolio } from "./portfolio.js";

interface Coverage {
  readonly interactions: Set<number>;
  readonly states: readonly Set<number>[];
}

function* walk({ model, budget }: System, seen: Coverage): Task<void> {
  let seed = 1;
  const pick = <T>(options: readonly T[]): T =>
    options[(seed = (seed * 48271) % 0x7fffffff) % options.length];
  const isComplete = (): boolean =>
    seen.interactions.size === model.interactions.length &&
    seen.states.every(({ size }, at) => size === model.components[at].states.length);
  for (let size = model.leastSize; size <= model.leastSize + 2; size++)
    for (const layout of layoutsOf(model, size, budget)) {
      const instance = instantiate(model, layout, budget);
      let configuration: Configuration = instance.initial;
      for (let step = 0; step < 20 + 8 * model.interactions.length; step++) {
        instance.members.forEach(({ component }, member) =>
          seen.states[component].add(configuration[member]),
        );
        const enabled = instance.firings().filter((firing) => isEnabledIn(firing, configuration));
        const novel = enabled.filter(({ interaction }) => !seen.interactions.has(interaction));
        for (const { interaction } of enabled) seen.interactions.add(interaction);
        if (isComplete()) return;
        const next = [...(enabled.length > 0 ? configuration : instance.initial)];
        for (const { member, moves } of enabled.length > 0
          ? pick(novel.length > 0 ? novel : enabled).participants
          : [])
          next[member] = pick(moves.filter(({ from }) => from === configuration[member])).to;
        configuration = next;
        if (budget.due(1 + (instance.firings().length >> 5))) yield;
      }
    }
}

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
  yield* within(budget, TUNING.warnings.walk, walk(system, seen));

  function* isUnreachable(formula: Formula): Task<boolean> {
    const property: Property = { name: "", mode: "never", formula };
    const conclusion = yield* refine(new Goal(store, property));
    return conclusion?.kind === "proof" && !(yield* checker.checkFound(property, conclusion.invariants));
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
    const hasNoFiring = isImpossible(someFiring(model, interaction, (firing) => firing.exists()));
    if ((yield* within(budget, TUNING.warnings.each, hasNoFiring))?.value)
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
  for (const [component, { name, states, at }] of model.components.entries())
    for (const state of states.keys())
      if (
        !seen.states[component].has(state) &&
        (yield* shows(isUnreachable(someMemberIn(model, component, state))))
      )
        diagnose(locate("warning", at, `no member of ${name} is ever in the state '${states[state]}'`));
}
