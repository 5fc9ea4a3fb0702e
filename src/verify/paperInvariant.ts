// The paper's trap invariant, counted: for all sizes while that is small enough, and from then on for each size alone.
import type { Automaton } from "../automata/automaton.js";
import { countAccepted } from "../automata/count.js";
import { intersect } from "../automata/product.js";
import type { Configurations } from "../bounded/tracks.js";
import type { SizeReport } from "../explain/results.js";
import { type Shape, shapesOf } from "../instance/shape.js";
import { System } from "../logic/system.js";
import { configurationWidths } from "../logic/tracks.js";
import type { Model } from "../model/model.js";
import { trapInvariant } from "../prover/structural/paper.js";
import { countLabellings, type Labellings, trapInvariantOn } from "../prover/structural/paperAtSize.js";
import { exhaustion, type Task } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";

/** Nothing if it costs more than `work`, or is too large for JSON. */
export async function countIfCheap(
  driver: Driver,
  task: Task<number | bigint>,
  work: number = TUNING.countingWork,
): Promise<number | null> {
  const counted = await driver
    .run(within(driver.budget, work, task))
    .catch((error: unknown) => void exhaustion(error));
  return counted && counted.value <= Number.MAX_SAFE_INTEGER ? Number(counted.value) : null;
}

interface CountedInvariant extends Pick<SizeReport, "construction"> {
  readonly count: number;
  on(shape: Shape): Configurations;
}

export class PaperInvariant {
  /** Its own system, since the construction may explode, and must not take the other checks with it. */
  private parametric: { system: System; invariant?: Automaton } | undefined;

  constructor(
    private readonly model: Model,
    private readonly driver: Driver,
    private readonly build = trapInvariant,
  ) {
    this.parametric = { system: new System(model, driver.budget) };
  }

  private *countParametric(
    parametric: NonNullable<PaperInvariant["parametric"]>,
    size: number,
  ): Task<bigint> {
    const { system } = parametric;
    parametric.invariant ??= yield* this.build(system);
    return yield* countAccepted(
      intersect(yield* system.configurations(), parametric.invariant),
      size,
      configurationWidths(system.model),
    );
  }

  private *countAtSize(size: number, built: Map<string, Labellings>): Task<bigint> {
    const system = new System(this.model, this.driver.budget);
    let count = 0n;
    for (const shape of shapesOf(this.model.topology, size)) {
      const invariant = yield* trapInvariantOn(system, shape.skeleton);
      built.set(shape.names.join(), invariant);
      count += countLabellings(invariant, size, configurationWidths(system.model));
    }
    return count;
  }

  async at(size: number): Promise<CountedInvariant | undefined> {
    const { driver, parametric } = this;
    driver.begin(`the paper's construction, counted at size ${size}`);
    const whole = parametric
      ? await countIfCheap(driver, this.countParametric(parametric, size), TUNING.parametricWork)
      : null;
    if (whole !== null)
      return { construction: "parametric", count: whole, on: () => parametric?.invariant as Automaton };
    this.parametric = undefined;
    driver.begin(`the paper's construction, cut down to size ${size}`);
    const built = new Map<string, Labellings>();
    const count = await countIfCheap(
      driver,
      this.countAtSize(size, built),
      size <= 3 ? Infinity : TUNING.countingWork,
    );
    return count === null
      ? undefined
      : { construction: "fixed-size", count, on: ({ names }) => built.get(names.join()) as Labellings };
  }
}
