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

/** A name with its indices: a member, a cell, or without indices anything else that has a name. */
export interface Reference {
  readonly kind: "name";
  readonly name: Name;
  readonly indices: readonly Expression[];
  readonly at: Location;
}

/** Terms and formulas are one grammar, since only the declarations tell `ready` the cell from `ready` the predicate. */
export type Expression =
  | Reference
  | ({ readonly at: Location } & (
      | { readonly kind: "number"; readonly value: number }
      | { readonly kind: "truth"; readonly value: boolean }
      | { readonly kind: "first" | "last" | "root" | "deadlock" }
      | { readonly kind: "left" | "right" | "parent" | "leaf"; readonly of: Expression }
      | { readonly kind: "sum"; readonly sign: 1 | -1; readonly left: Expression; readonly right: Expression }
      | { readonly kind: "remainder"; readonly of: Expression; readonly modulus: number }
      | { readonly kind: "call"; readonly name: Name; readonly arguments: readonly Expression[] }
      | {
          readonly kind: "test";
          readonly of: Expression;
          readonly negated: boolean;
          readonly states: readonly Name[];
        }
      | {
          readonly kind: "compare";
          readonly op: Comparison;
          readonly left: Expression;
          readonly right: Expression;
        }
      | { readonly kind: "size"; readonly test: NumberTest }
      | {
          readonly kind: "count";
          readonly variable: Name;
          readonly body: Expression;
          readonly test: NumberTest;
        }
      | { readonly kind: "not"; readonly body: Expression }
      | { readonly kind: "and" | "or"; readonly operands: readonly Expression[] }
      | { readonly kind: "implies" | "iff"; readonly left: Expression; readonly right: Expression }
      | {
          readonly kind: "forall" | "exists";
          readonly variables: readonly Name[];
          readonly where?: Expression;
          readonly body: Expression;
        }
      | {
          readonly kind: "if";
          readonly condition: Expression;
          readonly then: Expression;
          readonly otherwise: Expression;
        }
    ));

export type TestSyntax = Extract<Expression, { kind: "test" }>;

export type TypeSyntax =
  | { readonly kind: "range"; readonly low: number; readonly high: number; readonly at: Location }
  | { readonly kind: "named"; readonly name: Name; readonly optional: boolean };

export interface ParameterSyntax {
  readonly name: Name;
  readonly type?: TypeSyntax;
}

export interface VariableSyntax {
  readonly kind: "var";
  readonly name: Name;
  readonly indices: readonly Name[];
  readonly type: TypeSyntax;
  readonly start?: Expression;
}

export interface PortSyntax {
  readonly name: Name;
  readonly moves: readonly { readonly from: readonly Name[]; readonly to: Name }[];
  readonly elseStay: boolean;
}

export interface ComponentSyntax {
  readonly kind: "component";
  readonly name: Name;
  readonly index?: Name;
  readonly where?: Expression;
  readonly states: readonly Name[];
  readonly initial: readonly { readonly states: readonly Name[]; readonly when?: Expression }[];
  readonly ports: readonly PortSyntax[];
}

export interface PartSyntax {
  readonly each?: { readonly variables: readonly Name[]; readonly where?: Expression };
  readonly member: Reference;
  readonly action:
    | TestSyntax
    | { readonly kind: "port"; readonly port: Name }
    | { readonly kind: "assign"; readonly value: Expression };
}

export interface HeadSyntax {
  readonly name: Name;
  readonly parameters: readonly ParameterSyntax[];
  readonly where?: Expression;
}

export type ItemSyntax =
  | { readonly kind: "system"; readonly name: Name; readonly at: Location }
  | { readonly kind: "topology"; readonly topology: Topology; readonly at: Location }
  | { readonly kind: "size"; readonly least: number; readonly at: Location }
  | { readonly kind: "const"; readonly names: readonly Name[] }
  | { readonly kind: "assume"; readonly formula: Expression; readonly at: Location }
  | { readonly kind: "initial"; readonly formula: Expression; readonly at: Location }
  /** Without values or a range, it is opaque. */
  | {
      readonly kind: "type";
      readonly name: Name;
      readonly values?: readonly Name[];
      readonly range?: TypeSyntax;
    }
  | {
      readonly kind: "predicate";
      readonly name: Name;
      readonly parameters: readonly ParameterSyntax[];
      readonly body: Expression;
    }
  | VariableSyntax
  | ComponentSyntax
  | ({ readonly kind: "interaction"; readonly parts: readonly PartSyntax[] } & HeadSyntax)
  | ({ readonly kind: "window"; readonly members: readonly Reference[] } & HeadSyntax)
  | {
      readonly kind: "property";
      readonly name: Name;
      readonly mode: "always" | "never";
      readonly formula: Expression;
    };
