// What the prover, enumeration and random walks propose to a check at one size. None of it is trusted.
import type { Proposal, Proposer } from "../bounded/decide.js";
import { type Configurations, Tracks } from "../bounded/tracks.js";
import { cached } from "../collections/numbering.js";
import type { Reason } from "../explain/results.js";
import { shortestTrace } from "../instance/enumerate.js";
import type { Trace } from "../instance/replay.js";
import { DEFAULT_VALUES } from "../instance/terms.js";
import { shorten, walkToBreach } from "../instance/walk.js";
import type { AnyInvariant } from "../logic/invariant.js";
import { beyondNets, type Model, type Property } from "../model/model.js";
import { type Conclusion, isProof } from "../prover/engine.js";
import type { Goal } from "../prover/goal.js";
import { exhaustion, type Task } from "../runtime/budget.js";
import type { Driver } from "../runtime/driver.js";
import { advance } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { meaningOf } from "./meaningOf.js";
import { enginesFor, Portfolio } from "./portfolio.js";

export class Hints {
  private readonly portfolio: Portfolio;
  /** By property: the prover's search, which goes on from one size to the next. */
  private readonly searches = new Map<
    Property,
    {
      goal: Goal;
      task?: Task<Conclusion | undefined>;
      found?: Conclusion;
      invariants?: readonly AnyInvariant[];
    }
  >();

  constructor(
    private readonly model: Model,
    private readonly driver: Driver,
    private readonly values = DEFAULT_VALUES,
  ) {
    // Runs are looked for at the size in question, and z3 is busy with that.
    const engines = Object.entries(enginesFor(driver)).filter(([name]) => name !== "boundedModelChecking");
    this.portfolio = new Portfolio(model, undefined, driver, Object.fromEntries(engines));
  }

  /** The invariants that were last proposed for the property. */
  *explanation(property: Property): Task<Reason[] | undefined> {
    const { goal, found } = this.searches.get(property) ?? {};
    if (!goal || !isProof(found)) return undefined;
    return yield* this.portfolio.explain(yield* this.portfolio.minimized(goal, found, 0, true));
  }

  private *proof(property: Property, work: number): Task<Proposal | undefined> {
    const { portfolio } = this;
    const search = cached(this.searches, property, () => {
      const goal = portfolio.goalFor(property);
      return { goal, task: portfolio.race(goal) };
    });
    const { task } = search;
    // A search that throws cannot go on.
    search.task = undefined;
    const ended = task && (yield* advance(this.driver.budget, work, task));
    if (ended) search.found = ended.value;
    else search.task = task;
    if (!isProof(search.found)) return undefined;
    const invariants = (search.invariants ??= yield* portfolio.minimized(
      search.goal,
      search.found,
      0,
      false,
    ));
    const meanings: Configurations[] = [];
    for (const invariant of invariants) meanings.push(yield* meaningOf(portfolio.store.system, invariant));
    return {
      invariant: (net, marking) =>
        net.circuit.all(meanings.map((meaning) => new Tracks(net).admit(meaning, marking))),
      by: invariants.every(({ kind }) => kind === "traps") ? "traps" : "reachability",
    };
  }

  private *walk(property: Property, size: number): Task<Trace | undefined> {
    const { model, values } = this;
    const { budget } = this.driver;
    let trace = yield* walkToBreach(model, property, size, budget, values);
    if (trace) yield* shorten(model, property, trace, budget, (shorter) => (trace = shorter));
    return trace;
  }

  proposer(property: Property, size: number): Proposer {
    const { model, driver, values } = this;
    const { budget } = driver;
    const enumeration = shortestTrace(model, property, size, budget, { values });
    const walks = this.walk(property, size);
    let [isSafe, wasProposed] = [false, false];
    const propose = function* (this: Hints, round: number): Task<Proposal | undefined> {
      const proof = wasProposed ? undefined : yield* this.proof(property, TUNING.hintWork * 2 ** round);
      wasProposed ||= proof !== undefined;
      if (isSafe || wasProposed) return proof;
      // A Petri net's long runs are often easy to unroll, so there z3 gets its turn soon.
      const isLikely = this.searches.get(property)?.found !== undefined && beyondNets(model) !== undefined;
      const work = round === 0 && !isLikely ? TUNING.enumerationWork / 4 : (TUNING.hintWork / 4) * 2 ** round;
      const ended = yield* advance(budget, work, enumeration);
      if (ended?.value) return { trace: ended.value, shortest: true };
      isSafe = ended !== undefined;
      const walked =
        isSafe || (round === 0 && !isLikely) ? undefined : (yield* advance(budget, work / 4, walks))?.value;
      return walked && { trace: walked, shortest: false };
    };
    return (round) =>
      driver.run(propose.call(this, round)).catch((error: unknown) => {
        if (exhaustion(error) === "timeout") throw error;
        wasProposed = true;
        return undefined;
      });
  }
}
