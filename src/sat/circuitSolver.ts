// The SAT solver on the formulas of a circuit, by Tseitin's encoding (1968): linear in the gates that are used.
import type { Task } from "../runtime/budget.js";
import { type Bit, type Circuit, gateOf, neg, NO, YES } from "./circuit.js";
import { type Literal, SatSolver, yes } from "./solver.js";

export class CircuitSolver {
  private readonly solver: SatSolver;
  /** By gate. */
  private readonly variables: number[] = [];
  private assumptions: readonly Bit[] = [];

  constructor(private readonly circuit: Circuit) {
    this.solver = new SatSolver(circuit.budget);
    this.variables[gateOf(NO)] = this.solver.variable();
    this.solver.add([this.known(YES)]);
  }

  private known(bit: Bit): Literal {
    return 2 * this.variables[gateOf(bit)] + (bit & 1);
  }

  private literal(bit: Bit): Literal {
    const { circuit, solver, variables } = this;
    if (variables[gateOf(bit)] === undefined)
      circuit.bottomUp(
        bit,
        (gate) => variables[gate] !== undefined,
        (gate) => {
          const inputs = circuit.gates[gate];
          const output = yes((variables[gate] = solver.variable()));
          if (typeof inputs === "string") return;
          for (const input of inputs) solver.add([output ^ 1, this.known(input)]);
          solver.add([output, ...inputs.map((input) => this.known(neg(input)))]);
        },
      );
    return this.known(bit);
  }

  /** One of the formulas holds. */
  addClause(bits: readonly Bit[]): void {
    this.solver.add(bits.map((bit) => this.literal(bit)));
  }

  add(...bits: Bit[]): this {
    for (let bit = bits.pop(); bit !== undefined; bit = bits.pop()) {
      const inputs = this.circuit.gates[gateOf(bit)];
      if (typeof inputs === "string") this.addClause([bit]);
      else if (bit & 1) this.addClause(inputs.map(neg));
      else for (const input of inputs) bits.push(input);
    }
    return this;
  }

  solve(assumptions: readonly Bit[] = []): Task<boolean> {
    this.assumptions = assumptions;
    return this.solver.solve(assumptions.map((bit) => this.literal(bit)));
  }

  /** The truth of any formula in the last solution. It is good until the solver is used again. */
  solution(): (bit: Bit) => boolean {
    const { variables, solver } = this;
    const unseen = this.circuit.evaluator(
      (gate) => variables[gate] !== undefined && solver.isTrue(yes(variables[gate])),
    );
    return (bit) => (variables[gateOf(bit)] === undefined ? unseen(bit) : solver.isTrue(this.known(bit)));
  }

  /** The assumptions that the last query needed to be unsatisfiable. */
  core(): Bit[] {
    const needed = new Set(this.solver.core);
    return this.assumptions.filter((bit) => needed.has(this.known(bit)));
  }
}
