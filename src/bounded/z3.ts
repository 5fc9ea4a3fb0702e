// The one adapter to z3. Terms are built through the low-level API: text handed to this package can be
// corrupted before its solver thread reads it, and its high-level API leaks.
import type { Z3_ast, Z3_context, Z3_model, Z3_solver, Z3Core } from "z3-solver";
import { type Budget, OutOfBudget } from "../automata/budget.js";
import { type Bit, Circuit, gateOf, NO } from "./circuit.js";

/** What the package exports from its WebAssembly module beyond the typed API. */
interface Native {
  readonly HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  _Z3_solver_check_assumptions(
    context: Z3_context,
    solver: Z3_solver,
    count: number,
    address: number,
  ): number;
}

/** Past this the answer is `unknown`; running into the module's fixed 2 GiB would kill the process. */
const MAX_MEGABYTES = 700;
/** In z3's own units of work. A query this small runs on the calling thread, which is ten times quicker to reach. */
const QUICK_EFFORT = 300_000;
const POLL_MILLISECONDS = 25;

let loading: Promise<{ Z3: Z3Core; em: Native }> | undefined;
/** The package allows one check at a time, so jobs queue. */
let lastJob: Promise<unknown> = Promise.resolve();

async function load(): Promise<{ Z3: Z3Core; em: Native }> {
  const { Z3, em } = await (await import("z3-solver")).init();
  Z3.global_param_set("memory_max_size", String(MAX_MEGABYTES));
  return { Z3, em: em as Native };
}

export interface Limits {
  readonly budget: Budget;
  /** Called between queries and during long ones. It throws to end the job. */
  readonly pause: () => Promise<void>;
}

/** One z3 context, with the circuit whose formulas it can solve. */
export class Job {
  readonly circuit: Circuit;
  readonly terms: Z3_ast[] = [];
  private fresh = 0;

  constructor(
    readonly z3: Z3Core,
    readonly native: Native,
    readonly context: Z3_context,
    readonly limits: Limits,
  ) {
    this.circuit = new Circuit(limits.budget);
    this.terms[gateOf(NO)] = z3.mk_false(context);
  }

  /** An error is a fault, never a verdict. */
  checked<T>(result: T): T {
    const code = this.z3.get_error_code(this.context);
    if (Number(code) === 0) return result;
    const message = this.z3.get_error_msg(this.context, code);
    throw /memory/i.test(message) ? new OutOfBudget("memory") : new Error(`z3 failed: ${message}`);
  }

  private constant(sort: "bool" | "int"): Z3_ast {
    const { z3, context } = this;
    return this.checked(
      z3.mk_const(context, z3.mk_int_symbol(context, this.fresh++), z3[`mk_${sort}_sort`](context)),
    );
  }

  term(bit: Bit): Z3_ast {
    const { z3, context, terms, circuit } = this;
    const signed = (input: Bit): Z3_ast =>
      input & 1 ? this.checked(z3.mk_not(context, terms[gateOf(input)])) : terms[gateOf(input)];
    circuit.bottomUp(
      bit,
      (gate) => terms[gate] !== undefined,
      (gate) => {
        const inputs = circuit.gates[gate];
        circuit.budget.spend(8);
        terms[gate] =
          typeof inputs === "string" ? this.constant("bool") : this.conjunction(inputs.map(signed));
      },
    );
    return signed(bit);
  }

  /** The package passes lists on a small stack, so long ones go in pieces. */
  private inPieces(terms: Z3_ast[], join: (terms: Z3_ast[]) => Z3_ast): Z3_ast {
    if (terms.length <= 2000) return this.checked(join(terms));
    return this.checked(
      join(
        [terms.slice(0, terms.length >> 1), terms.slice(terms.length >> 1)].map((half) =>
          this.inPieces(half, join),
        ),
      ),
    );
  }

  private conjunction(terms: Z3_ast[]): Z3_ast {
    return this.inPieces(terms, (piece) => this.z3.mk_and(this.context, piece));
  }

  counter(): Counter {
    return { term: this.constant("int") };
  }

  /** A formula counts as 1 where it holds. */
  sum({ counters = [], bits = [], plus = 0 }: Sum): Z3_ast {
    const { z3, context } = this;
    const number = (value: number): Z3_ast => z3.mk_int(context, value, z3.mk_int_sort(context));
    const ones = bits.map((bit) => z3.mk_ite(context, this.term(bit), number(1), number(0)));
    this.circuit.budget.spend(8);
    return this.inPieces([number(plus), ...counters.map(({ term }) => term), ...ones], (piece) =>
      z3.mk_add(context, piece),
    );
  }
}

/** An unknown integer. */
export interface Counter {
  readonly term: Z3_ast;
}

export interface Sum {
  readonly counters?: readonly Counter[];
  readonly bits?: readonly Bit[];
  readonly plus?: number;
}

export type Answer =
  /** `value` is good until the solver's next check. */
  | { readonly kind: "sat"; readonly value: (bit: Bit) => boolean }
  /** `core` gives the assumptions that were needed. */
  | { readonly kind: "unsat"; readonly core: () => Bit[] }
  /** The given effort was not enough. */
  | { readonly kind: "unknown" };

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
    const { native, context } = this.job;
    const solver = this.ready(QUICK_EFFORT);
    const address = native._malloc(4 * assumptions.length + 4);
    try {
      native.HEAPU32.set(assumptions as unknown as number[], address / 4);
      return native._Z3_solver_check_assumptions(context, solver, assumptions.length, address);
    } finally {
      native._free(address);
    }
  }

  private async checkOnThread(assumptions: Z3_ast[], effort: number): Promise<number> {
    const { z3, context, limits } = this.job;
    let stop: { error: unknown } | undefined;
    // An interrupt that comes before the search has begun is lost, so it is repeated.
    const poll = setInterval(() => {
      if (stop) z3.interrupt(context);
      else limits.pause().catch((error: unknown) => (stop = { error }));
    }, POLL_MILLISECONDS);
    const status = await z3
      .solver_check_assumptions(context, this.ready(effort), assumptions)
      .finally(() => clearInterval(poll));
    if (stop) throw stop.error;
    return status;
  }

  /** Assumptions are variables or their negations. Without a limit on effort, the answer is never `unknown`. */
  async check(assumptions: readonly Bit[] = [], effort = Infinity): Promise<Answer> {
    const { job } = this;
    const { z3, context } = job;
    await job.limits.pause();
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
      this.release();
      if (effort === Infinity || /memory/i.test(reason)) throw new OutOfBudget("memory");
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

/** Runs `work` in a context of its own, loading z3 on first use. */
export function withZ3<T>(limits: Limits, work: (job: Job) => Promise<T>): Promise<T> {
  const run = async (): Promise<T> => {
    const { Z3, em } = await (loading ??= load());
    const config = Z3.mk_config();
    const context = Z3.mk_context(config);
    Z3.del_config(config);
    try {
      return await work(new Job(Z3, em, context, limits));
    } finally {
      Z3.del_context(context);
    }
  };
  const result = lastJob.then(run);
  lastJob = result.catch(() => undefined);
  return result;
}
