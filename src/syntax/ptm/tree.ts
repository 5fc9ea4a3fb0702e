import type { Name } from "../cursor.js";
import type { Location } from "../diagnostic.js";

export const TOPOLOGIES = ["ring", "line", "clique", "tree"] as const;
export type Topology = (typeof TOPOLOGIES)[number];

export const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** `x <op> value`, or `x % modulus <op> value`. */
export interface NumberTest {
  readonly op: Comparison;
  readonly value: number;
  readonly modulus?: number;
}

export type TermSyntax = { readonly at: Location } & (
  | { readonly kind: "name"; readonly name: Name }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "first" | "last" | "root" }
  | { readonly kind: "shift"; readonly of: TermSyntax; readonly by: number }
  | { readonly kind: "left" | "right" | "parent"; readonly of: TermSyntax }
);

export interface MemberSyntax {
  readonly component: Name;
  readonly index?: TermSyntax;
}

export interface TestSyntax {
  readonly kind: "test";
  readonly member: MemberSyntax;
  readonly negated: boolean;
  readonly states: readonly Name[];
}

export type FormulaSyntax =
  | TestSyntax
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "deadlock"; readonly at: Location }
  | { readonly kind: "leaf"; readonly term: TermSyntax; readonly at: Location }
  | {
      readonly kind: "compare";
      readonly op: Comparison;
      readonly left: TermSyntax;
      readonly right: TermSyntax;
      readonly at: Location;
    }
  | { readonly kind: "modulo"; readonly term: TermSyntax; readonly test: NumberTest; readonly at: Location }
  | { readonly kind: "size"; readonly test: NumberTest }
  | {
      readonly kind: "count";
      readonly variable: Name;
      readonly body: FormulaSyntax;
      readonly test: NumberTest;
    }
  | { readonly kind: "not"; readonly body: FormulaSyntax }
  | { readonly kind: "and" | "or"; readonly operands: readonly FormulaSyntax[] }
  | { readonly kind: "implies" | "iff"; readonly left: FormulaSyntax; readonly right: FormulaSyntax }
  | {
      readonly kind: "forall" | "exists";
      readonly variables: readonly Name[];
      readonly where?: FormulaSyntax;
      readonly body: FormulaSyntax;
    };

export interface PortSyntax {
  readonly name: Name;
  readonly moves: readonly { readonly from: readonly Name[]; readonly to: Name }[];
  readonly elseStay: boolean;
}

export interface ComponentSyntax {
  readonly kind: "component";
  readonly name: Name;
  readonly index?: Name;
  readonly where?: FormulaSyntax;
  readonly states: readonly Name[];
  readonly initial: readonly { readonly state: Name; readonly when?: FormulaSyntax }[];
  readonly ports: readonly PortSyntax[];
}

export interface PartSyntax {
  readonly each?: { readonly variable: Name; readonly where?: FormulaSyntax };
  readonly action: TestSyntax | { readonly kind: "port"; readonly member: MemberSyntax; readonly port: Name };
}

export interface HeadSyntax {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly where?: FormulaSyntax;
}

export type ItemSyntax =
  | { readonly kind: "system"; readonly name: Name; readonly at: Location }
  | { readonly kind: "topology"; readonly topology: Topology; readonly at: Location }
  | { readonly kind: "size"; readonly least: number; readonly at: Location }
  | { readonly kind: "const"; readonly names: readonly Name[] }
  | { readonly kind: "assume"; readonly formula: FormulaSyntax; readonly at: Location }
  | ComponentSyntax
  | ({ readonly kind: "interaction"; readonly parts: readonly PartSyntax[] } & HeadSyntax)
  | ({ readonly kind: "window"; readonly members: readonly MemberSyntax[] } & HeadSyntax)
  | {
      readonly kind: "property";
      readonly name: Name;
      readonly mode: "always" | "never";
      readonly formula: FormulaSyntax;
    };
