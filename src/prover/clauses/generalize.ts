// The guess that a much larger cube is unreachable too (Conchon, Goel, Krstić, Mebsout and Zaïdi 2013): few
// names first, then few literals, then wide masks. Cubic in the literals.
import { allBelow } from "../../instance/instance.js";
import {
  bitOfName,
  cellAt,
  type Cube,
  fieldOf,
  indicesIn,
  isOfOthers,
  namings,
  NO_NAME,
  PROCESSES,
  type Signature,
} from "../../logic/clauses/cube.js";
import { TUNING } from "../../runtime/tuning.js";

/** For each sort, the names that the literal mentions, as bits. */
function mentionedBy(signature: Signature, cell: number, mask: number): number[] {
  const { arity, sort } = signature.fields[fieldOf(cell)];
  const bits = signature.sorts.map(() => 0);
  for (const name of indicesIn(cell).slice(0, isOfOthers(cell) ? 0 : arity)) bits[PROCESSES] |= 1 << name;
  if (sort !== undefined) for (const name of signature.namesInMask(mask)) bits[sort] |= 1 << name;
  return bits;
}

/** Without the names that it does not mention, and without literals that allow everything. */
function compact(signature: Signature, cube: Cube, literals: readonly number[]): Cube {
  const kept = literals.filter((at) => cube.masks[at] !== signature.fields[fieldOf(cube.cells[at])].all);
  const [cells, masks] = [kept.map((at) => cube.cells[at]), kept.map((at) => cube.masks[at])];
  const mentions = cells.map((cell, at) => mentionedBy(signature, cell, masks[at]));
  // A process that is not like the others must keep its name.
  const isExempt = (name: number): boolean =>
    cells.some(
      (cell, at) =>
        isOfOthers(cell) &&
        ((cube.masks[cube.cells.indexOf(cellAt(fieldOf(cell), name))] ?? -1) & ~masks[at]) !== 0,
    );
  const names = cube.names.map(() => 0);
  const images = cube.names.map((count, sort) =>
    allBelow(count).map((name) =>
      mentions.some((bits) => (bits[sort] >> name) & 1) || (sort === PROCESSES && isExempt(name))
        ? names[sort]++
        : NO_NAME,
    ),
  );
  return signature.renamed({ names, cells, masks }, images, names);
}

export const nameCount = ({ names }: Cube): number => names.reduce((sum, count) => sum + count);

/** Whether `outer` holds all of `inner`, literal by literal. */
export function subsumes(signature: Signature, outer: Cube, inner: Cube): boolean {
  if (!outer.cells.every((cell) => inner.cells.some((other) => fieldOf(other) === fieldOf(cell))))
    return false;
  return namings(outer.names, inner.names).some((images) => {
    const { cells, masks } = signature.renamed(outer, images, inner.names);
    return cells.every((cell, at) => ((inner.masks[inner.cells.indexOf(cell)] ?? -1) & ~masks[at]) === 0);
  });
}

/** The subsets of up to three literals, those with the fewest names first. */
function smallParts(signature: Signature, { cells, masks }: Cube): number[][] {
  const mentions = cells.map((cell, at) => mentionedBy(signature, cell, masks[at]));
  const byRank: number[][][] = [];
  const extend = (part: number[], bits: readonly number[]): void => {
    let rank = part.length + 8 * part.filter((at) => isOfOthers(cells[at])).length;
    for (const own of bits) for (let rest = own; rest !== 0; rest &= rest - 1) rank += 4;
    if (part.length > 0) (byRank[rank] ??= []).push(part);
    if (part.length < 3)
      for (let at = (part.at(-1) ?? -1) + 1; at < cells.length; at++)
        extend(
          [...part, at],
          bits.map((own, sort) => own | mentions[at][sort]),
        );
  };
  extend(
    [],
    signature.sorts.map(() => 0),
  );
  return byRank.flat();
}

/** The cube itself if nothing larger is `plausible`. */
export function generalize(
  signature: Signature,
  exact: Cube,
  plausible: (guess: Cube) => boolean,
  widens: boolean,
): Cube {
  let cube = exact;
  const attempt = (from: Cube, literals: readonly number[]): boolean => {
    const guess = compact(signature, from, literals);
    if (!plausible(guess)) return false;
    cube = guess;
    return true;
  };
  const keeping = (test: (at: number) => boolean): boolean =>
    attempt(cube, [...cube.cells.keys()].filter(test));
  const dropNames = (): void => {
    for (let sort = cube.names.length - 1; sort >= 0; sort--)
      for (let name = cube.names[sort] - 1; name >= 0; name--)
        keeping((at) => ((mentionedBy(signature, cube.cells[at], cube.masks[at])[sort] >> name) & 1) === 0);
  };
  if (
    exact.cells.length > TUNING.literalsTriedInTriples ||
    !smallParts(signature, exact).some((part) => attempt(exact, part))
  ) {
    dropNames();
    for (let dropped = cube.cells.length - 1; dropped >= 0; dropped--) keeping((at) => at !== dropped);
  }
  for (let at = cube.cells.length - 1; widens && at >= 0; at--) {
    const [cell, { length }] = [cube.cells[at], cube.cells];
    const { sort, states } = signature.fields[fieldOf(cell)];
    const widen = (bits: number): boolean =>
      cube.cells.length === length &&
      (bits & ~cube.masks[at]) !== 0 &&
      attempt({ ...cube, masks: cube.masks.with(at, cube.masks[at] | bits) }, [...cube.cells.keys()]);
    // A value that never occurs gets a cube of its own.
    const occurs = (bit: number): boolean =>
      isOfOthers(cell) || !plausible(compact(signature, { ...cube, masks: cube.masks.with(at, bit) }, [at]));
    if (sort !== undefined) widen(~bitOfName(NO_NAME));
    else
      for (const state of states.keys())
        if (cube.cells.length === length && !((cube.masks[at] >> state) & 1) && occurs(1 << state))
          widen(1 << state);
  }
  return cube;
}
