// The transitions of one instance, as the accepting runs of the firing automata on its shape. They are kept
// as an acyclic graph that is linear in the size, where a list of them could be exponential.
import { ABSENT } from "../automata/automaton.js";
import { pairKey } from "../automata/diagrams.js";
import { cached, Numbering } from "../collections/numbering.js";
import type { Instance } from "../instance/instance.js";
import { NOWHERE } from "../instance/shape.js";
import type { LocalMoves, RoleAutomaton } from "../logic/roles.js";
import type { System } from "../logic/system.js";
import type { Move } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { marksAt } from "./witness.js";

export interface Branch {
  readonly member: number;
  readonly moves: readonly Move[];
  readonly rest: Relation;
}

/** What some firings still have to do, from `member` on. */
export interface Relation {
  readonly id: number;
  readonly member: number;
  /** For the firings that name this member. */
  readonly branches: readonly Branch[];
  /** For those that do not. */
  readonly later?: Relation;
}

/** Nothing is left to do. */
export const DONE: Relation = { id: 0, member: Infinity, branches: [] };

export interface Transitions {
  /** Each path names every member, and each of its choices is an initial configuration. Missing if there is none. */
  readonly initial: Relation | undefined;
  /** All firings, grouped by their first member and its moves. */
  readonly events: readonly Branch[];
}

/** The first branches of all firings of the relation. */
export function branchesOf(relation: Relation | undefined): Branch[] {
  const branches: Branch[] = [];
  for (let at = relation; at; at = at.later) for (const branch of at.branches) branches.push(branch);
  return branches;
}

/** A memoized pass that joins the values of a relation's firings. It recurses only along one firing. */
export function relationFolder<T>(
  budget: Budget,
  done: T,
  atBranch: (branch: Branch, rest: T) => T,
  join: (values: T[]) => T,
): (relation: Relation) => T {
  const memo = new Map<Relation, T>([[DONE, done]]);
  const fold = (relation: Relation): T => {
    const open: Relation[] = [];
    for (let at: Relation | undefined = relation; at && !memo.has(at); at = at.later) open.push(at);
    for (const at of open.reverse()) {
      budget.spend(at.branches.length);
      const values = at.branches.map((branch) => atBranch(branch, fold(branch.rest)));
      memo.set(at, join(at.later ? [...values, memo.get(at.later) as T] : values));
    }
    return memo.get(relation) as T;
  };
  return fold;
}

/** Makes equal relations one object. */
class Relations {
  private readonly known = new Map<string, Relation>();
  private readonly unions = new Map<number, Relation>();
  private readonly moveIds = new Numbering<readonly Move[]>();

  constructor(private readonly budget: Budget) {}

  node(member: number, branches: readonly Branch[], later?: Relation): Relation {
    let key = `${member} ${later?.id}`;
    for (const { moves, rest } of branches) key += ` ${this.moveIds.of(moves, moves)}:${rest.id}`;
    this.budget.spend(1 + branches.length);
    return cached(this.known, key, () => ({ id: this.known.size + 1, member, branches, later }));
  }

  union(a: Relation | undefined, b: Relation | undefined): Relation | undefined {
    if (!a || !b || a === b) return a ?? b;
    if (b.member < a.member) return this.union(b, a);
    return cached(this.unions, pairKey(a.id, b.id), () => {
      if (a.member < b.member) return this.node(a.member, a.branches, this.union(a.later, b));
      const branches = [...a.branches];
      for (const branch of b.branches) {
        const twin = branches.findIndex(({ moves }) => moves === branch.moves);
        if (twin < 0) branches.push(branch);
        else branches[twin] = { ...branch, rest: this.union(branches[twin].rest, branch.rest) as Relation };
      }
      return this.node(a.member, branches, this.union(a.later, b.later));
    });
  }
}

/** The states of the subtrees that wait for their parent, with the edges that lead on from there. */
interface Front {
  readonly waiting: readonly number[];
  readonly edges: { readonly label: LocalMoves; readonly to: Front }[];
  relation?: Relation;
}

function runsOf(
  firing: RoleAutomaton<LocalMoves>,
  instance: Instance,
  relations: Relations,
): Relation | undefined {
  const layers: Front[][] = [[{ waiting: [], edges: [] }]];
  for (const [position, node] of instance.shape.skeleton.entries()) {
    const next = new Map<number | string, Front>();
    const marksHere = marksAt(instance, position);
    for (const { waiting, edges } of layers[position]) {
      const others = waiting.slice();
      const right = node.right ? (others.pop() as number) : ABSENT;
      for (const { care, marks, label, target } of firing.edges(
        node.left ? (others.pop() as number) : ABSENT,
        right,
      )) {
        instance.budget.spend(1);
        if ((marksHere & care) !== marks) continue;
        const key = others.length === 0 ? target : `${others.join()} ${target}`;
        edges.push({ label, to: cached(next, key, () => ({ waiting: [...others, target], edges: [] })) });
      }
    }
    layers.push([...next.values()]);
  }
  for (const front of layers[layers.length - 1]) if (firing.accepts(front.waiting[0])) front.relation = DONE;
  for (let position = layers.length - 2; position >= 0; position--)
    for (const front of layers[position])
      for (const { label, to } of front.edges) {
        let rest = to.relation;
        for (let named = label.length - 1; rest && named >= 0; named--) {
          const member = instance.memberAt[label[named].component][position];
          rest =
            member === NOWHERE
              ? undefined
              : relations.node(member, [{ member, moves: label[named].moves, rest }]);
        }
        front.relation = relations.union(front.relation, rest);
      }
  return layers[0][0].relation;
}

export function* transitionsOf(system: System, instance: Instance): Task<Transitions> {
  const relations = new Relations(system.budget);
  const initial = runsOf(yield* system.initialMarking(), instance, relations);
  const events: Branch[] = [];
  for (const firing of yield* system.firings()) {
    for (const event of branchesOf(runsOf(firing, instance, relations))) events.push(event);
    if (system.budget.due()) yield;
  }
  return { initial, events };
}
