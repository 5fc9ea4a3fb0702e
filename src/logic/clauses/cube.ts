// A cube names some distinct processes and opaque values, and allows each of their cells a set of values. A
// clause says that no reachable configuration has any such processes and values.
import { injections } from "../../collections/injections.js";
import { arityOf, type Model } from "../../model/model.js";
import { isFiniteType, isOptional, type Type } from "../../model/types.js";

/** Of one sort, in one cube. */
export const MAX_NAMES = 7;
/** As the one index of a cell of a finite type: each process that the cube does not name. */
export const OTHERS = MAX_NAMES;
const INDICES = OTHERS + 1;
export const PROCESSES = 0;

/**
 * A mask is a 32-bit integer. For a finite type, bit s is state s. For a pointer or an opaque value, bit 0 is
 * `none`, bit 1 + k is name k, and all higher bits are equal and stand for every value without a name.
 */
export interface Cube {
  /** How many names of each sort. */
  readonly names: readonly number[];
  readonly cells: readonly number[];
  readonly masks: readonly number[];
}

export const NO_NAME = -1;
export const bitOfName = (name: number): number => 1 << (name + 1);
export const cellAt = (field: number, first = 0, second = 0): number =>
  (field * INDICES + first) * INDICES + second;
export const fieldOf = (cell: number): number => Math.floor(cell / INDICES ** 2);
export const indicesIn = (cell: number): [number, number] => [
  Math.floor(cell / INDICES) % INDICES,
  cell % INDICES,
];
export const isOfOthers = (cell: number): boolean => cell % INDICES ** 2 === OTHERS * INDICES;

export const keyOfNames = (names: readonly number[]): number | string =>
  names.length < 16 ? names.reduce((key, count) => key * INDICES + count, 0) : names.join();

/** The values of the order's cell for two names, the lower name first. */
export const [BEFORE, AFTER] = [1, 2];
const MAX_STATES = 30;

/** What has cells: a component, a variable, a constant or the order. */
export interface Field {
  readonly name: string;
  readonly arity: number;
  /** Of its values. A finite type has none. */
  readonly sort?: number;
  readonly states: readonly string[];
  /** The mask of all of its values. */
  readonly all: number;
}

/** The model has something that clauses cannot speak of. */
export class BeyondClauses extends Error {}

export class Signature {
  /** Processes first, and then the opaque types. */
  readonly sorts: readonly string[];
  /** The model's components, its constants, and the order. */
  readonly fields: readonly Field[];
  readonly order: number;

  constructor(readonly model: Model) {
    const types = [
      ...model.components.map(({ variable }) => variable?.type),
      ...model.interactions.flatMap(({ types = [] }) => types),
    ];
    this.sorts = [
      "position",
      ...new Set(types.flatMap((type) => (type?.kind === "opaque" ? [type.name] : []))),
    ];
    this.fields = [
      ...model.components.map((component): Field => {
        const { name, states, variable, where } = component;
        if (where.kind !== "truth" || !where.value)
          throw new BeyondClauses(`'${name}' is not at every position`);
        if (states.length > MAX_STATES)
          throw new BeyondClauses(`'${name}' has more than ${MAX_STATES} values`);
        const arity = arityOf(component);
        return !variable || isFiniteType(variable.type)
          ? { name, arity, states, all: (1 << states.length) - 1 }
          : {
              name,
              arity,
              states,
              sort: this.sortOf(variable.type),
              all: isOptional(variable.type) ? -1 : -2,
            };
      }),
      ...model.constants.map((name) => ({ name, arity: 0, states: [], sort: PROCESSES, all: -2 })),
      { name: "<", arity: 2, states: ["true", "false"], all: BEFORE | AFTER },
    ];
    this.order = this.fields.length - 1;
  }

  sortOf(type: Type): number {
    return type.kind === "opaque" ? this.sorts.indexOf(type.name, 1) : PROCESSES;
  }

  /** The names of a pointer's mask that it treats unlike the values without a name. */
  namesInMask(mask: number): number[] {
    return [...Array(MAX_NAMES).keys()].filter((name) => ((mask & bitOfName(name)) !== 0) !== mask < 0);
  }

  /** Those names, and NO_NAME if the field can be `none` and the mask treats that likewise. */
  valuesApart(field: number, mask: number): number[] {
    const isNoneApart = (this.fields[field].all & 1) === 1 && ((mask & 1) === 1) !== mask < 0;
    return [...this.namesInMask(mask), ...(isNoneApart ? [NO_NAME] : [])];
  }

  /** The cube under other names: `images[sort][name]`. A name without an image must not be mentioned. */
  renamed({ cells, masks }: Cube, images: readonly (readonly number[])[], names: readonly number[]): Cube {
    const renamed = { names, cells: cells.slice(), masks: masks.slice() };
    for (let at = 0; at < cells.length; at++) {
      if (isOfOthers(cells[at])) continue;
      const [field, mask] = [fieldOf(cells[at]), masks[at]];
      const { arity, sort } = this.fields[field];
      const [a, b] = indicesIn(cells[at]);
      const [first, second] = [arity > 0 ? images[PROCESSES][a] : 0, arity > 1 ? images[PROCESSES][b] : 0];
      const isSwapped = field === this.order && first > second;
      renamed.cells[at] = isSwapped ? cellAt(field, second, first) : cellAt(field, first, second);
      if (isSwapped) renamed.masks[at] = mask ^ (BEFORE | AFTER);
      if (sort === undefined) continue;
      let image = (mask < 0 ? -2 : 0) | (mask & 1);
      for (let name = 0; name < images[sort].length; name++)
        if (((mask & bitOfName(name)) !== 0) !== mask < 0) image ^= bitOfName(images[sort][name]);
      renamed.masks[at] = image;
    }
    return renamed;
  }
}

/** Every way to give the names distinct images among `among[sort]` values. */
export function namings(names: readonly number[], among: readonly number[]): (readonly number[])[][] {
  return names.reduce<(readonly number[])[][]>(
    (earlier, count, sort) => {
      const own = [...injections(count, among[sort])];
      return earlier.flatMap((images) => own.map((image) => [...images, image]));
    },
    [[]],
  );
}

/** What the cube says of the other processes, said of each of the first `count` that is not among `named`. */
export function spreadOverOthers(
  { cells, masks }: Cube,
  named: readonly number[],
  count: number,
): [field: number, process: number, mask: number][] {
  const others = cells.some(isOfOthers)
    ? [...Array(count).keys()].filter((process) => !named.includes(process))
    : [];
  return others.flatMap((process) =>
    cells.flatMap((cell, at): [number, number, number][] =>
      isOfOthers(cell) ? [[fieldOf(cell), process, masks[at]]] : [],
    ),
  );
}
