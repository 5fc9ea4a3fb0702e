// What a `.ptm` file declares at its top level, as far as a formula needs to know it.
import type { Name } from "../../syntax/cursor.js";
import { type Diagnostics, type Location, suggestion } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { Expression, ItemSyntax, Topology, TypeSyntax } from "../../syntax/ptm/tree.js";
import { BUILT_IN } from "../../syntax/ptm/words.js";
import { requireAtMost, requireDistinct } from "../names.js";
import { BOOL, POSITION, type Type } from "../types.js";

/** Of a component or a variable. */
export interface ComponentSignature {
  readonly name: string;
  readonly arity: number;
  readonly states: readonly string[];
  /** Only a variable has one. */
  readonly type?: Type;
}

export interface Predicate {
  readonly parameters: readonly { readonly name: Name; readonly type: Type }[];
  readonly body: Expression;
}

export interface Globals {
  readonly diagnostics: Diagnostics;
  /** Missing if the model forgot it; the rules of topologies are then not applied. */
  readonly topology: Topology | undefined;
  readonly constants: readonly string[];
  readonly components: readonly ComponentSignature[];
  readonly types: ReadonlyMap<string, Type>;
  readonly predicates: ReadonlyMap<string, Predicate>;
  /** Where each constant, component, variable and predicate is declared. */
  readonly declared: ReadonlyMap<string, Location>;
  readonly expansion: { total: number; ofPredicates: number; depth: number };
}

/** Counts what a short text can spell out at great length. Returns whether the limit still allows it. */
export function expands({ expansion, diagnostics }: Globals, at: Location, amount: number): boolean {
  const wasAllowed = expansion.total <= LIMITS.expansion;
  const isAllowed = (expansion.total += amount) <= LIMITS.expansion;
  if (wasAllowed && !isAllowed)
    diagnostics.error(at, `the model is too large: the limit is ${LIMITS.expansion} moves and tested states`);
  return isAllowed;
}

export function refuseBuiltIn(diagnostics: Diagnostics, name: Name, what: string): void {
  if (BUILT_IN.has(name.text))
    diagnostics.error(name, `'${name.text}' is a reserved word here and cannot name a ${what}`);
}

const FOREIGN_TYPES = new Map([
  ...["int", "nat", "integer", "real"].map((name) => [name, "; numbers are bounded, as in 0..3"] as const),
  ["boolean", "; did you mean 'bool'?"],
  ["proc", "; did you mean 'position'?"],
]);

/** A missing type is `position`. Nothing after an error. */
export function checkType(
  syntax: TypeSyntax | undefined,
  { types, diagnostics }: Pick<Globals, "types" | "diagnostics">,
): Type | undefined {
  if (!syntax) return POSITION;
  if (syntax.kind === "range") {
    const { low, high, at } = syntax;
    if (low > high) return void diagnostics.error(at, `the range ${low}..${high} is empty`);
    if (high - low >= LIMITS.statesOrPorts)
      return void diagnostics.error(at, `too many values: the limit is ${LIMITS.statesOrPorts}`);
    return { kind: "range", low, high };
  }
  const { name, optional } = syntax;
  const type =
    types.get(name.text) ?? (name.text === "bool" ? BOOL : name.text === "position" ? POSITION : undefined);
  const hint = (): string =>
    suggestion(name.text, [...types.keys(), "bool", "position"]) || (FOREIGN_TYPES.get(name.text) ?? "");
  if (!type) return void diagnostics.error(name, `unknown type '${name.text}'${hint()}`);
  if ("optional" in type) return { ...type, optional };
  if (optional) diagnostics.error(name, "only 'position' and opaque types take '?'");
  return type;
}

export function checkTypeItems(
  items: readonly Extract<ItemSyntax, { kind: "type" }>[],
  diagnostics: Diagnostics,
): Map<string, Type> {
  const types = new Map<string, Type>();
  requireDistinct(
    diagnostics,
    items.map(({ name }) => name),
    "type",
  );
  for (const { name, values, range } of items) {
    if (values && requireAtMost(diagnostics, values, LIMITS.statesOrPorts, "values"))
      requireDistinct(diagnostics, values, "value");
    const type: Type | undefined = range
      ? checkType(range, { types, diagnostics })
      : values
        ? { kind: "enumeration", name: name.text, values: values.map(({ text }) => text) }
        : { kind: "opaque", name: name.text, optional: false };
    if (type) types.set(name.text, type);
  }
  return types;
}
