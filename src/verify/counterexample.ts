// Real runs at one size: by enumeration while that is cheaper than starting z3, and by z3 beyond.
import { giveUp, type Task, within } from "../automata/budget.js";
import { SizeProblem } from "../bounded/decide.js";
import { withZ3 } from "../bounded/z3.js";
import { shortestTrace } from "../instance/enumerate.js";
import type { Trace } from "../instance/replay.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import type { Driver } from "./driver.js";

/** About as long as z3 takes to start. */
const ENUMERATION_WORK = 600_000;

const Z3_ROUNDS = 6;

export interface Counterexample {
  readonly trace: Trace;
  readonly shortest: boolean;
}

export class Hunt {
  /** No smaller instance has a violation, as far as this search knows. */
  safeBelow: number;

  constructor(
    private readonly model: Model,
    private readonly bad: Property,
    private readonly driver: Driver,
  ) {
    this.safeBelow = model.leastSize;
  }

  /** Enumerates one size after the other from `start()` on, until one is too large. */
  *climb(start: () => number): Task<Counterexample | undefined> {
    const { budget } = this.driver;
    for (let sizes = 0; sizes < 32; sizes++) {
      const size = Math.max(this.safeBelow, start());
      const found = yield* within(
        budget,
        ENUMERATION_WORK,
        shortestTrace(this.model, this.bad, size, budget),
      );
      if (!found) break;
      if (found.value) return { trace: found.value, shortest: true };
      this.safeBelow = Math.max(this.safeBelow, size + 1);
    }
    return undefined;
  }

  /** Settles one size, or gives up after `rounds` turns of z3. */
  async at(size: number, rounds = Infinity): Promise<Counterexample | "safe" | "open"> {
    const { model, bad, driver } = this;
    const enumeration = shortestTrace(model, bad, size, driver.budget);
    let found = await driver.run(within(driver.budget, ENUMERATION_WORK, enumeration));
    if (!found) {
      const limits = { rounds: Math.min(rounds, Z3_ROUNDS) };
      const decision = await withZ3(driver, (job) =>
        new SizeProblem(job, model, badFormula(bad), size, {}).decide(limits),
      ).catch(giveUp);
      if (decision.verdict === "violated") return decision;
      if (decision.verdict !== "unknown") found = { value: undefined };
      else if (rounds < Infinity) return "open";
    }
    // A very long run is hard to unroll, and may well be easy to enumerate.
    const trace = found ? found.value : await driver.run(enumeration);
    if (!trace) this.safeBelow = Math.max(this.safeBelow, size + 1);
    return trace ? { trace, shortest: true } : "safe";
  }
}
