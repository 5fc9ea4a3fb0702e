// The subset construction (Rabin and Scott 1959) of "this set of places is no marked trap", or siphon, or
// flow, which is a firing automaton with a few flags. It accepts all true sets of that kind. Exponential, so
// it is only ever run on examples.
import { ABSENT, type Space } from "../../automata/automaton.js";
import { pairKey } from "../../automata/diagrams.js";
import { EMPTY, type SetId } from "../../automata/stateSets.js";
import { cached } from "../../collections/numbering.js";
import { allowsTokens, type PlaceLetter, type SetKind } from "../../logic/invariant.js";
import type { LocalMoves, RoleAutomaton } from "../../logic/roles.js";

/** Flags are three times the tokens taken plus the tokens given. */
const FLAGS = 9;
const HARMLESS = -1;

interface Rule {
  /** The flags for these totals, or HARMLESS if no further moves can make a fault of them. */
  flags(takes: number, gives: number): number;
  isFault(flags: number): boolean;
}

const RULES: Readonly<Record<SetKind, Rule>> = {
  traps: {
    flags: (takes, gives) => (gives > 0 ? HARMLESS : takes > 0 ? 3 : 0),
    isFault: (flags) => flags !== 0,
  },
  siphons: {
    flags: (takes, gives) => (takes > 0 ? HARMLESS : gives > 0 ? 1 : 0),
    isFault: (flags) => flags !== 0,
  },
  flows: {
    flags: (takes, gives) => (takes > 1 ? HARMLESS : 3 * takes + Math.min(gives, 2)),
    isFault: (flags) => flags !== 0 && flags !== 4,
  },
};

function initialRule(kind: SetKind): Rule {
  return {
    flags: (_, tokens) =>
      kind === "traps" && tokens > 0 ? HARMLESS : Math.min(tokens, kind === "flows" ? 2 : 1),
    isFault: (tokens) => !allowsTokens(kind, tokens),
  };
}

/** The states in whose context some member may still change its state. */
function statesBeforeChange(space: Space, firing: RoleAutomaton<LocalMoves>): Set<number> {
  const afterChange = new Set<number>();
  const beforeChange = new Set<number>();
  for (let known = -1; known !== afterChange.size + beforeChange.size;) {
    known = afterChange.size + beforeChange.size;
    for (let left = 0; left < firing.size; left++)
      for (let right = 0; right < (space.branching ? firing.size : 1); right++)
        for (const { label, target } of firing.edges(left, right)) {
          space.budget.spend(1);
          const changes = label.some(({ moves }) => moves.some(({ from, to }) => from !== to));
          if (changes || afterChange.has(left) || afterChange.has(right)) afterChange.add(target);
          if (changes || beforeChange.has(target) || (space.branching && afterChange.has(right)))
            beforeChange.add(left);
          if (space.branching && (changes || beforeChange.has(target) || afterChange.has(left)))
            beforeChange.add(right);
        }
  }
  return beforeChange;
}

/** The ways in which one firing automaton may yet find fault with a set of places. */
class ViolationNfa {
  private readonly steps = new Map<PlaceLetter, Map<number, SetId>>();

  constructor(
    private readonly space: Space,
    private readonly firing: RoleAutomaton<LocalMoves>,
    private readonly rule: Rule,
    /** Whether a state without a fault so far can still come to one. Leaving out the others makes sets alike. */
    private readonly isOpen: (role: number) => boolean,
    /** Whether a fault so far is worse than none, whatever follows. */
    private readonly monotone: boolean,
  ) {}

  private add(a: number, b: number): number {
    return this.rule.flags(Math.floor(a / 3) + Math.floor(b / 3), (a % 3) + (b % 3));
  }

  private successors(left: number, right: number, letter: PlaceLetter, into: number[]): void {
    const below = this.add(left % FLAGS, right % FLAGS);
    if (below === HARMLESS) return;
    for (const { care, marks, label, target } of this.firing.edges(
      Math.floor(left / FLAGS),
      Math.floor(right / FLAGS),
    )) {
      if ((letter.marks & care) !== marks) continue;
      let options = [below];
      for (const { component, moves } of label) {
        const inside = letter.states[component];
        const sums: number[] = [];
        for (const { from, to } of moves)
          for (const flags of options) {
            const sum = this.add(flags, (inside.includes(from) ? 3 : 0) + (inside.includes(to) ? 1 : 0));
            if (sum !== HARMLESS && !sums.includes(sum)) sums.push(sum);
          }
        options = sums;
      }
      for (const flags of options) {
        if (this.rule.isFault(flags) || this.isOpen(target)) into.push(target * FLAGS + flags);
        if (this.monotone && this.isOpen(target)) into.push(target * FLAGS);
      }
    }
  }

  step(lefts: SetId, rights: SetId, letter: PlaceLetter): SetId {
    if (lefts === EMPTY) return EMPTY;
    const { sets, budget } = this.space;
    return cached(
      cached(this.steps, letter, () => new Map()),
      pairKey(lefts, rights),
      () => {
        const reached: number[] = [];
        for (const left of sets.members(lefts))
          for (const right of sets.members(rights)) this.successors(left, right, letter, reached);
        budget.spend(sets.members(lefts).length * sets.members(rights).length);
        return sets.of(reached);
      },
    );
  }

  findsFault(set: SetId): boolean {
    return this.space.sets
      .members(set)
      .some((state) => this.firing.accepts(Math.floor(state / FLAGS)) && this.rule.isFault(state % FLAGS));
  }
}

/** One set of fault states for the initial marking and for each interaction. Smaller is better. */
export type Subsets = readonly SetId[];

export class SubsetAutomaton {
  private readonly nfas: readonly ViolationNfa[];
  readonly absent: Subsets;

  constructor(
    private readonly space: Space,
    readonly kind: SetKind,
    initial: RoleAutomaton<LocalMoves>,
    firings: readonly RoleAutomaton<LocalMoves>[],
  ) {
    this.nfas = [
      new ViolationNfa(space, initial, initialRule(kind), () => true, false),
      ...firings.map((firing) => {
        const open = statesBeforeChange(space, firing);
        return new ViolationNfa(space, firing, RULES[kind], (role) => open.has(role), kind !== "flows");
      }),
    ];
    this.absent = this.nfas.map(() => space.sets.of([ABSENT]));
  }

  /** Equal letters must be the same object. */
  step(left: Subsets, right: Subsets, letter: PlaceLetter): Subsets {
    this.space.budget.spend(1 + (left.length >> 2));
    return this.nfas.map((nfa, index) => nfa.step(left[index], right[index], letter));
  }

  accepts(subsets: Subsets): boolean {
    return !this.nfas.some((nfa, index) => nfa.findsFault(subsets[index]));
  }

  isWithin(a: Subsets, b: Subsets): boolean {
    for (let index = 0; index < a.length; index++)
      if (!this.space.sets.isSubset(a[index], b[index])) return false;
    return true;
  }
}
