// The one place that decides whether invariants prove a property. It searches for no invariant, and it
// takes nothing on trust from whoever found them: it reads only their plain data.
import { ABSENT } from "../automata/automaton.js";
import { type Letter, pairKey } from "../automata/diagrams.js";
import { intersect } from "../automata/product.js";
import { smallestTree } from "../automata/search.js";
import { smallestAccepted } from "../automata/witness.js";
import type { Tree } from "../collections/tree.js";
import { BeyondClauses } from "../logic/clauses/cube.js";
import { Theory } from "../logic/clauses/theory.js";
import {
  allowsTokens,
  type AnyInvariant,
  type Clauses,
  componentsOf,
  edgesByChildren,
  type Family,
  type Invariant,
  type PlaceLetter,
  type SetKind,
} from "../logic/invariant.js";
import type { LocalMoves, RoleAutomaton } from "../logic/roles.js";
import { System } from "../logic/system.js";
import { badFormula } from "../model/miniscope.js";
import { beyondNets, type Model, type Property, wideBecause } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { TUNING } from "../runtime/tuning.js";
import { admittedBy, smallestAdmitted } from "./admitted.js";
import { type ClauseFailure, findClauseFailure } from "./clauses.js";
import { findInductionFailure, type InductionFailure } from "./inductive.js";

export type Rejection =
  /** A set of the family is broken by this interaction, or without one by the initial marking. */
  | {
      readonly fault: "set";
      readonly kind: SetKind;
      readonly set: Tree<PlaceLetter>;
      readonly interaction?: number;
    }
  | { readonly fault: "failure"; readonly kind: "windows" | "regular"; readonly failure: InductionFailure }
  | { readonly fault: "clauses"; readonly failure: ClauseFailure }
  | { readonly fault: "beyond"; readonly why: string }
  | { readonly fault: "bad"; readonly admitted: Tree<Letter> };

/** Tokens taken from a set and given to it, each counted up to 2. */
type Balance = readonly [takes: number, gives: number];

const plus = (a: Balance, b: Balance): Balance => [Math.min(a[0] + b[0], 2), Math.min(a[1] + b[1], 2)];

function respects(kind: SetKind, [takes, gives]: Balance): boolean {
  if (kind === "traps") return takes === 0 || gives > 0;
  if (kind === "siphons") return gives === 0 || takes > 0;
  return takes === gives || takes === 2;
}

/** The balance of each choice of moves at one position. */
function balances(localMoves: LocalMoves, letter: PlaceLetter): Balance[] {
  let options: Balance[] = [[0, 0]];
  for (const { component, moves } of localMoves) {
    const inside = (state: number): number => (letter.states[component].includes(state) ? 1 : 0);
    const sums = options.flatMap((sum) => moves.map(({ from, to }) => plus(sum, [inside(from), inside(to)])));
    options = [...new Map(sums.map((sum) => [3 * sum[0] + sum[1], sum])).values()];
  }
  return options;
}

/** A set of the family, in some instance, on which a transition of `firing` has a balance that `isWrong`. */
function* offendingSet(
  system: System,
  { family }: Family,
  firing: RoleAutomaton<LocalMoves>,
  isWrong: (balance: Balance) => boolean,
): Task<Tree<PlaceLetter> | undefined> {
  const instances = yield* system.instances();
  const edges = edgesByChildren(family);
  const accepting = new Set(family.accepting);
  const constants = family.letters.map(({ marks }) =>
    system.model.constants.map((_, track) => (marks >> track) & 1),
  );
  const known = new Map<LocalMoves, Balance[][]>();
  return yield* smallestTree<{ instance: number; set: number; role: number; balance: Balance }, PlaceLetter>(
    system.space,
    {
      absent: { instance: ABSENT, set: ABSENT, role: ABSENT, balance: [0, 0] },
      successors(left, right, emit) {
        const below = plus(left.balance, right.balance);
        for (const { care, marks, label, target: role } of firing.edges(left.role, right.role)) {
          const byLetter = known.get(label) ?? [];
          known.set(label, byLetter);
          for (const edge of edges.get(pairKey(left.set, right.set)) ?? []) {
            const letter = family.letters[edge[2]];
            const instance = system.space.diagrams.evaluate(
              instances.step(left.instance, right.instance),
              constants[edge[2]],
            );
            system.budget.spend(1);
            if ((letter.marks & care) !== marks || instances.sinkVerdict(instance) === false) continue;
            for (const here of (byLetter[edge[2]] ??= balances(label, letter)))
              emit({ instance, set: edge[3], role, balance: plus(below, here) }, letter);
          }
        }
      },
      key: ({ instance, set, role, balance }) =>
        ((instance * family.states + set) * firing.size + role) * 9 + 3 * balance[0] + balance[1],
      isGoal: ({ instance, set, role, balance }) =>
        instances.accepts(instance) && accepting.has(set) && firing.accepts(role) && isWrong(balance),
    },
  );
}

function* rejectionOf(whole: System, invariant: Invariant): Task<Rejection | undefined> {
  // The moves of all variables together can be too many to list, and those that the invariant ignores do not matter.
  const read = new Set(componentsOf(whole.model, invariant));
  const ignored = whole.model.components.filter(
    ({ variable }, component) => variable && !read.has(component),
  );
  const system = ignored.length >= TUNING.fewComponents ? whole.showing(read) : whole;
  if (invariant.kind === "windows" || invariant.kind === "regular") {
    const failure = yield* findInductionFailure(system, yield* admittedBy(whole, invariant));
    return failure && { fault: "failure", kind: invariant.kind, failure };
  }
  const { kind } = invariant;
  const unmarked = yield* offendingSet(
    system,
    invariant,
    yield* system.initialMarking(),
    ([tokens]) => !allowsTokens(kind, tokens),
  );
  if (unmarked) return { fault: "set", kind, set: unmarked };
  for (const [interaction, firing] of (yield* system.firings()).entries()) {
    const set = yield* offendingSet(system, invariant, firing, (balance) => !respects(kind, balance));
    if (set) return { fault: "set", kind, set, interaction };
  }
  return undefined;
}

/** Without an instance, or without an initial configuration in any, every property would be proved, and say nothing. */
export class NoInstance extends Error {
  constructor(readonly lacks: "instance" | "start" = "instance") {
    super(`the model has no ${lacks}`);
  }
}

export class Checker {
  private readonly confirmed = new WeakSet<AnyInvariant>();
  /** Its own, so that no search can leave anything in its caches. */
  readonly system: System;
  private readonly isWide: boolean;

  private theory: Theory | undefined;

  constructor(
    readonly model: Model,
    private readonly budget: Budget,
  ) {
    // Of a wide model, automata can tell only which instances there are.
    this.isWide = wideBecause(model) !== undefined;
    this.system = new System(
      this.isWide ? { ...model, components: [], initial: [], interactions: [] } : model,
      budget,
    );
  }

  *requireInstance(): Task<void> {
    const { system } = this;
    if (system.model.assumptions.length > 0 && !(yield* smallestAccepted(yield* system.instances())))
      throw new NoInstance();
    if (
      beyondNets(system.model) &&
      !(yield* smallestAccepted(intersect(yield* system.configurations(), yield* system.initial())))
    )
      throw new NoInstance("start");
  }

  private *checkClauses(clauses: Clauses, property?: Property): Task<Rejection | undefined> {
    try {
      const failure = yield* findClauseFailure(
        (this.theory ??= new Theory(this.model, this.budget)),
        clauses,
        property,
      );
      return failure && { fault: "clauses", failure };
    } catch (error) {
      if (error instanceof BeyondClauses)
        return { fault: "beyond", why: `clauses cannot speak of this model or property: ${error.message}` };
      throw error;
    }
  }

  /** Why this is no invariant of every instance, if it is none. */
  *checkInvariant(invariant: AnyInvariant): Task<Rejection | undefined> {
    if (this.confirmed.has(invariant)) return undefined;
    if (this.isWide && invariant.kind !== "clauses")
      return { fault: "beyond", why: "automata cannot speak of a wide model" };
    const rejection = yield* invariant.kind === "clauses"
      ? this.checkClauses(invariant)
      : rejectionOf(this.system, invariant);
    if (!rejection) this.confirmed.add(invariant);
    return rejection;
  }

  /** Why the invariants do not show that no bad configuration is reachable, if they do not. */
  *checkProof(property: Property, invariants: readonly AnyInvariant[]): Task<Rejection | undefined> {
    if (property.unsupported !== undefined) throw new Error(`'${property.name}' has no formula to check`);
    yield* this.requireInstance();
    for (const invariant of invariants) {
      const rejection = yield* this.checkInvariant(invariant);
      if (rejection) return rejection;
    }
    // Where a proof has clauses, they must exclude the bad configurations by themselves.
    const clauses = invariants.filter((invariant) => invariant.kind === "clauses");
    if (this.isWide || clauses.length > 0)
      return yield* this.checkClauses(
        {
          kind: "clauses",
          cubes: clauses.flatMap(({ cubes }) => cubes),
          pointers: [...new Set(clauses.flatMap(({ pointers }) => pointers))],
        },
        property,
      );
    const bad = yield* this.system.satisfying(badFormula(property));
    const admitted = yield* smallestAdmitted(
      this.system,
      bad,
      invariants.filter((invariant) => invariant.kind !== "clauses"),
    );
    return admitted && { fault: "bad", admitted };
  }
}
