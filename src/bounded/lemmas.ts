import { type Bit, bitOf, neg, NO } from "../sat/circuit.js";
import type { Marking, Net } from "./net.js";
import { Solver } from "./solver.js";
import { isMarkedTrap } from "./trapConstraint.js";
import type { Job } from "./z3.js";

/** One of the places is marked, unless the instance satisfies `unless`. */
export interface Lemma {
  readonly places: readonly number[];
  readonly unless: Bit;
}

export function holdAll(net: Net, lemmas: readonly Lemma[], marking: Marking): Bit {
  return net.circuit.all(
    lemmas.map(({ places, unless }) => net.circuit.some([unless, ...places.map((place) => marking[place])])),
  );
}

/** Any set of configurations of the instances of one size. */
export type Assertion = (marking: Marking) => Bit;

/** Each is satisfiable exactly when the assertion fails in one way to be an inductive invariant that excludes `bad`. */
export function proofObligations(net: Net, holds: Assertion, bad: Assertion): Bit[] {
  const { circuit } = net;
  const [now, next] = [net.freshMarking("now"), net.freshMarking("next")];
  const inside = circuit.and(net.isStart, net.isConfiguration(now), holds(now));
  return [
    circuit.and(net.isStart, neg(holds(net.initial))),
    circuit.and(inside, bad(now)),
    circuit.and(inside, net.step(now, next).holds, neg(holds(next))),
  ];
}

/** Derives the traps of the net by z3 alone, each time for one configuration that is in the way. */
export class TrapSearch {
  readonly lemmas: Lemma[] = [];
  private readonly set: Marking;
  private readonly solver: Solver;

  constructor(
    private readonly job: Job,
    private readonly net: Net,
  ) {
    this.set = net.freshMarking("in the trap");
    this.solver = new Solver(job).add(isMarkedTrap(net, this.set));
  }

  /** A minimal, initially marked trap without the marked places, in the instance that `instance` fixes. */
  private async trapAvoiding(
    marked: readonly boolean[],
    instance: readonly Bit[],
  ): Promise<boolean[] | undefined> {
    const { net, set, solver } = this;
    let trap: boolean[] | undefined;
    for (let allowed = marked.map((is) => !is); ; allowed = trap) {
      const smaller = net.circuit.variable("smaller");
      if (trap)
        solver.add(
          net.circuit.implies(smaller, neg(net.circuit.all(set.filter((_, place) => allowed[place])))),
        );
      const answer = await solver.check([
        smaller,
        ...instance,
        ...set.filter((_, place) => !allowed[place]).map(neg),
      ]);
      if (answer.kind !== "sat") return trap;
      trap = set.map((bit, place) => allowed[place] && answer.value(bit));
      solver.add(neg(smaller));
    }
  }

  /** A solution of `goal` whose `marking` meets every initially marked trap; none if the traps exclude them all. */
  async notExcluded(goal: Bit, marking: Marking): Promise<((bit: Bit) => boolean) | undefined> {
    const { net } = this;
    const solver = new Solver(this.job).add(goal, holdAll(net, this.lemmas, marking));
    for (let answer = await solver.check(); answer.kind === "sat"; answer = await solver.check()) {
      const { value } = answer;
      const trap = await this.trapAvoiding(
        marking.map(value),
        net.layouts.parameters.map((bit) => (value(bit) ? bit : neg(bit))),
      );
      if (!trap) return value;
      // The lemma serves every instance in which these places are a marked trap.
      const lemma = {
        places: [...trap.keys()].filter((place) => trap[place]),
        unless: net.layouts.parameters.length === 0 ? NO : neg(isMarkedTrap(net, trap.map(bitOf))),
      };
      this.lemmas.push(lemma);
      solver.add(holdAll(net, [lemma], marking));
    }
    solver.release();
    return undefined;
  }
}
