// Reduced, ordered, multi-valued and multi-terminal decision diagrams (Bryant 1986; Kam et al. 1998). A node
// reads one track of a letter, and lower tracks are read first. Equal diagrams are equal numbers. A binary
// operation costs at most the product of the two sizes.
import { type Budget, OutOfBudget } from "../runtime/budget.js";

/** A leaf is negative; a node is its offset in the store. */
export type Diagram = number;
/** A value for each track. A missing value is 0. */
export type Letter = readonly number[];

export const leaf = (value: number): Diagram => ~value;
export const valueOf = (diagram: Diagram): number => ~diagram;
export const FALSE = leaf(0);
export const TRUE = leaf(1);

const LEAF_TRACK = 2 ** 30;
const MAX_CELLS = 2 ** 25;

/** One number for two diagrams or states. Small pairs stay small integers, which maps look up fastest. */
export function pairKey(a: number, b: number): number {
  return ((a + 0x4000) | (b + 0x4000)) >>> 15 === 0
    ? ((a + 0x4000) << 15) | (b + 0x4000)
    : a * 2 ** 26 + b + 2 ** 52;
}

export class Diagrams {
  /** Each node is its track, its width and its children. */
  private cells = new Int32Array(1 << 14);
  private used = 1;
  private table = new Int32Array(1 << 12);
  private nodes = 0;

  constructor(readonly budget: Budget) {}

  track(diagram: Diagram): number {
    return diagram < 0 ? LEAF_TRACK : this.cells[diagram];
  }

  width(node: Diagram): number {
    return this.cells[node + 1];
  }

  /** What is left of a diagram once `track`, which must not lie below its top, has `value`. */
  child(diagram: Diagram, track: number, value: number): Diagram {
    return diagram >= 0 && this.cells[diagram] === track ? this.cells[diagram + 2 + value] : diagram;
  }

  node(track: number, children: readonly Diagram[]): Diagram {
    const width = children.length;
    this.budget.spend(1 + (width >> 2));
    let hash = track;
    let differ = false;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ children[i], 0x9e3779b1) ^ (hash >>> 13);
      if (children[i] !== children[0]) differ = true;
    }
    if (!differ) return children[0];
    const { cells, table } = this;
    let slot = (hash ^ (hash >>> 16)) & (table.length - 1);
    for (let found = table[slot]; found !== 0; found = table[slot]) {
      if (cells[found] === track && cells[found + 1] === width) {
        let i = 0;
        while (i < width && cells[found + 2 + i] === children[i]) i++;
        if (i === width) return found;
      }
      slot = (slot + 1) & (table.length - 1);
    }
    return this.store(slot, track, children);
  }

  private store(slot: number, track: number, children: readonly Diagram[]): Diagram {
    const node = this.used;
    const end = node + 2 + children.length;
    if (end > this.cells.length) {
      if (end > MAX_CELLS) throw new OutOfBudget("memory");
      const larger = new Int32Array(Math.min(MAX_CELLS, 2 * end));
      larger.set(this.cells);
      this.cells = larger;
    }
    const cells = this.cells;
    cells[node] = track;
    cells[node + 1] = children.length;
    for (let i = 0; i < children.length; i++) cells[node + 2 + i] = children[i];
    this.used = end;
    this.table[slot] = node;
    if (++this.nodes * 2 > this.table.length) this.rehash();
    return node;
  }

  private rehash(): void {
    const { cells } = this;
    const table = new Int32Array(this.table.length * 4);
    for (let node = 1; node < this.used; node += 2 + cells[node + 1]) {
      let hash = cells[node];
      for (let i = 0; i < cells[node + 1]; i++)
        hash = Math.imul(hash ^ cells[node + 2 + i], 0x9e3779b1) ^ (hash >>> 13);
      let slot = (hash ^ (hash >>> 16)) & (table.length - 1);
      while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
      table[slot] = node;
    }
    this.table = table;
  }

  /** A memoized binary operation. `settle` must answer for two leaves, and may answer earlier. */
  combiner(settle: (a: Diagram, b: Diagram) => Diagram | undefined): (a: Diagram, b: Diagram) => Diagram {
    const memo = new Map<number, Diagram>();
    const combine = (a: Diagram, b: Diagram): Diagram => {
      const settled = settle(a, b);
      if (settled !== undefined) return settled;
      const key = pairKey(a, b);
      let result = memo.get(key);
      if (result === undefined) {
        const trackA = a < 0 ? LEAF_TRACK : this.cells[a];
        const trackB = b < 0 ? LEAF_TRACK : this.cells[b];
        const width = this.cells[(trackA < trackB ? a : b) + 1];
        const children = new Array<Diagram>(width);
        for (let value = 0; value < width; value++) {
          const childA = trackA <= trackB ? this.cells[a + 2 + value] : a;
          children[value] = combine(childA, trackB <= trackA ? this.cells[b + 2 + value] : b);
        }
        result = this.node(trackA < trackB ? trackA : trackB, children);
        memo.set(key, result);
      }
      return result;
    };
    return combine;
  }

  /** A memoized bottom-up pass over diagrams. */
  folder<T>(
    atLeaf: (value: number) => T,
    atNode: (track: number, children: T[]) => T,
  ): (diagram: Diagram) => T {
    const memo = new Map<Diagram, T>();
    const fold = (diagram: Diagram): T => {
      if (diagram < 0) return atLeaf(~diagram);
      let result = memo.get(diagram);
      if (result === undefined) {
        const children: T[] = [];
        const width = this.cells[diagram + 1];
        for (let value = 0; value < width; value++) children.push(fold(this.cells[diagram + 2 + value]));
        result = atNode(this.cells[diagram], children);
        memo.set(diagram, result);
      }
      return result;
    };
    return fold;
  }

  /** A memoized renaming of leaves. */
  mapper(rename: (value: number) => number): (diagram: Diagram) => Diagram {
    // `folder` would do, but minimization spends most of its time here.
    const memo = new Map<Diagram, Diagram>();
    const map = (diagram: Diagram): Diagram => {
      if (diagram < 0) return ~rename(~diagram);
      let result = memo.get(diagram);
      if (result === undefined) {
        const children = new Array<Diagram>(this.cells[diagram + 1]);
        for (let value = 0; value < children.length; value++)
          children[value] = map(this.cells[diagram + 2 + value]);
        memo.set(diagram, (result = this.node(this.cells[diagram], children)));
      }
      return result;
    };
    return map;
  }

  readonly and = this.combiner((a, b) =>
    a === FALSE || b === TRUE || a === b ? a : b === FALSE || a === TRUE ? b : undefined,
  );
  readonly or = this.combiner((a, b) =>
    a === TRUE || b === FALSE || a === b ? a : b === TRUE || a === FALSE ? b : undefined,
  );
  readonly not = this.mapper((value) => 1 - value);
  /** The second diagram where the first is true, and the leaf 0 elsewhere. */
  readonly guard = this.combiner((a, b) => (a === TRUE ? b : a === FALSE || b === FALSE ? FALSE : undefined));

  /** `then` where `track` has one of `values`, and the leaf 0 elsewhere. `then` must read only later tracks. */
  test(track: number, width: number, values: readonly number[], then: Diagram = TRUE): Diagram {
    const children = new Array<Diagram>(width).fill(FALSE);
    for (const value of values) children[value] = then;
    return this.node(track, children);
  }

  evaluate(diagram: Diagram, letter: Letter): number {
    let at = diagram;
    while (at >= 0) at = this.cells[at + 2 + (letter[this.cells[at]] ?? 0)];
    return ~at;
  }

  /** Each leaf once, in the order of the first letters that lead there. */
  leaves(diagram: Diagram): number[] {
    const seen = new Set<Diagram>();
    const found: number[] = [];
    const walk = (at: Diagram): void => {
      if (seen.size === seen.add(at).size) return;
      if (at < 0) found.push(~at);
      else for (let value = 0; value < this.cells[at + 1]; value++) walk(this.cells[at + 2 + value]);
    };
    walk(diagram);
    this.budget.spend(seen.size);
    return found;
  }

  /** The first letter that leads to a leaf which the diagram has. */
  letterTo(diagram: Diagram, value: number): Letter {
    const seen = new Set<Diagram>();
    const letter: number[] = [];
    const finds = (at: Diagram): boolean => {
      if (at < 0 || seen.size === seen.add(at).size) return at === ~value;
      const track = this.cells[at];
      for (letter[track] = 0; letter[track] < this.cells[at + 1]; letter[track]++)
        if (finds(this.cells[at + 2 + letter[track]])) return true;
      letter[track] = 0;
      return false;
    };
    finds(diagram);
    this.budget.spend(seen.size);
    return letter;
  }
}
