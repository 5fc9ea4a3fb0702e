// Bounded model checking (Biere et al. 1999): runs of a given length, as one formula. The formula is linear
// in the depth.
import type { Trace } from "../instance/replay.js";
import type { Formula } from "../model/formula.js";
import type { Bit } from "../sat/circuit.js";
import { Solution } from "./decode.js";
import type { Marking, Net, StepRelation } from "./net.js";
import { Solver } from "./solver.js";
import type { Job } from "./z3.js";

export class Bmc {
  private readonly markings: Marking[];
  private readonly steps: StepRelation[] = [];
  readonly solver: Solver;
  private asserted = 0;

  /** With `together`, independent firings share a step, and a step may be empty. */
  constructor(
    job: Job,
    private readonly net: Net,
    private readonly bad: Formula,
    private readonly together: boolean,
  ) {
    this.markings = [net.initial];
    this.solver = new Solver(job).add(net.isStart);
  }

  private endsBadly(depth: number): Bit {
    const { net, markings, steps } = this;
    while (steps.length < depth) {
      markings.push(net.freshMarking(`after ${steps.length + 1}`));
      steps.push(
        net.step(markings[steps.length], markings[steps.length + 1], this.together ? "shared" : "single"),
      );
    }
    return net.satisfies(this.bad, markings[depth]);
  }

  /** The whole question for this depth, for another solver. */
  query(depth: number): Bit {
    return this.net.circuit.all([
      this.endsBadly(depth),
      this.net.isStart,
      ...this.steps.slice(0, depth).map(({ holds }) => holds),
    ]);
  }

  /** A run of exactly `depth` steps into a bad configuration. Depths must not decrease. */
  async search(depth: number, effort: number): Promise<Trace | "none" | "unknown"> {
    const { net, solver, markings, steps } = this;
    const asked = net.circuit.variable(`bad after ${depth}`);
    solver.add(net.circuit.implies(asked, this.endsBadly(depth)));
    for (; this.asserted < depth; this.asserted++) solver.add(steps[this.asserted].holds);
    const answer = await solver.check([asked], effort);
    if (answer.kind !== "sat") return answer.kind === "unsat" ? "none" : "unknown";
    const solution = new Solution(net, answer.value);
    return {
      layout: solution.layout,
      start: solution.configuration(net.initial),
      steps: steps
        .slice(0, depth)
        .flatMap((step, index) => solution.steps(markings[index], step, markings[index + 1])),
    };
  }
}
