import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import type { Layout } from "./evaluate.js";
import { type Configuration, firingOf, type Instance, instantiate, meetsAssumptions } from "./instance.js";
import { holdsIn, leadsTo } from "./step.js";

export interface Step {
  readonly interaction: number;
  readonly arguments: readonly number[];
  /** After the step. */
  readonly configuration: Configuration;
}

/** A run from the initial configuration, as an engine claims it. */
export interface Trace {
  readonly layout: Layout;
  readonly steps: readonly Step[];
}

/** The engines contradict each other or the referee. No verdict may be trusted. */
export class Disagreement extends Error {}

/** Confirms that the trace is a run of an instance into a bad configuration, and returns that instance. */
export function replay(model: Model, property: Property, { layout, steps }: Trace, budget: Budget): Instance {
  if (layout.shape.size < model.leastSize || !meetsAssumptions(model, layout, budget))
    throw new Disagreement("a counterexample is not in an instance of the model");
  const isPosition = (position: number): boolean => layout.shape.names[position] !== undefined;
  const { constants, shape } = layout;
  if (
    shape.topology !== model.topology ||
    constants.length !== model.constants.length ||
    !constants.every(isPosition)
  )
    throw new Disagreement("a counterexample is not in an instance of the model");
  const instance = instantiate(model, layout, budget);
  let current = instance.initial;
  steps.forEach((step, index) => {
    const isCall =
      step.arguments.length === model.interactions[step.interaction]?.parameters.length &&
      step.arguments.every(isPosition);
    const firing = isCall && firingOf(instance, step.interaction, step.arguments);
    if (!firing || !leadsTo(firing, current, step.configuration))
      throw new Disagreement(`step ${index + 1} of a counterexample does not replay`);
    current = step.configuration;
  });
  if (!holdsIn(breaches(property), instance, current))
    throw new Disagreement("a counterexample does not end in a bad configuration");
  return instance;
}
