import type { Configurations } from "../bounded/tracks.js";
import { admittedBy } from "../checker/admitted.js";
import type { AnyInvariant } from "../logic/invariant.js";
import type { System } from "../logic/system.js";
import type { Task } from "../runtime/budget.js";

/** The configurations that an invariant admits, in a form that can be booleanized. */
export function* meaningOf(system: System, invariant: AnyInvariant): Task<Configurations> {
  return invariant.kind === "clauses" ? invariant : yield* admittedBy(system, invariant);
}
