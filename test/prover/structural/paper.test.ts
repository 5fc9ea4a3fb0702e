import { readFileSync } from "node:fs";
import { countReachable } from "../../../src/instance/enumerate.js";
import { badFormula } from "../../../src/model/miniscope.js";
import { Goal } from "../../../src/prover/goal.js";
import { InvariantStore } from "../../../src/prover/invariantStore.js";
import { refine } from "../../../src/prover/refinement.js";
import { paperWitness } from "../../../src/prover/structural/paper.js";
import { finish } from "../../../src/runtime/task.js";
import { budget, modelOf, systemOf, textOf } from "../../support.js";

const REFERENCE: [string, any][] = Object.entries(JSON.parse(readFileSync("models/expected.json", "utf8")));

describe.each(REFERENCE)("%s", (name, { reachable, properties }) => {
  const text = textOf(name.replace(".ptm", ""));

  test("enumeration gives the reference's counts", () => {
    const counts = Object.keys(reachable).map((size) => [
      size,
      finish(countReachable(modelOf(text), Number(size), budget)),
    ]);
    expect(Object.fromEntries(counts)).toEqual(reachable);
  });

  // The whole trap automaton of these is too slow for a quick test; scripts/expected.js covers their verdicts.
  if (["german.ptm", "cryptographers.ptm"].includes(name)) return;
  test("the fast path and the paper's construction give the reference's trap verdicts, and witnesses of one size", () => {
    const system = systemOf(text);
    for (const property of system.model.properties) {
      const bad = finish(system.satisfying(badFormula(property)));
      const attempt = new Goal(new InvariantStore(system, ["traps"]), property);
      const isProved = finish(refine(attempt)) !== undefined;
      expect(isProved).toBe(properties[property.name].traps);
      expect(finish(paperWitness(system, bad))?.length).toBe(isProved ? undefined : attempt.witness!.length);
    }
  });
});
