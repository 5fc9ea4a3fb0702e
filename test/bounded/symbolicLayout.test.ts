import { Solver } from "../../src/bounded/solver.js";
import { SymbolicLayout } from "../../src/bounded/symbolicLayout.js";
import { withZ3 } from "../../src/bounded/z3.js";
import { shapesOf } from "../../src/instance/shape.js";
import { Driver } from "../../src/runtime/driver.js";
import { neg } from "../../src/sat/circuit.js";
import { check } from "../../src/verify/check.js";
import { modelOf, source } from "../support.js";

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

test.each([
  ["forall i: i != root -> parent(i) < i", "holds"],
  ["forall i, j: j == left(i) -> parent(j) == i", "holds"],
  ["forall i, j: j == parent(i) -> left(j) == i", "violated"],
  ["forall i: i == root or not (exists j: j == parent(i))", "violated"],
])("on the solver's trees, %s is %s", async (formula, verdict) => {
  const { results } = await check(source(`topology tree var a: bool property p: always ${formula}`), {
    size: 3,
    hints: false,
  });
  expect(results).toMatchObject([{ verdict }]);
});
