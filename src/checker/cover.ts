// Whether known cubes cover a case, by unit propagation (Davis, Logemann and Loveland 1962) on masks. Each
// cube is spelt out under every naming among the case's names: k! / (k - n)! copies, indexed by cell.
import { cached } from "../collections/numbering.js";
import {
  AFTER,
  BEFORE,
  cellAt,
  type Cube,
  isOfOthers,
  keyOfNames,
  namings,
  PROCESSES,
  type Signature,
  spreadOverOthers,
} from "../logic/clauses/cube.js";
import type { Budget } from "../runtime/budget.js";

interface Copy {
  readonly of: Cube;
  readonly cells: readonly number[];
  readonly masks: readonly number[];
}

interface Copies {
  /** How many of the cubes have been spelt out. */
  count: number;
  readonly byCell: (Copy[] | undefined)[];
  /** Those with at most one literal, which apply before anything is known. */
  readonly units: Copy[];
}

export class Cover {
  private cubes: Cube[] = [];
  private readonly copies = new Map<number | string, Copies>();

  constructor(
    private readonly signature: Signature,
    private readonly budget: Budget,
  ) {
    const { order, sorts, model } = signature;
    const cycle = {
      names: sorts.map((_, sort) => (sort === PROCESSES ? 3 : 0)),
      cells: [cellAt(order, 0, 1), cellAt(order, 1, 2), cellAt(order, 0, 2)],
      masks: [BEFORE, BEFORE, AFTER],
    };
    if (model.topology !== "clique") this.add(cycle);
  }

  add(cube: Cube): void {
    this.cubes.push(cube);
  }

  remove(cubes: ReadonlySet<Cube>): void {
    for (const copies of this.copies.values()) {
      copies.count -= this.cubes.slice(0, copies.count).filter((cube) => cubes.has(cube)).length;
      copies.byCell.forEach((list, cell) => (copies.byCell[cell] = list?.filter(({ of }) => !cubes.has(of))));
      copies.units.splice(0, Infinity, ...copies.units.filter(({ of }) => !cubes.has(of)));
    }
    this.cubes = this.cubes.filter((cube) => !cubes.has(cube));
  }

  private copiesAmong(names: readonly number[]): Copies {
    const { signature, cubes } = this;
    const copies = cached(this.copies, keyOfNames(names), (): Copies => ({
      count: 0,
      byCell: new Array(cellAt(signature.fields.length)),
      units: [],
    }));
    for (; copies.count < cubes.length; copies.count++) {
      const of = cubes[copies.count];
      this.budget.spend(
        of.names.reduce(
          (product, count, sort) => product * Math.min(names[sort] ** count, 40_320),
          of.cells.length,
        ),
      );
      for (const images of namings(of.names, names)) {
        const renamed = signature.renamed(of, images, names);
        const spread = spreadOverOthers(of, images[PROCESSES], names[PROCESSES]);
        const cells =
          spread.length === 0
            ? renamed.cells
            : [...renamed.cells, ...spread.map(([field, process]) => cellAt(field, process))];
        const masks =
          spread.length === 0 ? renamed.masks : [...renamed.masks, ...spread.map(([, , mask]) => mask)];
        const copy = { of, cells, masks };
        if (cells.length <= 1) copies.units.push(copy);
        else for (const cell of cells) (copies.byCell[cell] ??= []).push(copy);
      }
    }
    return copies;
  }

  /** `masks` has a mask for every cell, and is left as it was. `used` gains the cubes that the answer rests on. */
  covers(names: readonly number[], masks: Int32Array, narrowed: readonly number[], used: Set<Cube>): boolean {
    const { byCell, units } = this.copiesAmong(names);
    const queue = narrowed.slice();
    const trail: { cell: number; before: number; by: Copy }[] = [];
    let conflict: Copy | undefined;
    let work = 0;
    for (let next = -1; next < queue.length && !conflict; next++) {
      const copies = next < 0 ? units : (byCell[queue[next]] ?? []);
      work += copies.length;
      copies: for (const copy of copies) {
        const { cells, masks: allowed } = copy;
        let open = -1;
        for (let at = 0; at < cells.length; at++) {
          const mask = masks[cells[at]];
          if ((mask & ~allowed[at]) === 0) continue;
          if (open >= 0 || (mask & allowed[at]) === 0) continue copies;
          open = at;
        }
        if (open < 0) {
          conflict = copy;
          break;
        }
        // That not all others are so says nothing of each.
        if (isOfOthers(cells[open])) continue;
        trail.push({ cell: cells[open], before: masks[cells[open]], by: copy });
        masks[cells[open]] &= ~allowed[open];
        queue.push(cells[open]);
      }
    }
    const needed = new Set(conflict?.cells);
    if (conflict) used.add(conflict.of);
    for (const { cell, before, by } of trail.reverse()) {
      masks[cell] = before;
      if (!needed.has(cell)) continue;
      used.add(by.of);
      for (const other of by.cells) needed.add(other);
    }
    this.budget.spend(2 + (work >> 5));
    return conflict !== undefined;
  }
}
