import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { type Configuration, type Instance, instantiate, meetsAssumptions } from "./instance.js";
import { isStart } from "./start.js";
import { holdsIn, leadsTo, stepsIn } from "./step.js";
import { DEFAULT_VALUES, type Layout } from "./terms.js";

export interface Step {
  readonly interaction: number;
  readonly arguments: readonly number[];
  /** After the step. */
  readonly configuration: Configuration;
}

/** A run from an initial configuration, as an engine claims it. */
export interface Trace {
  readonly layout: Layout;
  readonly start: Configuration;
  readonly steps: readonly Step[];
}

/** The engines contradict each other or the referee. No verdict may be trusted. */
export class Disagreement extends Error {}

export function isStep(instance: Instance, from: Configuration, step: Step): boolean {
  const steps = stepsIn(instance);
  const widths = steps.widths[step.interaction] as readonly number[] | undefined;
  const isCall =
    widths?.length === step.arguments.length &&
    step.arguments.every((index, at) => isBelow(index, widths[at]));
  const firing = isCall && steps.firing(step.interaction, step.arguments, from);
  return !!firing && leadsTo(firing, from, step.configuration);
}

const isBelow = (index: number, limit: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < limit;

function isInstance(model: Model, layout: Layout, budget: Budget): boolean {
  const { shape, constants, values = DEFAULT_VALUES } = layout;
  const arePlaced =
    constants.length === model.constants.length &&
    constants.every((position) => isBelow(position, shape.size));
  return (
    shape.topology === model.topology &&
    shape.size >= model.leastSize &&
    values >= 2 &&
    arePlaced &&
    meetsAssumptions(model, layout, budget)
  );
}

/** Confirms that the trace is a run of an instance into a bad configuration, and returns that instance. */
export function replay(
  model: Model,
  property: Property,
  { layout, start, steps }: Trace,
  budget: Budget,
): Instance {
  if (!isInstance(model, layout, budget))
    throw new Disagreement("a counterexample is not in an instance of the model");
  const instance = instantiate(model, layout, budget);
  if (!isStart(instance, start))
    throw new Disagreement("a counterexample does not start in an initial configuration");
  let current = start;
  steps.forEach((step, index) => {
    if (!isStep(instance, current, step))
      throw new Disagreement(`step ${index + 1} of a counterexample does not replay`);
    current = step.configuration;
  });
  if (!holdsIn(breaches(property), instance, current))
    throw new Disagreement("a counterexample does not end in a bad configuration");
  return instance;
}
