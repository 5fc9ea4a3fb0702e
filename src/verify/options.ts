import { DEFAULT_VALUES } from "../instance/terms.js";
import { type Kind, KINDS } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import { type Diagnostic, suggestion } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";

export interface SizeRange {
  readonly from: number;
  readonly to: number;
}

export const rangeOf = (size: number | SizeRange): SizeRange =>
  typeof size === "number" ? { from: size, to: size } : size;

export function sizesIn({ from, to }: SizeRange): number[] {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

export const usageError = (message: string): Diagnostic => ({ severity: "error", message });

export function optionErrors(options: {
  timeout?: number;
  memory?: number;
  using?: readonly string[];
  engine?: string;
  values?: number;
  size?: number | SizeRange;
}): Diagnostic[] {
  const messages: string[] = [];
  for (const name of ["timeout", "memory"] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0 && value <= LIMITS.number))
      messages.push(`the ${name} must be a number above 0; the limit is ${LIMITS.number}`);
  }
  for (const kind of options.using ?? [])
    if (!KINDS.includes(kind as Kind))
      messages.push(
        `'${kind}' is no kind of invariant${suggestion(kind, KINDS) || `; choose from ${KINDS.join(", ")}`}`,
      );
  if (![undefined, "z3", "explicit"].includes(options.engine))
    messages.push("the engine must be z3 or explicit");
  const { values = DEFAULT_VALUES } = options;
  if (!Number.isInteger(values) || values < 2 || values > LIMITS.values)
    messages.push(`the number of values must be at least 2; the limit is ${LIMITS.values}`);
  if (options.size !== undefined) {
    const { from, to } = rangeOf(options.size);
    if (to > LIMITS.size || from > LIMITS.size)
      messages.push(`the size is too large: the limit is ${LIMITS.size}`);
    else if (!Number.isInteger(from) || !Number.isInteger(to) || from < 1 || from > to)
      messages.push("the size must be N or A..B, with 1 <= A <= B");
  }
  return messages.map(usageError);
}

export function sizeErrors(file: string, model: Model, { to }: SizeRange): Diagnostic[] {
  const tooLarge = model.topology === "tree" && to > LIMITS.treeSize;
  return tooLarge
    ? [
        {
          severity: "error",
          file,
          message: `the size is too large: the limit for trees is ${LIMITS.treeSize}`,
        },
      ]
    : [];
}
