// Windows found from a witness: a few members that interact, whose view in that one instance already
// rules the witness out, described by terms so that they fit every size.
import { Numbering } from "../../collections/numbering.js";
import type { Instance } from "../../instance/instance.js";
import { NOWHERE, type Shape } from "../../instance/shape.js";
import {
  compare,
  endsOf,
  type Formula,
  junction,
  shift,
  type Term,
  truth,
  variable,
} from "../../model/formula.js";
import type { Move, Window } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import { type Branch, branchesOf, relationFolder, type Transitions } from "../transitions.js";
import type { Witness } from "../witness.js";
import { type Cut, reachableMarkings } from "./view.js";

/** Pairs of members that share a firing, and then triples around one member. */
function* groupsOf({ members, budget }: Instance, { events }: Transitions): Generator<number[]> {
  const neighbours = members.map(() => new Set<number>());
  const meet = ({ member }: Branch, later: readonly number[]): number[] => {
    budget.spend(later.length);
    for (const other of later) {
      neighbours[member].add(other);
      neighbours[other].add(member);
    }
    return [member, ...later];
  };
  const membersOf = relationFolder<number[]>(budget, [], meet, (all) => [...new Set(all.flat())]);
  for (const event of events) meet(event, membersOf(event.rest));
  for (const [hub, others] of neighbours.entries())
    for (const other of others) if (hub < other) yield [hub, other];
  for (const [hub, others] of neighbours.entries())
    for (const a of others)
      for (const b of others) if (a < b && (hub < a || !neighbours[a].has(b))) yield [a, hub, b];
}

function* rulesOut(
  { instance, configuration }: Witness,
  { initial, events }: Transitions,
  group: readonly number[],
): Task<boolean> {
  const { budget } = instance;
  budget.spend(8 * events.length);
  const moveLists = new Numbering<readonly Move[]>();
  const distinct = (cuts: readonly Cut[]): Cut[] => [
    ...new Map(
      cuts.map((cut) => [
        cut.map(({ member, moves }) => `${member}:${moveLists.of(moves, moves)}`).join(),
        cut,
      ]),
    ).values(),
  ];
  const extend = ({ member, moves }: Branch, rests: Cut[]): Cut[] =>
    group.includes(member) ? rests.map((rest) => [{ member: group.indexOf(member), moves }, ...rest]) : rests;
  const fold = relationFolder<Cut[]>(budget, [[]], extend, (all) =>
    all.length === 1 ? all[0] : distinct(all.flat()),
  );
  const cutsOf = (branches: readonly Branch[]): Cut[] =>
    distinct(branches.flatMap((branch) => extend(branch, fold(branch.rest))));
  const markings = yield* reachableMarkings(cutsOf(branchesOf(initial)), cutsOf(events), budget);
  return !markings.some((marking) => marking.every((state, index) => state === configuration[group[index]]));
}

/** Terms for some positions, and the conditions on their variables that are worth trying, the most general first. */
interface Description {
  readonly terms: ReadonlyMap<number, Term>;
  readonly parameters: readonly string[];
  readonly conditions: readonly Formula[];
}

const I = variable("i");

function describe(shape: Shape, positions: readonly number[]): Description[] {
  const { topology, size } = shape;
  if (positions.length === 0) return [{ terms: new Map(), parameters: [], conditions: [truth(true)] }];
  if (topology === "clique") {
    const parameters = ["i", "j", "k"].slice(0, positions.length);
    const differ = parameters.flatMap((a, index) =>
      parameters.slice(0, index).map((b) => compare(variable(b), "!=", variable(a))),
    );
    return [
      {
        terms: new Map(positions.map((position, index) => [position, variable(parameters[index])])),
        parameters,
        conditions: [junction("and", differ)],
      },
    ];
  }
  const from = (base: number, position: number): Term | undefined => {
    if (topology !== "tree") {
      const offset = topology === "ring" ? (position - base + size) % size : position - base;
      return offset >= 0 && offset <= 2 ? shift(I, offset) : undefined;
    }
    const parent = shape.parent[position];
    const of = position === base || parent === NOWHERE ? undefined : from(base, parent);
    return position === base ? I : of && { kind: shape.left[parent] === position ? "left" : "right", of };
  };
  const ends = endsOf(topology);
  const bases = new Set(topology === "tree" ? [...positions, shape.parent[positions[0]]] : positions);
  return [...bases].flatMap((base) => {
    const terms = new Map(positions.map((position) => [position, from(base, position) as Term]));
    if (![...terms.values()].every((term) => term)) return [];
    const at = ends.filter(({ kind }) => base === (kind === "last" ? size - 1 : shape.anchor));
    const inner = junction(
      "and",
      ends.map((end) => compare(I, "!=", end)),
    );
    return [
      {
        terms,
        parameters: ["i"],
        conditions: [truth(true), ...(at.length > 0 ? at.map((end) => compare(I, "==", end)) : [inner])],
      },
    ];
  });
}

/** Offers windows to `accept` until it takes one, and says whether it did. */
export function* guessWindows(
  witness: Witness,
  transitions: Transitions,
  accept: (window: Window) => Task<boolean>,
): Task<boolean> {
  const { instance } = witness;
  const isIndexed = (member: number): boolean =>
    instance.model.components[instance.members[member].component].index !== undefined;
  let groups = 0;
  for (const group of groupsOf(instance, transitions)) {
    if (++groups > TUNING.windowGroups) break;
    if (!(yield* rulesOut(witness, transitions, group))) continue;
    const positions = [
      ...new Set(group.filter(isIndexed).map((member) => instance.members[member].position)),
    ];
    for (const { terms, parameters, conditions } of describe(instance.shape, positions)) {
      const members = group.map((member) => {
        const { component, position } = instance.members[member];
        return isIndexed(member) ? { component, index: terms.get(position) } : { component };
      });
      for (const where of conditions)
        if (yield* accept({ name: "found", parameters, where, members })) return true;
    }
  }
  return false;
}
