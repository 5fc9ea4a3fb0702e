// What a cube says of one instance.
import {
  AFTER,
  BEFORE,
  bitOfName,
  type Cube,
  fieldOf,
  indicesIn,
  isOfOthers,
  namings,
  PROCESSES,
  type Signature,
  spreadOverOthers,
} from "./cube.js";

/** The cell at these positions has a value that it `allows`: an index, with `none` one past the last. */
export interface GroundLiteral {
  readonly field: number;
  readonly positions: readonly number[];
  readonly allows: (value: number) => boolean;
}

/** The cube's literal under one naming: all of these hold. The order is a matter of the naming alone. */
export function groundLiteral(
  signature: Signature,
  cell: number,
  mask: number,
  images: readonly (readonly number[])[],
  among: readonly number[],
): GroundLiteral[] | false {
  const field = fieldOf(cell);
  const { arity, sort } = signature.fields[field];
  const hasState = (state: number): boolean => ((mask >> state) & 1) === 1;
  if (isOfOthers(cell))
    return spreadOverOthers(
      { names: [], cells: [cell], masks: [mask] },
      images[PROCESSES],
      among[PROCESSES],
    ).map(([, process]) => ({ field, positions: [process], allows: hasState }));
  const positions = indicesIn(cell)
    .slice(0, arity)
    .map((name) => images[PROCESSES][name]);
  if (field === signature.order) return (mask & (positions[0] < positions[1] ? BEFORE : AFTER)) !== 0 && [];
  if (sort === undefined) return [{ field, positions, allows: hasState }];
  const allows = (value: number): boolean => {
    const name = images[sort].indexOf(value);
    return value === among[sort] ? (mask & 1) === 1 : name < 0 ? mask < 0 : (mask & bitOfName(name)) !== 0;
  };
  return [{ field, positions, allows }];
}

/** How many values each sort has in an instance. */
export const sortSizes = ({ sorts }: Signature, size: number, values: number): number[] =>
  sorts.map((_, sort) => (sort === PROCESSES ? size : values));

/** A configuration is in the cube exactly if it satisfies all the literals of one of these. */
export function groundings(
  signature: Signature,
  cube: Cube,
  size: number,
  values: number,
): GroundLiteral[][] {
  const among = sortSizes(signature, size, values);
  return namings(cube.names, among)
    .map((images) =>
      cube.cells.map((cell, at) => groundLiteral(signature, cell, cube.masks[at], images, among)),
    )
    .flatMap((literals) => (literals.includes(false) ? [] : [literals.flatMap((own) => own || [])]));
}
