// The types of variables. In a configuration a value is an index: into the type's values, or for a position
// or an opaque value its number, with `none` one past the last.

export type Type =
  | { readonly kind: "bool" }
  | { readonly kind: "enumeration"; readonly name: string; readonly values: readonly string[] }
  | { readonly kind: "range"; readonly low: number; readonly high: number }
  | { readonly kind: "position"; readonly optional: boolean }
  | { readonly kind: "opaque"; readonly name: string; readonly optional: boolean };

export const BOOL: Type = { kind: "bool" };
export const POSITION: Type = { kind: "position", optional: false };

/** Whether the type has the same values in every instance. */
export const isFiniteType = ({ kind }: Type): boolean => kind !== "position" && kind !== "opaque";
export const isOptional = (type: Type): boolean => "optional" in type && type.optional;
/** The value whose index is 0, as a term has it. */
export const lowOf = (type: Type): number => (type.kind === "range" ? type.low : 0);

/** The names of a finite type's values. Any other type has none. */
export function valueNames(type: Type): readonly string[] {
  if (type.kind === "range")
    return Array.from({ length: type.high - type.low + 1 }, (_, index) => String(type.low + index));
  return type.kind === "bool" ? ["false", "true"] : type.kind === "enumeration" ? type.values : [];
}

/** How many values the type has among `size` positions, if each opaque type has `values`. */
export function widthOf(type: Type, size: number, values: number): number {
  if (type.kind === "range") return type.high - type.low + 1;
  if (isFiniteType(type)) return valueNames(type).length;
  return (type.kind === "position" ? size : values) + (isOptional(type) ? 1 : 0);
}

export function typeName(type: Type): string {
  if (type.kind === "range") return `${type.low}..${type.high}`;
  return ("name" in type ? type.name : type.kind) + (isOptional(type) ? "?" : "");
}

/** All ranges mix, and so do `T` and `T?`. */
export function typesMix(a: Type, b: Type): boolean {
  return a.kind === b.kind && (!("name" in a) || a.name === (b as typeof a).name);
}
