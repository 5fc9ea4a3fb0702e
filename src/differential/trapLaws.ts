// Three ways to the verdict of traps alone: the fast path, the paper's construction, and MONA.
import { trapCondition } from "../export/mona.js";
import { holdsIn } from "../instance/step.js";
import { System } from "../logic/system.js";
import { badFormula } from "../model/miniscope.js";
import type { Property } from "../model/model.js";
import { Goal } from "../prover/goal.js";
import { InvariantStore } from "../prover/invariantStore.js";
import { refine } from "../prover/refinement.js";
import { paperWitness } from "../prover/structural/paper.js";
import { type Witness, witnessOf } from "../prover/witness.js";
import { marksEveryTrap } from "./plainMeaning.js";
import { differs, type Solver } from "./secondOpinions.js";
import type { Trial } from "./trial.js";

/** Whether traps prove the property, once the fast path, the paper's construction and MONA agree on that. */
export async function trapLaws(
  trial: Trial,
  system: System,
  property: Property,
  mona?: Solver,
): Promise<boolean | undefined> {
  let proved: boolean | undefined;
  let witness: Witness | undefined;
  await trial.law("a trap witness is bad and marks every trap", () => {
    const goal = new Goal(new InvariantStore(system, ["traps"]), property);
    proved = trial.cheaply(refine(goal), 400_000) !== undefined;
    witness = proved ? undefined : goal.witness && witnessOf(system, goal.witness);
    return (
      witness &&
      !(
        trial.cheaply(marksEveryTrap(witness)) &&
        holdsIn(badFormula(property), witness.instance, witness.configuration)
      ) &&
      `not so for ${property.name}`
    );
  });
  if (proved === undefined) return undefined;
  await trial.law("the fast path and the paper agree", () => {
    const size = trial.cheaply(
      paperWitness(system, trial.cheaply(system.satisfying(badFormula(property)))),
    )?.length;
    return (
      size !== witness?.instance.shape.size &&
      `the witnesses for ${property.name} have the sizes ${witness?.instance.shape.size} and ${size}`
    );
  });
  // MONA builds the whole trap automaton, so it is asked only where the paper's construction was cheap.
  if (mona && trial.passed.has("the fast path and the paper agree"))
    await trial.law("MONA agrees", async () =>
      differs(
        await mona(trapCondition(trial.model, [property], trial.budget)),
        proved === true,
        property.name,
      ),
    );
  return proved;
}
