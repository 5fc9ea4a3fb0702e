import { SizeProblem } from "../bounded/decide.js";
import { withZ3 } from "../bounded/z3.js";
import type { ProveResult } from "../explain/results.js";
import { replay } from "../instance/replay.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import { giveUp } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import { TUNING } from "../runtime/tuning.js";

/** Whether z3, without any hint, agrees with the prover's verdict. Nothing if that takes it too long. */
export async function agreesAlone(
  model: Model,
  property: Property,
  result: ProveResult,
  size: number,
  values: number | undefined,
  driver: Driver,
): Promise<boolean | undefined> {
  driver.begin(`size ${size}, z3 alone`, property.name);
  const decision = await withZ3(driver, (job) =>
    new SizeProblem(job, model, badFormula(property), size, {}, values).decide({
      rounds: TUNING.unhintedRounds,
    }),
  ).catch(giveUp);
  if (decision.verdict === "unknown") return undefined;
  driver.budget.allow(Infinity);
  if (decision.verdict === "violated") replay(model, property, decision.trace, driver.budget);
  const isViolatedHere = result.verdict === "violated" && result.size === size;
  if (decision.verdict !== "violated" || result.verdict !== "violated")
    return (decision.verdict === "violated") === isViolatedHere;
  const [steps, claimed] = [decision.trace.steps.length, result.trace.length - 1];
  return isViolatedHere && (steps === claimed || !(steps < claimed ? result.shortest : decision.shortest));
}
