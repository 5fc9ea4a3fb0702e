import { Solver } from "../../src/bounded/solver.js";
import { SymbolicLayout } from "../../src/bounded/symbolicLayout.js";
import { withZ3 } from "../../src/bounded/z3.js";
import { shapesOf } from "../../src/instance/shape.js";
import { Driver } from "../../src/runtime/driver.js";
import { neg } from "../../src/sat/circuit.js";
import { modelOf } from "../support.js";

test("the solver's shapes are exactly the binary trees", async () => {
  const found = await withZ3(new Driver("m.ptm", {}), async (job) => {
    const layouts = new SymbolicLayout(job.circuit, modelOf("topology tree"), 5);
    const solver = new Solver(job).add(layouts.isInstance);
    const shapes: string[] = [];
    for (let answer = await solver.check(); answer.kind === "sat"; answer = await solver.check()) {
      const { value } = answer;
      shapes.push(layouts.decode(value).layout.shape.names.join());
      solver.add(job.circuit.some(layouts.parameters.map((bit) => (value(bit) ? neg(bit) : bit))));
    }
    return shapes;
  });
  expect(found.sort()).toEqual([...shapesOf("tree", 5)].map(({ names }) => names.join()).sort());
});
