import type { Configurations } from "../bounded/tracks.js";
import { admittedBy } from "../checker/admitted.js";
import type { Invariant } from "../logic/invariant.js";
import type { System } from "../logic/system.js";
import type { Task } from "../runtime/budget.js";

/** The configurations that an invariant admits, in a form that can be booleanized. */
export function* meaningOf(system: System, invariant: Invariant): Task<Configurations> {
  return yield* admittedBy(system, invariant);
}
