// The state equation of a Petri net (Murata 1989), as integer programming. A reachable marking is the
// initial one plus the effect of firing each transition some number of times. Those numbers add up to the
// length of the run, so it bounds that too.
import { type Bit, neg, YES } from "../sat/circuit.js";
import type { Marking, Net } from "./net.js";
import { Solver } from "./solver.js";
import type { Counter, Job } from "./z3.js";

export class StateEquation {
  private readonly solver: Solver;
  private readonly firings: Counter[];

  /** `goal` constrains `marking`. */
  constructor(
    job: Job,
    private readonly net: Net,
    marking: Marking,
    goal: Bit,
  ) {
    const solver = (this.solver = new Solver(job, "integers").add(goal));
    const natural = (possible: Bit): Counter => {
      const counter = job.counter();
      solver.relate(YES, {}, "le", { counters: [counter] });
      if (possible !== YES) solver.relate(neg(possible), { counters: [counter] }, "eq", {});
      return counter;
    };
    const inflow = marking.map((): Counter[] => []);
    const outflow = marking.map((): Counter[] => []);
    this.firings = net.firingsIn(net.initial).map(({ exists, participants }) => {
      const times = natural(exists);
      for (const { named, moves } of participants) {
        if (moves.every(({ from, to }) => from === to)) continue;
        const isForced = moves.length === 1 && moves[0].allowed === YES;
        const counters = isForced ? [times] : moves.map(({ allowed }) => natural(allowed));
        if (!isForced) solver.relate(named, { counters }, "eq", { counters: [times] });
        moves.forEach(({ from, to }, move) => {
          outflow[from].push(counters[move]);
          inflow[to].push(counters[move]);
        });
      }
      return times;
    });
    marking.forEach((bit, place) =>
      solver.relate(YES, { bits: [net.initial[place]], counters: inflow[place] }, "eq", {
        bits: [bit],
        counters: outflow[place],
      }),
    );
  }

  /** True only if no run of at most `steps` steps reaches the goal. */
  async excludes(steps: number, effort: number): Promise<boolean> {
    const bounded = this.net.circuit.variable("bounded");
    if (steps < Infinity) this.solver.relate(bounded, { counters: this.firings }, "le", { plus: steps });
    return (await this.solver.check([bounded], effort)).kind === "unsat";
  }
}
