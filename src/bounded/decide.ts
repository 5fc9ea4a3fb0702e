// One property at one size, on z3: induction, what others propose, traps, the state equation, and then PDR in
// turns with bounded model checking. Whoever proposes an invariant, `holds` rests on z3's own answer.
import type { Configuration } from "../instance/instance.js";
import { Disagreement, type Step, type Trace } from "../instance/replay.js";
import type { Layout } from "../instance/terms.js";
import type { Formula } from "../model/formula.js";
import type { Model } from "../model/model.js";
import { exhaustion, type Task } from "../runtime/budget.js";
import { advance, ifCheap } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { type Bit, neg } from "../sat/circuit.js";
import { Bmc } from "./bmc.js";
import { Solution } from "./decode.js";
import { type Assertion, holdAll, type Lemma, proofObligations, TrapSearch } from "./lemmas.js";
import { type Marking, Net } from "./net.js";
import { guessFromSmaller, Pdr, type PdrResult } from "./pdr.js";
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
      /** Missing where the property is its own invariant, or the proof has none. */
      readonly invariant?: Assertion;
      /** The same as lemmas, if this engine found it. */
      readonly lemmas?: readonly Lemma[];
    }
  | { readonly verdict: "violated"; readonly trace: Trace; readonly shortest: boolean }
  | { readonly verdict: "unknown"; readonly reason: "timeout" | "memory"; readonly detail?: string }
  | { readonly verdict: "no-instance" };

/** A guess at an invariant, or at a run. Neither is trusted. */
export type Proposal =
  | { readonly invariant: (net: Net, marking: Marking) => Bit; readonly by: "traps" | "reachability" }
  | { readonly trace: Trace; readonly shortest: boolean };

/** It is asked once in each round, and may try harder each time. */
export type Proposer = (round: number) => Promise<Proposal | undefined>;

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

  /** All are unsatisfiable exactly when the invariant is a proof. Without one, the property itself is the invariant. */
  obligations(invariant: Assertion | undefined): Bit[] {
    const { net, bad } = this;
    return invariant
      ? proofObligations(net, invariant, (marking) => net.satisfies(bad, marking))
      : [this.bmc.query(0), this.inductionFails().query];
  }

  private async confirms(invariant: Assertion, effort = Infinity): Promise<boolean> {
    for (const obligation of this.obligations(invariant)) {
      const solver = new Solver(this.job).add(obligation);
      const { kind } = await solver.check([], effort);
      solver.release();
      if (kind !== "unsat") return false;
    }
    return true;
  }

  private async hear(proposal: Proposal | undefined): Promise<Decision | undefined> {
    if (!proposal) return undefined;
    if ("trace" in proposal)
      return proposal.shortest ? { verdict: "violated", ...proposal } : this.shorten(proposal.trace);
    const invariant: Assertion = (marking) => proposal.invariant(this.net, marking);
    return (await this.confirms(invariant, TUNING.z3Effort.proposal))
      ? { verdict: "holds", by: proposal.by, invariant }
      : undefined;
  }

  private provedBy(
    by: "traps" | "reachability",
    lemmas: readonly Lemma[],
  ): Decision & { invariant: Assertion } {
    return { verdict: "holds", by, lemmas, invariant: (marking) => holdAll(this.net, lemmas, marking) };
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
        const shorter = await single.search(
          depth,
          this.net.isPetriNet ? TUNING.z3Effort.shortening : TUNING.z3Effort.firstRound,
        );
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
  async decide({
    rounds = Infinity,
    needsLemmas = false,
    propose,
  }: { rounds?: number; needsLemmas?: boolean; propose?: Proposer } = {}): Promise<Decision> {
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
    const early = atOnce ? undefined : await this.hear(await propose?.(0));
    if (early) return early;
    const shallow = atOnce ?? (await this.unroll(2, TUNING.z3Effort.shallow, unrolled));
    if (shallow) return this.shorten(shallow);

    // With variables, traps cost more than they prove, and there is no state equation.
    const traps = net.isPetriNet ? new TrapSearch(job, net) : undefined;
    if (traps && !(await traps.notExcluded(this.goal, this.now))) return this.provedBy("traps", traps.lemmas);
    if (traps && !needsLemmas && (await this.excludes(Infinity, traps.lemmas)))
      return { verdict: "holds", by: "state-equation" };

    const { bad } = this;
    const pdr = new Pdr(net, bad, traps?.lemmas);
    const search = (function* (): Task<PdrResult> {
      return yield* pdr.run(
        yield* ifCheap(net.circuit.budget, TUNING.smallerLemmas, guessFromSmaller(net, bad)),
      );
    })();
    for (let round = 0; round < rounds; round++) {
      const proposed = await this.hear(await propose?.(round + 1));
      if (proposed) return proposed;
      const trace = await this.unroll(
        unrolled.depth + 3,
        Math.round(TUNING.z3Effort.firstRound * 1.3 ** round),
        unrolled,
      );
      const found = trace
        ? { trace }
        : (await job.limits.run(advance(net.circuit.budget, TUNING.pdrWork * 2 ** round, search)))?.value;
      if (found && "trace" in found) return this.shorten(found.trace);
      findings.depth = Math.max(findings.depth ?? 0, pdr.depth);
      if (!found) continue;
      const decision = this.provedBy("reachability", found.lemmas);
      if (!(await this.confirms(decision.invariant)))
        throw new Disagreement("z3 does not confirm the invariant that PDR found");
      return decision;
    }
    return { verdict: "unknown", reason: "timeout" };
  }
}
