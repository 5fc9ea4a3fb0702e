// The part of the automaton of all traps (or siphons, or flows) that a few examples run through, after
// Esparza, Raskin and Welzel (2021). A step may go to any pooled state that holds the true successor's
// subsets, so the pool accepts many sets of many sizes, and only true ones. Quadratic in its states on
// words, and cubic on trees.
import type { Space } from "../../automata/automaton.js";
import { pairKey } from "../../automata/diagrams.js";
import { cached, Numbering } from "../../collections/numbering.js";
import { foldTree, mapTree, type Tree } from "../../collections/tree.js";
import type { Instance } from "../../instance/instance.js";
import type { Edge, Family, PlaceLetter } from "../../logic/invariant.js";
import type { Task } from "../../runtime/budget.js";
import { trim } from "../trim.js";
import { marksAt } from "../witness.js";
import type { SubsetAutomaton, Subsets } from "./subsetAutomaton.js";
import type { PlaceSet } from "./traps.js";

export function lettersOf(instance: Instance, places: PlaceSet): Tree<PlaceLetter> {
  return mapTree(instance.shape.skeleton, (_, position) => ({
    marks: marksAt(instance, position),
    states: instance.model.components.map(({ states }, component) => {
      const member = instance.members[instance.memberAt[component][position]];
      return member ? [...states.keys()].filter((state) => places[member.firstPlace + state]) : [];
    }),
  }));
}

/** A true successor, and the least pooled states that hold it among the first `compared`. Larger ones accept no more. */
interface Successor {
  readonly subsets: Subsets;
  targets: readonly number[];
  compared: number;
}

export class Pool {
  private readonly states = new Numbering<string, Subsets>();
  private readonly letters = new Numbering<string, PlaceLetter>();
  private readonly examples: Tree<PlaceLetter>[] = [];
  private readonly successors = new Map<string, Successor>();
  private readonly steps = new Map<number, Successor[]>();

  constructor(
    private readonly space: Space,
    private readonly faults: SubsetAutomaton,
  ) {
    this.states.of(faults.absent.join(), faults.absent);
  }

  private letter(letter: PlaceLetter): PlaceLetter {
    return this.letters.values[this.letters.of(`${letter.marks} ${letter.states.join(";")}`, letter)];
  }

  /** Pools the run on a true set. */
  add(example: Tree<PlaceLetter>): void {
    this.examples.push(example);
    const run = foldTree(example, this.faults.absent, (letter, left, right) =>
      this.faults.step(left, right, this.letter(letter)),
    );
    for (const subsets of run) this.states.of(subsets.join(), subsets);
    // The same places may matter beside other constants, and most positions of a set have no place at all.
    const seen = [...this.letters.values];
    for (const marks of new Set([0, ...seen.map((letter) => letter.marks)]))
      for (const { states } of [...seen, { states: seen[0].states.map(() => []) }])
        this.letter({ marks, states });
  }

  private targets(left: number, right: number, letter: number): readonly number[] {
    const states = this.states.values;
    const successor = (cached(this.steps, pairKey(left, right), () => [])[letter] ??= this.successor(
      left,
      right,
      letter,
    ));
    this.space.budget.spend(1 + states.length - successor.compared);
    const isWithin = (a: number, b: number): boolean => this.faults.isWithin(states[a], states[b]);
    for (; successor.compared < states.length; successor.compared++) {
      const state = successor.compared;
      if (
        !this.faults.isWithin(successor.subsets, states[state]) ||
        successor.targets.some((target) => isWithin(target, state))
      )
        continue;
      successor.targets = [...successor.targets.filter((target) => !isWithin(state, target)), state];
    }
    return successor.targets;
  }

  private successor(left: number, right: number, letter: number): Successor {
    const subsets = this.faults.step(
      this.states.values[left],
      this.states.values[right],
      this.letters.values[letter],
    );
    return cached(this.successors, subsets.join(), () => ({ subsets, targets: [], compared: 0 }));
  }

  /** What the pool accepts now. If it grows during a pause, the listing starts again. */
  *family(): Task<Family> {
    const [states, letters, examples] = [
      [...this.states.values],
      [...this.letters.values],
      [...this.examples],
    ];
    const edges: Edge[] = [];
    for (let left = 0; left < states.length; left++)
      for (let right = 0; right < (this.space.branching ? states.length : 1); right++) {
        for (let letter = 0; letter < letters.length; letter++)
          for (const target of this.targets(left, right, letter)) edges.push([left, right, letter, target]);
        if (this.space.budget.due()) yield;
        if (this.examples.length > examples.length) return yield* this.family();
      }
    this.space.budget.spend(edges.length);
    const accepting = [...states.keys()].filter((state) => this.faults.accepts(states[state]));
    return {
      kind: this.faults.kind,
      family: trim({ states: states.length, letters, edges, accepting }),
      examples,
    };
  }
}
