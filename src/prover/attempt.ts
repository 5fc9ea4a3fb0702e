// The loop that combines all kinds of invariant on one property. Four searches take turns:
// refinement by witnesses, sampled views, learning, and a scout for reachable bad configurations.
import type { Automaton } from "../automata/automaton.js";
import { OutOfBudget, type Task, within } from "../automata/budget.js";
import { layoutsOf } from "../instance/instance.js";
import { Disagreement } from "../instance/replay.js";
import type { Invariant } from "../logic/invariant.js";
import { smallestAdmitted } from "./admitted.js";
import type { Formula } from "../model/formula.js";
import { circlesAround } from "./circles.js";
import type { Knowledge } from "./knowledge.js";
import { learnInvariant } from "./regular.js";
import { ladderOf, sampleViews } from "./sampledViews.js";
import type { Witness } from "./system.js";
import { type Lane, takeTurns } from "./turns.js";

export type Conclusion =
  /** Not yet confirmed by the checker. */
  | { readonly kind: "proof"; readonly invariants: readonly Invariant[] }
  /** The smallest size at which the scout reaches a bad configuration. Not yet backed by a trace. */
  | { readonly kind: "reachable"; readonly size: number }
  | { readonly kind: "stuck" };

const HEAD_START = 40_000;
/** What the scout may still spend, and how far it may go, once no search for a proof is left. */
const LAST_SCOUTING = { work: 300_000, sizes: 32 };

export class Attempt {
  /** The smallest bad configuration that the invariants admitted when last asked. */
  witness: Witness | undefined;
  /** No smaller instance has a violation. */
  safeBelow: number;
  phase = "invariants";
  private readonly circles: readonly ReadonlySet<number>[];
  private refining = 0;
  private reachableAt: number | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly bad: Automaton,
    /** What `bad` was made from. */
    formula?: Formula,
  ) {
    this.circles = circlesAround(knowledge.system.model, formula);
    this.safeBelow = knowledge.system.model.leastSize;
  }

  /** Steps 4 and 5 of the fast path, until there is a proof or a witness that no kind rules out. */
  *refine(): Task<Conclusion | undefined> {
    const { knowledge } = this;
    this.refining++;
    try {
      for (let previous = ""; ;) {
        const invariants = knowledge.invariants();
        const tree = yield* smallestAdmitted(knowledge.system, this.bad, invariants);
        if (!tree) return { kind: "proof", invariants };
        if (previous === (previous = JSON.stringify(tree)))
          throw new Disagreement("a set of places from one instance is not accepted for all sizes");
        this.witness = knowledge.system.decode(tree);
        this.safeBelow = Math.max(this.safeBelow, tree.length);
        if (
          !(yield* knowledge.ruleOut(tree, this.witness, this.circles)) &&
          knowledge.invariants().length === invariants.length
        )
          return undefined;
      }
    } finally {
      this.refining--;
    }
  }

  /** While the pools still grow, a search through them may be what is slow, so other lanes leave them out. */
  private helpers(): Invariant[] {
    return this.knowledge.invariants().filter((invariant) => this.refining === 0 || !("family" in invariant));
  }

  private *climbViews(): Task<Conclusion | undefined> {
    const { knowledge } = this;
    const { system } = knowledge;
    for (const { windows, span } of ladderOf(system.model)) {
      const invariants = this.helpers();
      const tree = yield* smallestAdmitted(system, this.bad, invariants);
      if (!tree) return { kind: "proof", invariants };
      const found = yield* sampleViews(system, knowledge.teacher, windows, span, system.decode(tree));
      if (!found) continue;
      knowledge.add(found);
      const conclusion = this.refining === 0 ? yield* this.refine() : undefined;
      if (conclusion) return conclusion;
    }
    const invariants = this.helpers();
    return (yield* smallestAdmitted(system, this.bad, invariants))
      ? undefined
      : { kind: "proof", invariants };
  }

  private *learn(): Task<Conclusion | undefined> {
    const { knowledge } = this;
    const learnt = yield* learnInvariant(knowledge.system, knowledge.teacher, this.bad, () => this.helpers());
    if (learnt && "invariants" in learnt) {
      knowledge.add(learnt.invariants[learnt.invariants.length - 1]);
      return { kind: "proof", invariants: learnt.invariants };
    }
    this.reachableAt = learnt?.reachableBadSize;
    return undefined;
  }

  private *scout(): Task<Conclusion | undefined> {
    const { teacher, system } = this.knowledge;
    const isWorthIt = (size: number): boolean =>
      size <=
      Math.max(
        this.reachableAt ?? 0,
        (this.witness?.instance.shape.size ?? system.model.leastSize) + LAST_SCOUTING.sizes,
      );
    for (
      let size = this.safeBelow;
      isWorthIt(size);
      size = this.safeBelow = Math.max(this.safeBelow, size + 1)
    )
      for (const layout of layoutsOf(system.model, size, system.budget)) {
        if (yield* teacher.reaches(layout, this.bad)) return { kind: "reachable", size };
        if (size < this.safeBelow) break;
      }
    return undefined;
  }

  *run(): Task<Conclusion> {
    const { kinds, system } = this.knowledge;
    const provers: Lane<Conclusion>[] = [{ task: this.refine(), weight: 1, delay: 0 }];
    if (kinds.includes("windows")) provers.push({ task: this.climbViews(), weight: 1, delay: HEAD_START });
    if (kinds.includes("regular")) provers.push({ task: this.learn(), weight: 1, delay: HEAD_START });
    const scout = this.scout();
    let left = provers.length;
    let starved = false;
    // The scout shares turns only while a proof is still being looked for.
    const besideProvers = function* (): Task<Conclusion | undefined> {
      for (; left > 0; yield) {
        const step = scout.next();
        if (step.done) return step.value;
      }
      return undefined;
    };
    const lanes = [...provers, { task: besideProvers(), weight: 0.25, delay: HEAD_START - 1 }];
    const conclusion = yield* takeTurns(system.budget, lanes, (lane, outOfMemory) => {
      if (provers.includes(lane)) [left, starved] = [left - 1, starved || outOfMemory];
    });
    if (conclusion) return conclusion;
    this.phase = "counterexamples";
    const scouted = yield* within(system.budget, this.reachableAt ? Infinity : LAST_SCOUTING.work, scout);
    if (!scouted?.value && starved) throw new OutOfBudget("memory");
    return scouted?.value ?? { kind: "stuck" };
  }
}
