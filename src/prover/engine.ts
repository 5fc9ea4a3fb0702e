import type { Trace } from "../instance/replay.js";
import type { Clauses, Invariant } from "../logic/invariant.js";
import type { Task } from "../runtime/budget.js";
import type { Goal } from "./goal.js";
import type { InvariantStore } from "./invariantStore.js";

/** What a search claims. None of it is trusted. */
export type Conclusion =
  /** `store` is where the invariants came from, if not from the goal's own. */
  | { readonly kind: "proof"; readonly invariants: readonly Invariant[]; readonly store?: InvariantStore }
  | { readonly kind: "clauses"; readonly clauses: Clauses }
  | { readonly kind: "run"; readonly trace: Trace; readonly shortest: boolean }
  /** A run met by chance. A smaller instance may have one, and this instance a shorter one. */
  | { readonly kind: "walk"; readonly trace: Trace }
  /** A size at which a bad configuration is reachable. Another engine must produce the run. */
  | { readonly kind: "reachable"; readonly size: number };

export type ClaimedProof = Extract<Conclusion, { kind: "proof" | "clauses" }>;

export const isProof = (conclusion?: Conclusion): conclusion is ClaimedProof =>
  conclusion?.kind === "proof" || conclusion?.kind === "clauses";

/** One search of the portfolio. */
export interface Engine {
  /** The portfolio goes on while an engine that looks for proofs is left. */
  readonly finds: "proofs" | "violations";
  supports(goal: Goal): boolean;
  /** It ends with nothing when it has no more to try. It may be cut off and run again. */
  run(goal: Goal): Task<Conclusion | undefined>;
}
