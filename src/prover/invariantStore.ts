import { acceptsTree, type Automaton } from "../automata/automaton.js";
import type { Letter } from "../automata/diagrams.js";
import { admittedBy, smallestAdmitted } from "../checker/admitted.js";
import { findInductionFailure } from "../checker/inductive.js";
import type { Tree } from "../collections/tree.js";
import {
  type Family,
  type Invariant,
  type Kind,
  KINDS,
  type PlaceLetter,
  type SetKind,
} from "../logic/invariant.js";
import type { System } from "../logic/system.js";
import { POINTS_NOWHERE } from "../logic/tracks.js";
import { isPointer, type Window } from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import { within } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { Teacher } from "./reachability/teacher.js";
import { findFlow } from "./structural/flows.js";
import { lettersOf, Pool } from "./structural/pool.js";
import { SubsetAutomaton } from "./structural/subsetAutomaton.js";
import { findTrap } from "./structural/traps.js";
import { guessWindows } from "./views/guessWindows.js";
import { viewOf } from "./views/view.js";
import type { Witness } from "./witness.js";

/** The invariants found for one model so far. What one property needed serves the others. */
export class InvariantStore {
  readonly teacher: Teacher;
  private readonly faults = new Map<SetKind, SubsetAutomaton>();
  private readonly pools = new Map<SetKind, Pool>();
  private readonly families = new Map<SetKind, Family>();
  private readonly others: Invariant[] = [];
  /** Each window whose view has been computed; null if that cost too much. */
  private readonly views = new Map<string, Invariant | null>();

  constructor(
    readonly system: System,
    readonly kinds: readonly Kind[],
  ) {
    this.teacher = new Teacher(system);
  }

  /** The cheapest kinds first. */
  invariants(): Invariant[] {
    return [...this.families.values(), ...this.others].sort(
      (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
    );
  }

  add(invariant: Invariant): void {
    if (!this.others.includes(invariant)) this.others.push(invariant);
  }

  private *newPool(kind: SetKind): Task<Pool> {
    const { system } = this;
    const faults =
      this.faults.get(kind) ??
      new SubsetAutomaton(system.space, kind, yield* system.initialMarking(), yield* system.firings());
    this.faults.set(kind, faults);
    return new Pool(system.space, faults);
  }

  private *poolSet(witness: Witness, components: ReadonlySet<number>): Task<boolean> {
    const { instance } = witness;
    const transitions = yield* this.teacher.transitionsAt(instance);
    const among = Uint8Array.from(
      instance.members.flatMap(({ component, position }) => {
        const declared = instance.model.components[component];
        const isPlace = (state: number): boolean =>
          !isPointer(declared) || state !== POINTS_NOWHERE || position === instance.shape.anchor;
        return declared.states.map((_, state) => Number(components.has(component) && isPlace(state)));
      }),
    );
    for (const kind of ["traps", "siphons", "flows"] as const) {
      const places = !this.kinds.includes(kind)
        ? undefined
        : kind === "flows"
          ? yield* findFlow(witness, transitions, among)
          : yield* findTrap(witness, transitions, kind, among);
      if (!places) continue;
      const pool = this.pools.get(kind) ?? (yield* this.newPool(kind));
      this.pools.set(kind, pool);
      pool.add(lettersOf(instance, places));
      this.families.set(kind, yield* pool.family());
      return true;
    }
    return false;
  }

  /** Asks each kind in turn, the cheapest first, for an invariant that rules out the witness. */
  *ruleOut(tree: Tree<Letter>, witness: Witness, cones: readonly ReadonlySet<number>[]): Task<boolean> {
    for (const components of cones) if (yield* this.poolSet(witness, components)) return true;
    if (!this.kinds.includes("windows")) return false;
    const { model, visible } = this.system;
    for (const window of model.windows)
      if (
        window.members.every(({ component }) => visible?.has(component) ?? true) &&
        (yield* this.tryWindow(window, tree, Infinity))
      )
        return true;
    return (
      this.views.size < TUNING.guessedWindows &&
      (yield* guessWindows(witness, yield* this.teacher.transitionsAt(witness.instance), (window) =>
        this.tryWindow(window, tree, TUNING.viewWork),
      ))
    );
  }

  private *tryWindow(window: Window, tree: Tree<Letter>, work: number): Task<boolean> {
    const { system } = this;
    const key = JSON.stringify([window.where, window.members]);
    if (!this.views.has(key)) {
      const view = yield* within(system.budget, work, viewOf(system, window));
      this.views.set(key, view ? { kind: "windows", views: [view.value] } : null);
    }
    const invariant = this.views.get(key);
    if (!invariant || acceptsTree(yield* admittedBy(system, invariant), tree)) return false;
    this.add(invariant);
    return true;
  }

  private *excludes(bad: Automaton, invariants: readonly Invariant[]): Task<boolean> {
    return !(yield* smallestAdmitted(this.system, bad, invariants));
  }

  /** Drops each of `items`, the last first, that the rest do without. One too dear to judge is kept. */
  private *dropUnneeded<T>(
    items: readonly T[],
    work: number,
    suffice: (rest: readonly T[]) => Task<boolean>,
  ): Task<readonly T[]> {
    let kept = items;
    for (const item of items.toReversed()) {
      const rest = kept.filter((other) => other !== item);
      if ((yield* within(this.system.budget, work + TUNING.minimizingWork, suffice(rest)))?.value)
        kept = rest;
    }
    return kept;
  }

  /** Those of the invariants that the proof needs. `work` is what the proof itself took. */
  needed(bad: Automaton, invariants: readonly Invariant[], work: number): Task<readonly Invariant[]> {
    return this.dropUnneeded(invariants, work, (rest) => this.excludes(bad, rest));
  }

  private *familyFrom(kind: SetKind, examples: readonly Tree<PlaceLetter>[]): Task<Family> {
    const pool = yield* this.newPool(kind);
    for (const example of examples) pool.add(example);
    return yield* pool.family();
  }

  /** The same proof, with each family grown from only the examples that it needs, and only the views that it needs. */
  *withNeededParts(
    bad: Automaton,
    invariants: readonly Invariant[],
    work: number,
  ): Task<readonly Invariant[]> {
    const { system } = this;
    const proof = [...invariants];
    for (const [index, invariant] of invariants.entries()) {
      const provesWith = (other: Invariant): Task<boolean> => this.excludes(bad, proof.with(index, other));
      if (invariant.kind === "windows") {
        const views = yield* this.dropUnneeded(invariant.views, work, function* (rest) {
          const fewer: Invariant = { kind: "windows", views: rest };
          return (
            (yield* provesWith(fewer)) &&
            !(yield* findInductionFailure(system, yield* admittedBy(system, fewer)))
          );
        });
        proof[index] = { kind: "windows", views };
      } else if (invariant.kind !== "regular") {
        const grow = (examples: readonly Tree<PlaceLetter>[]): Task<Family> =>
          this.familyFrom(invariant.kind, examples);
        const examples = yield* this.dropUnneeded(invariant.examples, work, function* (rest) {
          return yield* provesWith(yield* grow(rest));
        });
        proof[index] = yield* grow(examples);
      }
    }
    return proof;
  }
}
