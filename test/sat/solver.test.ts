import fc from "fast-check";
import { tuples } from "../../src/instance/evaluate.js";
import { allBelow } from "../../src/instance/instance.js";
import { finish } from "../../src/runtime/task.js";
import { Circuit } from "../../src/sat/circuit.js";
import { CircuitSolver } from "../../src/sat/circuitSolver.js";
import { SatSolver, yes } from "../../src/sat/solver.js";
import { budget } from "../support.js";

const VARIABLES = 9;
const literal = fc.nat(2 * VARIABLES - 1);
const clause = fc.array(literal, { minLength: 2, maxLength: 4 });
const rounds = fc.array(fc.tuple(fc.array(clause, { maxLength: 12 }), fc.array(literal, { maxLength: 4 })), {
  minLength: 6,
  maxLength: 10,
});
const ALL = [...tuples(VARIABLES, 2)];
const satisfies = (values, clauses) =>
  clauses.every((each) => each.some((literal) => values[literal >> 1] !== (literal & 1)));
const units = (literals) => literals.map((each) => [each]);

test("solutions and cores agree with brute force, as clauses and assumptions change", () =>
  fc.assert(
    fc.property(rounds, (given) => {
      const solver = new SatSolver(budget);
      for (let variable = 0; variable < VARIABLES; variable++) solver.variable();
      const clauses: number[][] = [];
      for (const [added, assumed] of given) {
        for (const each of added) solver.add(clauses[clauses.push(each) - 1]);
        for (const assumptions of [assumed, assumed.slice(0, -1), [...assumed.slice(0, 2), 5]])
          if (finish(solver.solve(assumptions))) {
            const values = ALL[0].map((_, variable) => Number(solver.isTrue(yes(variable))));
            expect(satisfies(values, [...clauses, ...units(assumptions)])).toBe(true);
          } else {
            expect(assumptions).toEqual(expect.arrayContaining(solver.core));
            const needed = [...units(solver.core), ...clauses];
            expect(ALL.some((values) => satisfies(values, needed))).toBe(false);
          }
      }
    }),
    { seed: 3, numRuns: 200, unbiased: true },
  ));

test.each([
  [7, 7, true],
  [8, 7, false],
])("%d pigeons fit %d holes: %s", (pigeons, holes, fit) => {
  const circuit = new Circuit(budget);
  const rows = allBelow(pigeons).map(() => allBelow(holes).map(() => circuit.variable("in")));
  const solver = new CircuitSolver(circuit).add(...rows.map((row) => circuit.some(row)));
  expect(
    finish(solver.solve(allBelow(holes).map((hole) => circuit.atMostOne(rows.map((row) => row[hole]))))),
  ).toBe(fit);
});
