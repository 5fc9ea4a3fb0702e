import type { Trace } from "../instance/replay.js";
import type { Invariant } from "../logic/invariant.js";
import type { Task } from "../runtime/budget.js";
import type { Goal } from "./goal.js";

/** What a search claims. None of it is trusted. */
export type Conclusion =
  | { readonly kind: "proof"; readonly invariants: readonly Invariant[] }
  | { readonly kind: "run"; readonly trace: Trace; readonly shortest: boolean }
  /** A size at which a bad configuration is reachable. Another engine must produce the run. */
  | { readonly kind: "reachable"; readonly size: number };

/** One search of the portfolio. */
export interface Engine {
  /** The portfolio goes on while an engine that looks for proofs is left. */
  readonly finds: "proofs" | "violations";
  supports(goal: Goal): boolean;
  /** It ends with nothing when it has no more to try. It may be cut off and run again. */
  run(goal: Goal): Task<Conclusion | undefined>;
}
