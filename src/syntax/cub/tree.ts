// A `.cub` file as it is written.
import type { Name } from "../cursor.js";
import type { Comparison } from "../ptm/tree.js";

export type CubTerm =
  /** A variable, constructor, process variable, `let` name or `#k`. */
  | { readonly kind: "name"; readonly at: Name }
  | { readonly kind: "cell"; readonly at: Name; readonly indices: readonly Name[] }
  | { readonly kind: "number"; readonly at: Name }
  /** A sum or a product. Its value is never needed, only its types. */
  | { readonly kind: "arithmetic"; readonly at: Name; readonly base?: CubTerm; readonly offset: CubTerm };

export type CubFormula =
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "not"; readonly body: CubFormula }
  | {
      readonly kind: "compare";
      readonly at: Name;
      readonly op: Comparison;
      readonly left: CubTerm;
      readonly right: CubTerm;
    }
  | { readonly kind: "and" | "or"; readonly operands: readonly CubFormula[] }
  | { readonly kind: "implies" | "iff"; readonly left: CubFormula; readonly right: CubFormula }
  | {
      readonly kind: "if";
      readonly condition: CubFormula;
      readonly then: CubFormula;
      readonly otherwise: CubFormula;
    }
  | {
      readonly kind: "forall" | "exists";
      readonly at: Name;
      readonly others: boolean;
      readonly variables: readonly Name[];
      readonly body: CubFormula;
      /** The body is one parenthesis, so its end is plain to see. */
      readonly isClosed: boolean;
    }
  | { readonly kind: "call"; readonly at: Name; readonly terms: readonly CubTerm[] };

export interface CubAction {
  readonly target: Name;
  readonly indices: readonly Name[];
  /** A branch without a condition always applies. Without branches, any value is chosen. */
  readonly branches: readonly { readonly when?: CubFormula; readonly term: CubTerm }[];
  readonly isCase: boolean;
}

interface Declaration {
  readonly name: Name;
  readonly variables: readonly Name[];
  readonly body: CubFormula;
}

export type CubTransition = Declaration & {
  readonly kind: "transition";
  readonly lets: readonly { readonly name: Name; readonly term: CubTerm }[];
  readonly actions: readonly CubAction[];
};

export type CubItem =
  | { readonly kind: "number_procs"; readonly name: Name; readonly count: number }
  | { readonly kind: "type"; readonly name: Name; readonly constructors: readonly Name[] }
  | {
      readonly kind: "symbol";
      readonly name: Name;
      readonly isConstant: boolean;
      readonly arity: number;
      readonly type: Name;
    }
  | (Declaration & { readonly kind: "init" | "unsafe" | "invariant" | "predicate" })
  | CubTransition;
