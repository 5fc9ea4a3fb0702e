import { readFileSync } from "node:fs";
import { shapesOf } from "../../../src/instance/shape.js";
import { configurationWidths } from "../../../src/logic/tracks.js";
import { countLabellings, trapInvariantOn } from "../../../src/prover/structural/paperAtSize.js";
import { Driver } from "../../../src/runtime/driver.js";
import { finish } from "../../../src/runtime/task.js";
import { Crosschecker } from "../../../src/verify/crosschecker.js";
import { modelOf, systemOf, textOf } from "../../support.js";

const expected = JSON.parse(readFileSync("models/expected.json", "utf8"));

test.each(["burns", "mesi", "philosophers-alternating", "preemptive-tasks", "tree-token"])(
  "%s has the reference's count",
  (name) => {
    const system = systemOf(textOf(name));
    const counts = [...shapesOf(system.model.topology, 3)].map(({ skeleton }) =>
      countLabellings(finish(trapInvariantOn(system, skeleton)), 3, configurationWidths(system.model)),
    );
    expect(Number(counts.reduce((a, b) => a + b))).toBe(expected[`${name}.ptm`].trapInvariant[3]);
  },
);

test("Theorem 2 is checked at one size where the automaton for all sizes is too large", async () => {
  const traps = function* (system) {
    for (;;) yield system.budget.spend(1_000_000);
  };
  const report = await new Crosschecker(
    modelOf(textOf("tree-token")),
    { invariants: [], proofs: [], traps } as any,
    new Driver("m", {}),
  ).at(3);
  expect(report).toMatchObject({
    construction: "fixed-size",
    skipped: [],
    trapInvariant: expected["tree-token.ptm"].trapInvariant[3],
  });
  expect(report.checks.filter(({ name, ok }) => ok && name.startsWith("Theorem 2"))).toHaveLength(2);
});
