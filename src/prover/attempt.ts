// The loop that combines all kinds of invariant on one property. Five searches take turns: refinement by
// witnesses, sampled views, learning, plain induction, and a scout for reachable bad configurations.
import type { Automaton } from "../automata/automaton.js";
import { OutOfBudget, type Task, within } from "../automata/budget.js";
import { layoutsOf } from "../instance/instance.js";
import { Disagreement } from "../instance/replay.js";
import type { Invariant } from "../logic/invariant.js";
import { smallestAdmitted } from "./admitted.js";
import type { Formula } from "../model/formula.js";
import { circlesAround } from "./circles.js";
import { inductiveCore } from "./induction.js";
import type { Knowledge } from "./knowledge.js";
import { learnInvariant } from "./regular.js";
import { ladderOf, sampleViews } from "./sampledViews.js";
import type { Witness } from "./system.js";
import { type Lane, takeTurns } from "./turns.js";

export type Conclusion =
  /** Not yet confirmed by the checker. */
  | { readonly kind: "proof"; readonly invariants: readonly Invariant[] }
  /** A size at which the teacher reaches a bad configuration. Not yet backed by a trace. */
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
      for (let ruledOut = ""; ;) {
        const invariants = knowledge.invariants();
        const tree = yield* smallestAdmitted(knowledge.system, this.bad, invariants);
        if (!tree) return { kind: "proof", invariants };
        if (JSON.stringify(tree) === ruledOut)
          throw new Disagreement("a set of places from one instance is not accepted for all sizes");
        this.witness = knowledge.system.decode(tree);
        this.safeBelow = Math.max(this.safeBelow, tree.length);
        if (yield* knowledge.ruleOut(tree, this.witness, this.circles)) ruledOut = JSON.stringify(tree);
        // Another lane may have found something in the meantime.
        else if (knowledge.invariants().length === invariants.length) return undefined;
      }
    } finally {
      this.refining--;
    }
  }

  /** While the pools still grow, a search through them may be what is slow, so other lanes leave them out. */
  private helpers(): Invariant[] {
    return this.knowledge.invariants().filter((invariant) => this.refining === 0 || !("family" in invariant));
  }

  /** Adds an invariant from another lane, and sees whether the proof is now complete. */
  private *adopt(found: Invariant | undefined): Task<Conclusion | undefined> {
    if (!found) return undefined;
    this.knowledge.add(found);
    if (this.refining === 0) return yield* this.refine();
    const invariants = this.helpers();
    return (yield* smallestAdmitted(this.knowledge.system, this.bad, invariants))
      ? undefined
      : { kind: "proof", invariants };
  }

  private *climbViews(): Task<Conclusion | undefined> {
    const { system, teacher } = this.knowledge;
    for (const { windows, span } of ladderOf(system.model)) {
      const invariants = this.helpers();
      const tree = yield* smallestAdmitted(system, this.bad, invariants);
      if (!tree) return { kind: "proof", invariants };
      const conclusion = yield* this.adopt(
        yield* sampleViews(system, teacher, windows, span, system.decode(tree)),
      );
      if (conclusion) return conclusion;
    }
    return undefined;
  }

  /** First the property alone, which is cheap; then with the lemmas, and within all that is known. */
  private *induct(lemmas: readonly Formula[] | undefined): Task<Conclusion | undefined> {
    const { system } = this.knowledge;
    const alone = yield* this.adopt(yield* inductiveCore(system, [this.bad], []));
    if (alone || !lemmas) return alone;
    const bad = [this.bad];
    for (const lemma of lemmas) bad.push(yield* system.satisfying(lemma));
    return yield* this.adopt(yield* inductiveCore(system, bad, this.helpers()));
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

  /** `lemmas` are the bad configurations of other properties, which need not be proved yet. */
  *run(lemmas?: readonly Formula[]): Task<Conclusion> {
    const { kinds, system } = this.knowledge;
    const provers: Lane<Conclusion>[] = [{ task: this.refine(), weight: 1, delay: 0 }];
    if (kinds.includes("windows")) provers.push({ task: this.climbViews(), weight: 1, delay: HEAD_START });
    if (kinds.includes("regular"))
      provers.push(
        { task: this.learn(), weight: 1, delay: HEAD_START },
        { task: this.induct(lemmas), weight: 0.5, delay: 10 * HEAD_START },
      );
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
    if (scouted?.value) return scouted.value;
    if (this.reachableAt) return { kind: "reachable", size: this.reachableAt };
    if (starved) throw new OutOfBudget("memory");
    return { kind: "stuck" };
  }
}
