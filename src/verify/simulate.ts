// Random runs at one size. They can refute a property, and never show that it holds.
import { describeLayout, describeRun, describeViolation, valuesIn } from "../explain/describe.js";
import type { InstanceInfo, ProveResult, Report, TraceEntry, Violated } from "../explain/results.js";
import { type Instance, instantiate, layoutsOf } from "../instance/instance.js";
import type { Step, Trace } from "../instance/replay.js";
import { initialConfigurations } from "../instance/start.js";
import { testFor } from "../instance/step.js";
import type { Layout } from "../instance/terms.js";
import { seeded, shorten, Walker } from "../instance/walk.js";
import { componentsIn, mentionsDeadlock } from "../model/formula.js";
import { breaches, type Model, type Property, writtenBy } from "../model/model.js";
import { type Budget, giveUp, OutOfBudget, type Task } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import { DEFAULT_TIMEOUT, type Options } from "../runtime/options.js";
import { ifCheap } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { hasErrors } from "../syntax/diagnostic.js";
import { faultOf } from "./fault.js";
import { type Input, load, type Loaded } from "./load.js";
import { optionErrors, rangeOf, sizeErrors, usageError } from "./options.js";

export interface SimulateOptions extends Options<ProveResult> {
  readonly size: number;
  readonly values?: number;
  /** In each run. 1,000 by default. */
  readonly steps?: number;
  /** 100 by default. */
  readonly runs?: number;
  readonly seed?: number;
}

export interface Simulation {
  readonly seed: number;
  readonly runs: number;
  /** Of all runs together. */
  steps: number;
  /** Runs that ended because nothing was enabled. */
  deadlocks: number;
  readonly fired: Readonly<Record<string, number>>;
  /** How the first run begins. */
  readonly run: InstanceInfo & { readonly trace: readonly TraceEntry[] };
}

export interface SimulateReport extends Report<ProveResult> {
  readonly simulation?: Simulation;
}

const SHOWN_STEPS = 20;
/** Instances of one size differ in their constants and their shape. Runs take turns among so many. */
const INSTANCES = 32;

/** A fair sample of the instances that have a start (Vitter's reservoir, 1985), among those that are listed cheaply. */
function* sampleInstances(
  model: Model,
  { size, values, seed = 1 }: SimulateOptions,
  budget: Budget,
): Task<Instance[]> {
  const [random, kept, end] = [seeded(seed), [] as Layout[], budget.work + TUNING.lastSearch];
  let seen = 0;
  for (const layout of layoutsOf(model, size, budget, values)) {
    const place = seen++ < INSTANCES ? kept.length : random(seen);
    if (place < INSTANCES) kept[place] = layout;
    if (budget.work > end) break;
    if (budget.due()) yield;
  }
  return kept
    .map((layout) => instantiate(model, layout, budget))
    .filter((instance) => !initialConfigurations(instance).next().done);
}

class Simulator {
  readonly fired: number[];
  readonly tally = { runs: 0, steps: 0, deadlocks: 0 };
  /** The run in which each property broke first. A run is repeated from its seed, so none needs to be kept. */
  readonly broken = new Map<Property, number>();

  constructor(
    private readonly instances: readonly Instance[],
    private readonly properties: readonly Property[],
    private readonly seed: number,
  ) {
    this.fired = instances[0].model.interactions.map(() => 0);
  }

  walkerOf(run: number): Walker {
    return new Walker(
      this.instances[run % this.instances.length],
      seeded(Math.imul(this.seed, 0x9e3779b1) + run),
    );
  }

  *run(runs: number, steps: number): Task<void> {
    const { tally, broken, properties } = this;
    const { model, budget } = this.instances[0];
    // A step that changes nothing that a property reads cannot break it.
    const affects = properties.map(({ formula }) =>
      model.interactions.map(
        (interaction) =>
          mentionsDeadlock(formula) ||
          writtenBy(interaction).some((component) => componentsIn(formula).includes(component)),
      ),
    );
    for (; tally.runs < runs && (properties.length === 0 || broken.size < properties.length); tally.runs++) {
      const walker = this.walkerOf(tally.runs);
      const tests = properties.map((property) =>
        broken.has(property) ? undefined : testFor(breaches(property), walker.instance),
      );
      const configuration = walker.start() as number[];
      for (let step = 0, last: number | undefined; ; step++, tally.steps++) {
        for (let at = 0; at < tests.length; at++)
          if ((last === undefined || affects[at][last]) && tests[at]?.(configuration)) {
            broken.set(properties[at], tally.runs);
            tests[at] = undefined;
          }
        if (budget.due()) yield;
        if (step === steps) break;
        const firing = walker.choose(configuration);
        if (!firing) {
          tally.deadlocks++;
          break;
        }
        walker.take(firing, configuration);
        this.fired[(last = firing.interaction)]++;
      }
    }
  }

  *violation(property: Property, run: number): Task<Violated> {
    const walker = this.walkerOf(run);
    const { instance } = walker;
    const isBad = testFor(breaches(property), instance);
    let trace = (yield* walker.runTo(isBad, Infinity)) as Trace;
    yield* ifCheap(
      instance.budget,
      TUNING.settlingWork,
      shorten(instance.model, property, trace, instance.budget, (shorter) => (trace = shorter)),
    );
    instance.budget.allow(Infinity);
    return describeViolation(instance.model, property, trace, trace.steps.length === 0, instance.budget);
  }

  beginning(length: number): Simulation["run"] {
    const walker = this.walkerOf(0);
    const { instance } = walker;
    const start = walker.start() as number[];
    const steps: Step[] = [];
    for (
      let current = start, firing;
      steps.length < length && (firing = walker.choose(current));
      steps.push({ ...firing, configuration: current })
    )
      walker.take(firing, (current = current.slice()));
    return { ...describeLayout(instance.model, instance), trace: describeRun(instance, start, steps) };
  }
}

async function simulateModel(
  loaded: Loaded,
  options: SimulateOptions,
  driver: Driver,
): Promise<Omit<SimulateReport, "schema">> {
  const { model, source, properties } = loaded;
  const { size, runs = 100, steps = 1000, seed = 1 } = options;
  const { budget } = driver;
  driver.begin(`simulating size ${size}`);
  const instances = await driver.run(sampleInstances(model, options, budget));
  if (instances.length === 0)
    return {
      diagnostics: [
        loaded.locate(
          "error",
          undefined,
          `the model has no instance of size ${size} with an initial configuration`,
        ),
      ],
      results: [],
    };
  const simulator = new Simulator(
    instances,
    properties.filter(({ unsupported }) => unsupported === undefined),
    seed,
  );
  const cutShort = await driver.run(simulator.run(runs, steps)).catch(giveUp);
  const results: ProveResult[] = [];
  for (const property of properties) {
    const run = simulator.broken.get(property);
    const cause =
      property.unsupported === undefined
        ? (cutShort ?? { reason: "simulated" as const })
        : { reason: "unsupported" as const, detail: property.unsupported };
    budget.allow(options.timeout ?? DEFAULT_TIMEOUT);
    const outcome =
      run === undefined
        ? { verdict: "unknown" as const, ...cause, size, ...valuesIn(model, options.values) }
        : await driver.run(simulator.violation(property, run));
    results.push({ file: source.file, property: property.name, ...outcome, seconds: driver.seconds() });
    options.onResult?.(results[results.length - 1]);
  }
  budget.allow(Infinity);
  const fired = Object.fromEntries(model.interactions.map(({ name }) => [name, 0]));
  model.interactions.forEach(({ name }, at) => (fired[name] += simulator.fired[at]));
  const diagnostics =
    cutShort && properties.length === 0
      ? [loaded.locate("error", undefined, `the runs were cut short: ${cutShort.reason}`)]
      : [];
  return {
    diagnostics,
    results,
    simulation: { seed, ...simulator.tally, fired, run: simulator.beginning(Math.min(steps, SHOWN_STEPS)) },
  };
}

export async function simulate(input: Input, options: SimulateOptions): Promise<SimulateReport> {
  const { size, steps = 1, runs = 1, seed = 0 } = options;
  const errors = optionErrors({ ...options, size: size ?? 0 });
  if (typeof size === "object") errors.push(usageError("simulate takes one size, not a range"));
  if (![steps, runs, seed + 1].every((count) => Number.isSafeInteger(count) && count > 0))
    errors.push(usageError("steps and runs must be whole numbers above 0, and the seed a whole number"));
  const {
    loaded: [loaded],
    diagnostics,
  } = errors.length > 0 ? { loaded: [], diagnostics: errors } : load(input, options.properties, false);
  if (loaded) diagnostics.push(...sizeErrors(loaded.source.file, loaded.model, rangeOf(size)));
  if (!loaded || hasErrors(diagnostics)) return { schema: 1, diagnostics, results: [] };
  const driver = new Driver(loaded.source.file, options);
  const report = await simulateModel(loaded, options, driver).catch((error: unknown) => ({
    results: [],
    diagnostics: [
      error instanceof OutOfBudget
        ? loaded.locate("error", undefined, `the instance is too large to simulate: ${error.message}`)
        : faultOf(driver, error),
    ],
  }));
  return {
    schema: 1,
    ...report,
    diagnostics: [...diagnostics, ...report.diagnostics],
    ...(loaded.model.unsupported !== undefined && { simulation: undefined }),
  };
}
