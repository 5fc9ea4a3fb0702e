/** Every list of `length` different numbers below `size`; with `ascending`, only those in order. */
export function* injections(
  length: number,
  size: number,
  ascending = false,
  chosen: readonly number[] = [],
): Generator<readonly number[]> {
  if (chosen.length === length) return yield chosen;
  for (let next = ascending ? (chosen.at(-1) ?? -1) + 1 : 0; next < size; next++)
    if (!chosen.includes(next)) yield* injections(length, size, ascending, [...chosen, next]);
}
