// One property at one size, on z3. Proofs: induction, traps, the state equation, then property-directed
// reachability, which takes turns with bounded model checking.
import type { Configuration } from "../instance/instance.js";
import { Disagreement, type Step, type Trace } from "../instance/replay.js";
import type { Layout } from "../instance/terms.js";
import type { Formula } from "../model/formula.js";
import type { Model } from "../model/model.js";
import { exhaustion } from "../runtime/budget.js";
import { TUNING } from "../runtime/tuning.js";
import { type Bit, neg } from "../sat/circuit.js";
import { Bmc } from "./bmc.js";
import { Solution } from "./decode.js";
import { holdAll, type Lemma, proofFails, TrapSearch } from "./lemmas.js";
import { type Marking, Net } from "./net.js";
import { Pdr } from "./pdr.js";
import { Solver } from "./solver.js";
import { StateEquation } from "./stateEquation.js";
import { SymbolicLayout } from "./symbolicLayout.js";
import type { Job } from "./z3.js";

/** A firing from a good configuration, reachable or not, into a bad one. */
export interface CounterexampleToInduction {
  readonly layout: Layout;
  readonly from: Configuration;
  readonly step: Step;
}

export type Decision =
  | {
      readonly verdict: "holds";
      readonly by: "induction" | "traps" | "state-equation" | "reachability" | "enumeration";
      readonly lemmas?: readonly Lemma[];
    }
  | { readonly verdict: "violated"; readonly trace: Trace; readonly shortest: boolean }
  | { readonly verdict: "unknown"; readonly reason: "timeout" | "memory"; readonly detail?: string }
  | { readonly verdict: "no-instance" };

/** What is known on the way, and stays known if the budget ends. */
export interface Findings {
  /** No run of up to this many steps is bad. */
  depth?: number;
  /** Whether the property holds initially and survives every firing. */
  inductive?: boolean;
  /** There are instances of this size, and none has an initial configuration. */
  hasNoStart?: boolean;
  counterexampleToInduction?: CounterexampleToInduction;
}

export class SizeProblem {
  readonly net: Net;
  readonly bmc: Bmc;
  private readonly now: Marking;
  /** `now` is a bad configuration of an instance. */
  private readonly goal: Bit;
  private equation: StateEquation | undefined;

  constructor(
    private readonly job: Job,
    model: Model,
    private readonly bad: Formula,
    size: number,
    private readonly findings: Findings,
    values?: number,
  ) {
    const net = (this.net = new Net(new SymbolicLayout(job.circuit, model, size, values)));
    this.bmc = new Bmc(job, net, bad, true);
    this.now = net.freshMarking("now");
    this.goal = net.circuit.and(net.isStart, net.isConfiguration(this.now), net.satisfies(bad, this.now));
  }

  /** Satisfiable exactly when the lemmas are no proof. Without any, the property itself is the invariant. */
  proofFails(lemmas: readonly Lemma[] | undefined): Bit {
    const { net, bad } = this;
    if (lemmas) return proofFails(net, lemmas, (marking) => net.satisfies(bad, marking));
    return net.circuit.or(this.bmc.query(0), this.inductionFails().query);
  }

  private inductionFails(): { query: Bit; read(value: (bit: Bit) => boolean): CounterexampleToInduction } {
    const { net, now } = this;
    const before = net.freshMarking("before");
    const step = net.step(before, now);
    return {
      query: net.circuit.and(
        this.goal,
        net.isConfiguration(before),
        neg(net.satisfies(this.bad, before)),
        step.holds,
      ),
      read(value): CounterexampleToInduction {
        const solution = new Solution(net, value);
        return {
          layout: solution.layout,
          from: solution.configuration(before),
          step: solution.steps(before, step, now)[0],
        };
      },
    };
  }

  private async tryInduction(): Promise<void> {
    const { query, read } = this.inductionFails();
    const solver = new Solver(this.job).add(query);
    const answer = await solver.check([], TUNING.z3Effort.induction);
    if (answer.kind !== "unknown") this.findings.inductive = answer.kind === "unsat";
    if (answer.kind === "sat") this.findings.counterexampleToInduction = read(answer.value);
    solver.release();
  }

  private excludes(steps: number, lemmas: readonly Lemma[] = []): Promise<boolean> {
    const { net, now } = this;
    this.equation ??= new StateEquation(
      this.job,
      net,
      now,
      net.circuit.and(this.goal, holdAll(net, lemmas, now)),
    );
    return this.equation.excludes(steps, TUNING.z3Effort.equation);
  }

  /** Looks for a run with fewer steps. The trace is kept if that costs too much. */
  private async shorten(trace: Trace): Promise<Decision> {
    const length = trace.steps.length;
    const single = new Bmc(this.job, this.net, this.bad, false);
    let depth = (this.findings.depth ?? -1) + 1;
    try {
      if (depth < length && this.net.isPetriNet && (await this.excludes(length - 1))) depth = length;
      for (; depth < length; depth++) {
        const shorter = await single.search(depth, TUNING.z3Effort.shortening);
        if (shorter === "unknown") break;
        if (shorter !== "none") return { verdict: "violated", trace: shorter, shortest: true };
      }
    } catch (error) {
      exhaustion(error);
    }
    return { verdict: "violated", trace, shortest: depth >= length };
  }

  /** Unrolls up to `limit` steps. */
  private async unroll(limit: number, effort: number, from: { depth: number }): Promise<Trace | undefined> {
    for (; from.depth <= limit; from.depth++) {
      const found = await this.bmc.search(from.depth, effort);
      if (found !== "none") return found === "unknown" ? undefined : found;
      this.findings.depth = Math.max(this.findings.depth ?? 0, from.depth);
    }
    return undefined;
  }

  /** With `needsLemmas`, only proofs that come as an inductive invariant. Gives up after `rounds` turns. */
  async decide({ rounds = Infinity, needsLemmas = false } = {}): Promise<Decision> {
    const { job, net, findings } = this;
    if ((await this.bmc.solver.check()).kind === "unsat") {
      findings.hasNoStart =
        !net.isPetriNet && (await new Solver(job).add(net.layouts.isInstance).check()).kind === "sat";
      if (!findings.hasNoStart) return { verdict: "no-instance" };
    }
    const unrolled = { depth: 0 };
    const atOnce = await this.unroll(0, Infinity, unrolled);
    if (atOnce) findings.inductive = false;
    else await this.tryInduction();
    if (findings.inductive) return { verdict: "holds", by: "induction" };
    const shallow = atOnce ?? (await this.unroll(2, TUNING.z3Effort.shallow, unrolled));
    if (shallow) return this.shorten(shallow);

    // With variables, traps cost more than they prove, and there is no state equation.
    const traps = net.isPetriNet ? new TrapSearch(job, net) : undefined;
    if (traps && !(await traps.notExcluded(this.goal, this.now)))
      return { verdict: "holds", by: "traps", lemmas: traps.lemmas };
    if (traps && !needsLemmas && (await this.excludes(Infinity, traps.lemmas)))
      return { verdict: "holds", by: "state-equation" };

    const reachability = new Pdr(job, net, this.bad, traps?.lemmas ?? []);
    for (let round = 0; round < rounds; round++) {
      const trace = await this.unroll(
        unrolled.depth + 3,
        Math.round(TUNING.z3Effort.firstRound * 1.3 ** round),
        unrolled,
      );
      const found = trace ? { trace } : await reachability.advance(TUNING.pdrQueries * 2 ** round);
      if (found && "trace" in found) return this.shorten(found.trace);
      findings.depth = Math.max(findings.depth ?? 0, reachability.depth);
      if (!found) continue;
      if ((await new Solver(job).add(this.proofFails(found.lemmas)).check()).kind !== "unsat")
        throw new Disagreement("z3 does not confirm the invariant that it found");
      return { verdict: "holds", by: "reachability", lemmas: found.lemmas };
    }
    return { verdict: "unknown", reason: "timeout" };
  }
}
