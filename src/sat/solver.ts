// A small clause-learning SAT solver (Marques-Silva and Sakallah 1996), for the flows of one instance. The
// prover may not use z3: it must stay independent of that engine, and start much sooner than it does.
// Exponential at worst.
import type { Budget, Task } from "../runtime/budget.js";

export type Literal = number;
export const yes = (variable: number): Literal => 2 * variable;
export const no = (variable: number): Literal => 2 * variable + 1;

export class SatSolver {
  /** For each literal, whether it is true now. */
  private readonly holds: Uint8Array;
  private readonly watchers: Literal[][][];
  private readonly reasons: (Literal[] | undefined)[] = [];
  private readonly levels: Int32Array;
  private readonly activity: Float64Array;
  private readonly trail: Literal[] = [];
  /** Where each decision stands in the trail. */
  private readonly decisions: number[] = [];
  private propagated = 0;
  private bump = 1;
  private contradictory = false;

  constructor(
    private readonly variables: number,
    private readonly budget: Budget,
  ) {
    this.holds = new Uint8Array(2 * variables);
    this.watchers = Array.from({ length: 2 * variables }, () => []);
    this.levels = new Int32Array(variables);
    this.activity = new Float64Array(variables);
  }

  add(literals: readonly Literal[]): void {
    this.backtrack(0);
    this.budget.spend(1 + (literals.length >> 2));
    const distinct = new Set(literals);
    if (literals.some((literal) => this.holds[literal] || distinct.has(literal ^ 1))) return;
    const clause = [...distinct].filter((literal) => !this.holds[literal ^ 1]);
    if (clause.length === 0) this.contradictory = true;
    else if (clause.length === 1) this.assign(clause[0]);
    else this.watch(clause);
  }

  private watch(clause: Literal[]): void {
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  private assign(literal: Literal, reason?: Literal[]): void {
    this.holds[literal] = 1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backtrack(level: number): void {
    if (level >= this.decisions.length) return;
    for (const literal of this.trail.splice(this.decisions[level])) this.holds[literal] = 0;
    this.decisions.length = level;
    this.propagated = this.trail.length;
  }

  /** Returns a clause that has become false, if there is one. */
  private propagate(): Literal[] | undefined {
    const { holds } = this;
    while (this.propagated < this.trail.length) {
      const falsified = this.trail[this.propagated++] ^ 1;
      const clauses = this.watchers[falsified];
      this.budget.spend(1 + (clauses.length >> 2));
      for (let index = clauses.length - 1; index >= 0; index--) {
        const clause = clauses[index];
        if (clause[0] === falsified) {
          clause[0] = clause[1];
          clause[1] = falsified;
        }
        if (holds[clause[0]]) continue;
        let other = 2;
        while (other < clause.length && holds[clause[other] ^ 1]) other++;
        if (other < clause.length) {
          clause[1] = clause[other];
          clause[other] = falsified;
          this.watchers[clause[1]].push(clause);
          clauses[index] = clauses[clauses.length - 1];
          clauses.pop();
        } else if (holds[clause[0] ^ 1]) return clause;
        else this.assign(clause[0], clause);
      }
    }
    return undefined;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it applies. */
  private learn(conflict: readonly Literal[]): void {
    const seen = new Set<number>();
    const earlier: Literal[] = [];
    let open = 0;
    let index = this.trail.length;
    for (let clause = conflict; ; clause = this.reasons[this.trail[index] >> 1] ?? []) {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (seen.has(variable) || this.levels[variable] === 0) continue;
        seen.add(variable);
        this.activity[variable] += this.bump;
        if (this.levels[variable] === this.decisions.length) open++;
        else earlier.push(literal);
      }
      do index--;
      while (!seen.has(this.trail[index] >> 1));
      if (--open === 0) break;
    }
    if ((this.bump *= 1.05) > 1e100) {
      this.activity.forEach((value, variable) => (this.activity[variable] = value / this.bump));
      this.bump = 1;
    }
    const learnt = [
      this.trail[index] ^ 1,
      ...earlier.sort((a, b) => this.levels[b >> 1] - this.levels[a >> 1]),
    ];
    this.backtrack(learnt.length > 1 ? this.levels[learnt[1] >> 1] : 0);
    if (learnt.length > 1) this.watch(learnt);
    this.assign(learnt[0], learnt);
  }

  /** A model in which a variable is true only where the clauses force it, given the false ones. */
  *solve(): Task<Uint8Array | undefined> {
    const { holds, activity } = this;
    while (!this.contradictory) {
      const conflict = this.propagate();
      if (conflict && this.decisions.length === 0) this.contradictory = true;
      else if (conflict) this.learn(conflict);
      else {
        let best = -1;
        for (let variable = 0; variable < this.variables; variable++)
          if (
            !holds[2 * variable] &&
            !holds[2 * variable + 1] &&
            (best < 0 || activity[variable] > activity[best])
          )
            best = variable;
        if (best < 0) return Uint8Array.from(activity, (_, variable) => holds[yes(variable)]);
        this.decisions.push(this.trail.length);
        this.assign(no(best));
      }
      if (this.budget.due(1 + (this.variables >> 5))) yield;
    }
    return undefined;
  }
}
