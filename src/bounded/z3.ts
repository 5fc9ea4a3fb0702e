// The adapter to z3, together with solver.ts. Terms are built through the low-level API: text handed to this package can be
// corrupted before its solver thread reads it, and its high-level API leaks.
import type { Z3_ast, Z3_context, Z3Core } from "z3-solver";
import { type Budget, OutOfBudget, type Task } from "../runtime/budget.js";
import { type Bit, Circuit, gateOf, NO } from "../sat/circuit.js";
import { Z3Module } from "./loadZ3.js";

/** Past this the answer is `unknown`; running into the module's fixed 2 GiB would kill the process. */
const MAX_MEGABYTES = 700;

let loaded: Z3Module | undefined;
/** The package allows one check at a time, so jobs queue. */
let lastJob: Promise<unknown> = Promise.resolve();

export interface Limits {
  readonly budget: Budget;
  /** Called between queries. It throws to end the job. */
  pause(): Promise<void>;
  waitFor(others: Promise<unknown>): Promise<void>;
  run<T>(task: Task<T>): Promise<T>;
  supervise<T>(work: Promise<T>, stop: () => void): Promise<T>;
}

/** One z3 context, with the circuit whose formulas it can solve. */
export class Job {
  readonly circuit: Circuit;
  readonly terms: Z3_ast[] = [];
  private fresh = 0;

  readonly z3: Z3Core;

  constructor(
    readonly module: Z3Module,
    readonly context: Z3_context,
    readonly limits: Limits,
  ) {
    this.z3 = module.z3;
    this.circuit = new Circuit(limits.budget);
    this.terms[gateOf(NO)] = this.z3.mk_false(context);
  }

  /** An error is a fault, never a verdict. */
  checked<T>(result: T): T {
    const code = this.z3.get_error_code(this.context);
    if (Number(code) === 0) return result;
    const message = this.z3.get_error_msg(this.context, code);
    if (!/memory/i.test(message)) throw new Error(`z3 failed: ${message}`);
    this.module.discard();
    throw new OutOfBudget("memory");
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

async function inContext<T>(limits: Limits, work: (job: Job) => Promise<T>, megabytes: number): Promise<T> {
  if (!loaded || loaded.isDead) loaded = await Z3Module.load();
  const module = loaded;
  const { z3 } = module;
  await limits.pause();
  const config = z3.mk_config();
  const context = z3.mk_context(config);
  z3.del_config(config);
  z3.global_param_set("memory_max_size", String(megabytes));
  const isFull = (): boolean =>
    module.isDead || Number(z3.get_estimated_alloc_size()) > 0.9 * megabytes * 2 ** 20;
  try {
    return await work(new Job(module, context, limits));
  } catch (error) {
    // Most calls report a lack of memory by an error code, but some throw, abort or return no term.
    if (!isFull() || (error instanceof OutOfBudget && error.reason === "timeout")) throw error;
    throw new OutOfBudget("memory", `the limit for z3 is ${megabytes} MB`);
  } finally {
    // Even freeing takes memory, and what a starved job leaks would count against the next.
    if (isFull()) module.discard();
    else {
      z3.global_param_set("memory_max_size", "0");
      z3.del_context(context);
    }
  }
}

/** Runs `work` in a context of its own, loading z3 on first use. */
export async function withZ3<T>(
  limits: Limits,
  work: (job: Job) => Promise<T>,
  megabytes = MAX_MEGABYTES,
): Promise<T> {
  const turn = lastJob;
  const result = limits.waitFor(turn).then(() => inContext(limits, work, megabytes));
  lastJob = Promise.allSettled([turn, result]).then(() => undefined);
  return result;
}
