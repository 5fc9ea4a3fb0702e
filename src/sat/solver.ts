// Conflict-driven clause learning (Marques-Silva and Sakallah 1996), incremental under assumptions (Eén and
// Sörensson 2003). Exponential at worst. It is for many small queries: a call to z3 costs 3 ms, and its start 500.
import type { Budget, Task } from "../runtime/budget.js";
import { ActivityHeap } from "./activityHeap.js";

export type Literal = number;
export const yes = (variable: number): Literal => 2 * variable;
export const no = (variable: number): Literal => 2 * variable + 1;

const NO_REASON = -1;
const CONFLICTS_BETWEEN_RESTARTS = 200;

export class SatSolver {
  /** After an unsatisfiable query: the assumptions that it needed. */
  core: Literal[] = [];
  /** Each clause is its length and then its literals, the two watched ones first. */
  private readonly clauses: number[] = [];
  /** By literal: pairs of a clause that watches it and another literal of that clause. */
  private readonly watchers: number[][] = [];
  /** By literal. */
  private readonly holds: number[] = [];
  private readonly reasons: number[] = [];
  private readonly levels: number[] = [];
  private readonly seen: number[] = [];
  private readonly order = new ActivityHeap();
  private readonly trail: Literal[] = [];
  /** Where each decision stands in the trail. */
  private readonly decisions: number[] = [];
  private assumed: readonly Literal[] = [];
  private propagated = 0;
  private contradictory = false;

  constructor(private readonly budget: Budget) {}

  /** A variable that is decided is made false. */
  variable(): number {
    this.watchers.push([], []);
    this.holds.push(0, 0);
    this.reasons.push(NO_REASON);
    this.seen.push(0);
    this.order.add();
    return this.levels.push(0) - 1;
  }

  /** In the solution of the last query. */
  isTrue(literal: Literal): boolean {
    return this.holds[literal] === 1;
  }

  add(literals: readonly Literal[]): void {
    this.backtrack(0);
    this.budget.spend(1 + (literals.length >> 2));
    const distinct =
      literals.length > 8
        ? [...new Set(literals)]
        : literals.filter((literal, at) => literals.indexOf(literal) === at);
    if (distinct.some((literal) => this.holds[literal])) return;
    const clause = distinct.filter((literal) => !this.holds[literal ^ 1]);
    if (clause.length === 0) this.contradictory = true;
    else if (clause.length === 1) this.assign(clause[0], NO_REASON);
    else this.store(clause);
  }

  private store(literals: readonly Literal[]): number {
    const clause = this.clauses.push(literals.length) - 1;
    for (const literal of literals) this.clauses.push(literal);
    this.watchers[literals[0]].push(clause, literals[1]);
    this.watchers[literals[1]].push(clause, literals[0]);
    return clause;
  }

  private assign(literal: Literal, reason: number): void {
    this.holds[literal] = 1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backtrack(level: number): void {
    const { trail, decisions } = this;
    if (level >= decisions.length) return;
    while (trail.length > decisions[level]) {
      const literal = trail.pop() as Literal;
      this.holds[literal] = 0;
      this.order.restore(literal >> 1);
    }
    while (decisions.length > level) decisions.pop();
    this.propagated = trail.length;
  }

  /** Returns a clause that has become false, if there is one. */
  private propagate(): number {
    const { holds, clauses, trail } = this;
    let [conflict, visited] = [NO_REASON, 0];
    while (conflict === NO_REASON && this.propagated < trail.length) {
      const falsified = trail[this.propagated++] ^ 1;
      const watching = this.watchers[falsified];
      visited += 2 + watching.length;
      for (let at = watching.length - 2; at >= 0 && conflict === NO_REASON; at -= 2) {
        if (holds[watching[at + 1]]) continue;
        const clause = watching[at];
        const first = clauses[clause + 1] ^ clauses[clause + 2] ^ falsified;
        watching[at + 1] = first;
        if (holds[first]) continue;
        const end = clause + clauses[clause];
        let other = clause + 3;
        while (other <= end && holds[clauses[other] ^ 1]) other++;
        clauses[clause + 1] = first;
        clauses[clause + 2] = other <= end ? clauses[other] : falsified;
        if (other <= end) {
          this.watchers[clauses[other]].push(clause, first);
          clauses[other] = falsified;
          const [blocker, last] = [watching.pop() as Literal, watching.pop() as number];
          if (at < watching.length) [watching[at], watching[at + 1]] = [last, blocker];
        } else if (holds[first ^ 1]) conflict = clause;
        else this.assign(first, clause);
      }
    }
    this.budget.work += visited >> 5;
    return conflict;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it applies. */
  private learn(conflict: number): void {
    const { clauses, seen, levels, trail } = this;
    const earlier: Literal[] = [];
    let [open, at] = [0, trail.length];
    for (let clause = conflict, skip = 1; ; clause = this.reasons[trail[at] >> 1], skip = 2) {
      for (let index = clause + skip; index <= clause + clauses[clause]; index++) {
        const variable = clauses[index] >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        if (levels[variable] === this.decisions.length) open++;
        else earlier.push(clauses[index]);
      }
      do at--;
      while (!seen[trail[at] >> 1]);
      seen[trail[at] >> 1] = 0;
      if (--open === 0) break;
    }
    for (const literal of earlier) seen[literal >> 1] = 0;
    this.order.decay();
    const learnt = [trail[at] ^ 1, ...earlier.sort((a, b) => levels[b >> 1] - levels[a >> 1])];
    this.backtrack(learnt.length > 1 ? levels[learnt[1] >> 1] : 0);
    this.assign(learnt[0], learnt.length > 1 ? this.store(learnt) : NO_REASON);
  }

  /** The assumptions from which it follows that this one is false, and itself. */
  private blame(failed: Literal): Literal[] {
    const core = [failed];
    const needed = new Set([failed >> 1]);
    for (const variable of needed) {
      const reason = this.reasons[variable];
      if (this.levels[variable] === 0) continue;
      if (reason === NO_REASON) core.push(this.holds[yes(variable)] ? yes(variable) : no(variable));
      else
        for (let index = reason + 2; index <= reason + this.clauses[reason]; index++)
          needed.add(this.clauses[index] >> 1);
    }
    return core;
  }

  *solve(assumptions: readonly Literal[] = []): Task<boolean> {
    const { holds, decisions } = this;
    // What follows from the assumptions that the last query began with still stands.
    let kept = 0;
    while (kept < assumptions.length && assumptions[kept] === this.assumed[kept]) kept++;
    this.backtrack(kept);
    [this.assumed, this.core] = [assumptions, []];
    for (let conflicts = 0; !this.contradictory;) {
      const conflict = this.propagate();
      if (conflict !== NO_REASON) {
        if (decisions.length === 0) break;
        this.learn(conflict);
        if (++conflicts % CONFLICTS_BETWEEN_RESTARTS === 0) this.backtrack(assumptions.length);
        if (this.budget.due(4)) yield;
        continue;
      }
      const next =
        decisions.length < assumptions.length ? assumptions[decisions.length] : this.order.next(holds);
      if (next === undefined) return true;
      if (holds[next ^ 1]) {
        this.core = this.blame(next);
        return false;
      }
      decisions.push(this.trail.length);
      if (!holds[next]) this.assign(next, NO_REASON);
    }
    this.contradictory = true;
    return false;
  }
}
