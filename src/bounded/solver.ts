import type { Z3_ast, Z3_model, Z3_solver, Z3Core } from "z3-solver";
import { OutOfBudget } from "../runtime/budget.js";
import type { Bit } from "../sat/circuit.js";
import type { Job, Sum } from "./z3.js";

/** In z3's own units of work. A query this small runs on the calling thread, which is ten times quicker to reach. */
const QUICK_EFFORT = 300_000;

export type Answer =
  /** `value` is good until the solver's next check. */
  | { readonly kind: "sat"; readonly value: (bit: Bit) => boolean }
  /** `core` gives the assumptions that were needed. */
  | { readonly kind: "unsat"; readonly core: () => Bit[] }
  /** The given effort was not enough. */
  | { readonly kind: "unknown" };

/** An incremental solver within a job. */
export class Solver {
  private readonly assertions: Z3_ast[] = [];
  private solver: Z3_solver | undefined;
  private model: Z3_model | undefined;
  private effort: number | undefined;
  private isSlow = false;

  constructor(
    private readonly job: Job,
    private readonly theory: "boolean" | "integers" = "boolean",
  ) {}

  private assert(term: Z3_ast): void {
    this.assertions.push(this.job.checked(term));
    if (this.solver) this.job.checked(this.job.z3.solver_assert(this.job.context, this.solver, term));
  }

  add(...bits: Bit[]): this {
    for (const bit of bits) this.assert(this.job.term(bit));
    return this;
  }

  /** Where `when` holds, the sums are so related. */
  relate(when: Bit, left: Sum, relation: "eq" | "le", right: Sum): void {
    const { job } = this;
    this.assert(
      job.z3.mk_implies(
        job.context,
        job.term(when),
        job.z3[`mk_${relation}`](job.context, job.sum(left), job.sum(right)),
      ),
    );
  }

  private ready(effort: number): Z3_solver {
    const { z3, context } = this.job;
    const symbol = (name: string): ReturnType<Z3Core["mk_string_symbol"]> =>
      z3.mk_string_symbol(context, name);
    let { solver } = this;
    if (!solver) {
      solver = this.solver =
        this.theory === "boolean"
          ? z3.mk_solver_for_logic(context, symbol("QF_FD"))
          : z3.mk_simple_solver(context);
      z3.solver_inc_ref(context, solver);
      for (const term of this.assertions) this.job.checked(z3.solver_assert(context, solver, term));
    }
    if (this.effort !== effort) {
      const params = z3.mk_params(context);
      z3.params_inc_ref(context, params);
      z3.params_set_uint(context, params, symbol("rlimit"), effort < 2 ** 31 ? effort : 0);
      this.job.checked(z3.solver_set_params(context, solver, params));
      z3.params_dec_ref(context, params);
      this.effort = effort;
    }
    return solver;
  }

  private checkHere(assumptions: Z3_ast[]): number {
    const { context } = this.job;
    const { native } = this.job.module;
    const solver = this.ready(QUICK_EFFORT);
    const address = native._malloc(4 * assumptions.length + 4);
    try {
      native.HEAPU32.set(assumptions as unknown as number[], address / 4);
      return native._Z3_solver_check_assumptions(context, solver, assumptions.length, address);
    } finally {
      native._free(address);
    }
  }

  private checkOnThread(assumptions: Z3_ast[], effort: number): Promise<number> {
    const { z3, context, limits, module } = this.job;
    const call = module.watch(z3.solver_check_assumptions(context, this.ready(effort), assumptions));
    // An interrupt that comes before the search has begun is lost, so it is repeated.
    return limits.supervise(call, () => z3.interrupt(context));
  }

  /** Assumptions are variables or their negations. Without a limit on effort, the answer is never `unknown`. */
  async check(assumptions: readonly Bit[] = [], effort = Infinity): Promise<Answer> {
    const { job } = this;
    const { z3, context } = job;
    await job.limits.pause();
    if (job.module.isDead) throw new OutOfBudget("memory");
    const terms = assumptions.map((bit) => job.term(bit));
    let status = this.isSlow ? 0 : this.checkHere(terms);
    if (status === 0 && (this.isSlow || effort > QUICK_EFFORT)) {
      if (!this.isSlow) this.release();
      this.isSlow = true;
      status = await this.checkOnThread(terms, effort);
    }
    const solver = this.solver as Z3_solver;
    if (status === 0) {
      const reason = z3.solver_get_reason_unknown(context, solver);
      if (effort === Infinity || /memory/i.test(reason)) {
        job.module.discard();
        throw new OutOfBudget("memory");
      }
      this.release();
      return { kind: "unknown" };
    }
    job.checked(status);
    if (status > 0) return { kind: "sat", value: this.readModel(solver) };
    const core = (): Bit[] => {
      const vector = z3.solver_get_unsat_core(context, solver);
      const needed = new Set(
        Array.from({ length: z3.ast_vector_size(context, vector) }, (_, index) =>
          z3.ast_vector_get(context, vector, index),
        ),
      );
      return assumptions.filter((_, index) => needed.has(terms[index]));
    };
    return { kind: "unsat", core };
  }

  private readModel(solver: Z3_solver): (bit: Bit) => boolean {
    const { job } = this;
    const { z3, context } = job;
    if (this.model) z3.model_dec_ref(context, this.model);
    this.model = undefined;
    return job.circuit.evaluator((gate) => {
      if (!this.model)
        z3.model_inc_ref(context, (this.model = job.checked(z3.solver_get_model(context, solver))));
      const term = job.terms[gate] as Z3_ast | undefined;
      const value =
        term &&
        z3.model_get_const_interp(context, this.model, z3.get_app_decl(context, z3.to_app(context, term)));
      return !!value && Number(z3.get_bool_value(context, value)) === 1;
    });
  }

  /** Frees the solver's memory. One that was cut short is always rebuilt, never trusted with another query. */
  release(): void {
    const { z3, context } = this.job;
    if (this.model) z3.model_dec_ref(context, this.model);
    if (this.solver) z3.solver_dec_ref(context, this.solver);
    this.model = this.solver = this.effort = undefined;
  }
}
