import type { Budget } from "../runtime/budget.js";
import { pairKey } from "./diagrams.js";

/** A set of states, by its number. */
export type SetId = number;
export const EMPTY: SetId = 0;

/** Numbers each set of states once, so that sets can be leaves of diagrams and keys of maps. */
export class StateSets {
  private readonly lists: (readonly number[])[] = [[]];
  private readonly ids = new Map<string, SetId>([["", EMPTY]]);
  private readonly unions = new Map<number, SetId>();

  constructor(private readonly budget: Budget) {}

  /** Sorted. */
  members(set: SetId): readonly number[] {
    return this.lists[set];
  }

  of(states: Iterable<number>): SetId {
    return this.ofSorted([...new Set(states)].sort((a, b) => a - b));
  }

  private ofSorted(states: number[]): SetId {
    this.budget.spend(1 + (states.length >> 1));
    const key = states.join();
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.lists.push(states) - 1));
    return id;
  }

  union(a: SetId, b: SetId): SetId {
    const key = a < b ? pairKey(a, b) : pairKey(b, a);
    let id = this.unions.get(key);
    if (id === undefined) {
      const xs = this.lists[a];
      const ys = this.lists[b];
      const merged: number[] = [];
      let j = 0;
      for (let i = 0; i < xs.length; i++) {
        while (j < ys.length && ys[j] < xs[i]) merged.push(ys[j++]);
        if (j < ys.length && ys[j] === xs[i]) j++;
        merged.push(xs[i]);
      }
      while (j < ys.length) merged.push(ys[j++]);
      id = merged.length === xs.length ? a : merged.length === ys.length ? b : this.ofSorted(merged);
      this.unions.set(key, id);
    }
    return id;
  }

  isSubset(a: SetId, b: SetId): boolean {
    if (a === b) return true;
    const xs = this.lists[a];
    const ys = this.lists[b];
    if (xs.length >= ys.length) return false;
    for (let i = 0, j = 0; i < xs.length; i++, j++) {
      while (j < ys.length && ys[j] < xs[i]) j++;
      if (j === ys.length || ys[j] !== xs[i]) return false;
    }
    return true;
  }
}
