// Random runs of one instance, and ways to make a run shorter.
import { breaches, type Model, type Property } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { TUNING } from "../runtime/tuning.js";
import { type Configuration, type Instance, instantiate, layoutsOf } from "./instance.js";
import type { Step, Trace } from "./replay.js";
import { initialConfigurations } from "./start.js";
import { type Firing, type Steps, stepsIn, testFor } from "./step.js";

/** A whole number below the limit. */
export type Random = (limit: number) => number;

/** Marsaglia's xorshift (2003). The same seed gives the same numbers on every machine. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed ^ (seed >>> 15) ^ 0x9e3779b9, 0x85ebca6b) || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((Math.imul(state, 0x2c1b3c6d) >>> 0) / 2 ** 32) * limit);
  };
}

export class Walker {
  private readonly steps: Steps;

  /** The interactions, in an order that each step shuffles as far as it reads. */
  private readonly order: number[];

  constructor(
    readonly instance: Instance,
    private readonly random: Random,
  ) {
    this.steps = stepsIn(instance);
    this.order = [...this.steps.widths.keys()];
  }

  /** A random initial configuration, if there is any. */
  start(): number[] | undefined {
    return initialConfigurations(this.instance, this.random).next().value as number[] | undefined;
  }

  /** A random interaction among those that are enabled, with random arguments. Nothing in a deadlock. */
  choose(configuration: Configuration): Firing | undefined {
    const { order, random } = this;
    for (let tried = 0; tried < order.length; tried++) {
      const other = tried + random(order.length - tried);
      const interaction = order[other];
      order[other] = order[tried];
      order[tried] = interaction;
      const firing = this.steps.someFiring(interaction, configuration, random);
      if (firing) return firing;
    }
    return undefined;
  }

  /** Takes the firing, in place. */
  take({ members, options }: Firing, configuration: number[]): void {
    for (let entry = 0; entry < members.length; entry++)
      configuration[members[entry]] =
        options[entry][options[entry].length === 1 ? 0 : this.random(options[entry].length)];
    this.instance.budget.spend(2 + (this.order.length >> 3));
  }

  /** A run of at most `length` steps that ends in its first bad configuration, if this try meets one. */
  *runTo(isBad: (configuration: Configuration) => boolean, length: number): Task<Trace | undefined> {
    const current = this.start();
    if (!current) return undefined;
    const { shape, constants, values, budget } = this.instance;
    const [start, steps] = [current.slice(), [] as Step[]];
    while (!isBad(current)) {
      const firing = steps.length < length ? this.choose(current) : undefined;
      if (!firing) return undefined;
      this.take(firing, current);
      steps.push({
        interaction: firing.interaction,
        arguments: firing.arguments,
        configuration: current.slice(),
      });
      if (budget.due(current.length >> 4)) yield;
    }
    return { layout: { shape, constants, values }, start, steps };
  }
}

/** The steps again from `from`, as far as they are enabled, up to the first bad configuration. Nothing if none comes. */
function rerun(
  instance: Instance,
  from: Configuration,
  steps: readonly Step[],
  isBad: (configuration: Configuration) => boolean,
): Step[] | undefined {
  const taken: Step[] = [];
  let current = from;
  for (const step of steps) {
    if (isBad(current)) break;
    instance.budget.spend(2 + (from.length >> 4));
    const firing = stepsIn(instance).firing(step.interaction, step.arguments, current);
    if (!firing) continue;
    const next = current.slice();
    firing.members.forEach(
      (member, entry) =>
        (next[member] =
          firing.options[entry].find((state) => state === step.configuration[member]) ??
          firing.options[entry][0]),
    );
    taken.push({ ...step, configuration: (current = next) });
  }
  return isBad(current) ? taken : undefined;
}

/** Delta debugging (Zeller and Hildebrandt 2002): drops ever smaller stretches of steps while the run stays bad. `best` hears each gain. */
export function* shorten(
  model: Model,
  property: Property,
  trace: Trace,
  budget: Budget,
  best: (trace: Trace) => void,
): Task<void> {
  const instance = instantiate(model, trace.layout, budget);
  const isBad = testFor(breaches(property), instance);
  let { steps } = trace;
  for (let stretch = Math.ceil(steps.length / 2), before = steps.length; stretch > 0; before = steps.length) {
    for (let at = 0; at < steps.length;) {
      const rest = rerun(
        instance,
        steps[at - 1]?.configuration ?? trace.start,
        steps.slice(at + stretch),
        isBad,
      );
      if (rest) best({ ...trace, steps: (steps = [...steps.slice(0, at), ...rest]) });
      else at += stretch;
      if (instance.budget.due()) yield;
    }
    stretch = stretch > 1 ? Math.ceil(Math.min(stretch, steps.length) / 2) : steps.length < before ? 1 : 0;
  }
}

/** Walks in every instance of the size until one breaks the property. It ends otherwise only if there is no instance. */
export function* walkToBreach(
  model: Model,
  property: Property,
  size: number,
  budget: Budget,
  values?: number,
): Task<Trace | undefined> {
  const random = seeded(1);
  for (let walks = 1; !layoutsOf(model, size, budget, values).next().done; walks *= 2)
    for (const layout of layoutsOf(model, size, budget, values)) {
      const walker = new Walker(instantiate(model, layout, budget), random);
      const isBad = testFor(breaches(property), walker.instance);
      for (let walk = 0; walk < walks; walk++) {
        const trace = yield* walker.runTo(isBad, TUNING.walkLength);
        if (trace) return trace;
        yield budget.spend(1);
      }
    }
  return undefined;
}
