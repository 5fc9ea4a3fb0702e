import { Net } from "../../src/bounded/net.js";
import { Solver } from "../../src/bounded/solver.js";
import { SymbolicLayout } from "../../src/bounded/symbolicLayout.js";
import { withZ3 } from "../../src/bounded/z3.js";
import { Driver } from "../../src/runtime/driver.js";
import { neg } from "../../src/sat/circuit.js";
import { LAMPS, modelOf } from "../support.js";

test.each([
  ["single", "unsat"],
  ["optional", "sat"],
] as const)("a %s step without any firing is %s", async (mode, expected) => {
  const { kind } = await withZ3(new Driver("m.ptm", {}), (job) => {
    const net = new Net(new SymbolicLayout(job.circuit, modelOf(LAMPS), 3));
    const { holds, fires } = net.step(net.initial, net.freshMarking("after"), mode);
    return new Solver(job).add(net.isStart, holds, ...fires.map(neg)).check();
  });
  expect(kind).toBe(expected);
});
