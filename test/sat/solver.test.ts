import fc from "fast-check";
import { tuples } from "../../src/instance/evaluate.js";
import { finish } from "../../src/runtime/task.js";
import { SatSolver } from "../../src/sat/solver.js";
import { budget } from "../support.js";

test("the clause solver agrees with brute force", () => {
  const formulas = fc.array(fc.array(fc.nat(13), { minLength: 2, maxLength: 3 }), {
    minLength: 15,
    maxLength: 45,
  });
  fc.assert(
    fc.property(formulas, (clauses) => {
      const solver = new SatSolver(7, budget);
      const satisfies = (values) =>
        clauses.every((clause) => clause.some((literal) => values[literal >> 1] !== (literal & 1)));
      clauses.forEach((clause, index) => {
        solver.add(clause);
        if (index === 10) finish(solver.solve());
      });
      const model = finish(solver.solve());
      expect(model ? satisfies(model) : false).toBe([...tuples(7, 2)].some(satisfies));
    }),
    { seed: 3, numRuns: 200 },
  );
});
