// The initial configurations of one instance, by backtracking over the members that have a choice.
import { componentsIn } from "../model/formula.js";
import { arityOf, indexNames, type Model } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { compileFormula, compileMayBe, compileValue, evaluate, UNSET } from "./evaluate.js";
import {
  allBelow,
  type Configuration,
  frameOf,
  type Instance,
  instantiate,
  layoutsOf,
  type Member,
} from "./instance.js";
import { indexOfValue } from "./terms.js";

/** The states that each member may start in, before the `initial` formulas are heard. */
function startOptions(instance: Instance): (readonly number[])[] {
  const { model } = instance;
  const frame = frameOf(instance);
  const optionsOf = model.components.map((component): ((member: Member) => readonly number[]) => {
    const { variable, initial } = component;
    if (!variable) {
      const applies = initial.map(({ when }) => compileFormula(model, when, indexNames(component)));
      return () => initial[applies.findIndex((test) => test(frame))].states;
    }
    let any: number[] | undefined;
    if (!variable.start) return ({ width }) => (any ??= allBelow(width));
    const start = compileValue(model, variable.start, indexNames(component));
    return () => [indexOfValue(variable.type, start(frame), frame)].filter((index) => index >= 0);
  });
  return instance.members.map((member) => {
    [frame.bound[0], frame.bound[1]] = [member.position, member.second ?? 0];
    instance.budget.spend(1);
    return optionsOf[member.component](member);
  });
}

/** The choices of the members that no `initial` formula reads. If there is a start, there are at least so many. */
export function freeStarts(instance: Instance): number {
  const constrained = new Set(instance.model.initial.flatMap(({ formula }) => componentsIn(formula)));
  return startOptions(instance).reduce(
    (product, { length }, member) =>
      constrained.has(instance.members[member].component) ? product : product * length,
    1,
  );
}

export function isStart(instance: Instance, configuration: Configuration): boolean {
  const frame = { ...frameOf(instance), configuration };
  return (
    configuration.length === instance.members.length &&
    startOptions(instance).every((options, member) => options.includes(configuration[member])) &&
    instance.model.initial.every(({ formula }) => evaluate(instance.model, formula, frame))
  );
}

/** `rotate` says where in a list of options to begin, so that the first result can be a random one. `only` narrows some members' states. */
export function* initialConfigurations(
  instance: Instance,
  rotate: (count: number) => number = (): number => 0,
  only?: ReadonlyMap<number, readonly number[]>,
): Generator<Configuration> {
  const { model, members, budget } = instance;
  const options = only
    ? startOptions(instance).map((own, member) =>
        own.filter((state) => only.get(member)?.includes(state) ?? true),
      )
    : startOptions(instance);
  if (options.some(({ length }) => length === 0)) return;
  const states = options.map((own) => (own.length === 1 ? own[0] : UNSET));
  const frame = { ...frameOf(instance), configuration: states };
  const formulas = model.initial.map(({ formula }) => formula);
  const constrained = new Set(formulas.flatMap(componentsIn));
  // What the formulas read comes first, and single cells first of all, so that a dead end shows early.
  const rank = (member: number): number =>
    constrained.has(members[member].component)
      ? arityOf(model.components[members[member].component]) && 1
      : 2;
  const open = [...members.keys()]
    .filter((member) => states[member] === UNSET)
    .sort((a, b) => rank(a) - rank(b));
  const settledAt = open.filter((member) => rank(member) < 2).length;
  const mayHold = formulas.flatMap((formula) => compileMayBe(model, formula, true, [], true) ?? []);
  const isViable = (depth: number): boolean =>
    depth > settledAt ||
    (depth === settledAt
      ? formulas.every((formula) => evaluate(model, formula, frame))
      : mayHold.every((test) => test(frame)));

  const tried = open.map(() => 0);
  const offsets = open.map((member) => rotate(options[member].length));
  for (let depth = isViable(0) ? 0 : -1; depth >= 0;) {
    budget.spend(1);
    const member = open[depth];
    if (depth === open.length) {
      yield states.slice();
      depth--;
    } else if (tried[depth] === options[member].length) {
      [tried[depth], states[member]] = [0, UNSET];
      depth--;
    } else {
      states[member] = options[member][(offsets[depth] + tried[depth]++) % options[member].length];
      if (isViable(depth + 1)) depth++;
    }
  }
}

export function hasStart(model: Model, size: number, budget: Budget, values?: number): boolean {
  for (const layout of layoutsOf(model, size, budget, values))
    if (!initialConfigurations(instantiate(model, layout, budget)).next().done) return true;
  return false;
}
