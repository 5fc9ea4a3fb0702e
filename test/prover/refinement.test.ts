import { manyTypes } from "../../scripts/families.js";
import { Goal } from "../../src/prover/goal.js";
import { InvariantStore } from "../../src/prover/invariantStore.js";
import { refine } from "../../src/prover/refinement.js";
import { finish } from "../../src/runtime/task.js";
import { prove } from "../../src/verify/prove.js";
import { LAMPS, source, systemOf, textOf, verdictsOf } from "../support.js";

test.each([
  ["siphons", `${LAMPS}property p: never exists i: Lamp[i] is broken`],
  ["flows", textOf("tree-token").replace(/property (dead|inner).*/g, "")],
  ["windows", textOf("mesi").replace(/property dead.*/, "")],
  ["windows", textOf("dijkstra-scholten-tree").replace(/property dead.*/, "")],
  ["regular", textOf("tree-arbiter").replace(/property dead.*/, "")],
  ["regular", textOf("preemptive-tasks").replace(/property dead.*/, "")],
])("%s alone can prove: %#", async (kind, text) => {
  expect((await prove(source(text), { using: [kind as any] })).results).toMatchObject([
    { verdict: "proved", using: [kind] },
  ]);
});

test("components that the property ignores do not slow the proof", async () =>
  expect(await verdictsOf(manyTypes(40))).toEqual(["proved"]));

test("an invariant from another engine that leaves the witness standing is no disagreement", () => {
  const system = systemOf(textOf("semaphore"));
  const idle = { kind: "windows", views: [] } as const;
  const weak = new InvariantStore(system, []);
  weak.ruleOut = function* () {
    yield weak.add(idle);
    return false;
  };
  expect(finish(refine(new Goal(weak, system.model.properties[0])))).toBeUndefined();
});
