// What an invariant says of one configuration, read off its data with no automaton operation.
import { cached } from "../collections/numbering.js";
import { foldTree } from "../collections/tree.js";
import { allConfigurations } from "../instance/enumerate.js";
import { type Configuration, type Instance, instantiate, memberOf } from "../instance/instance.js";
import { markedPlaces } from "../instance/net.js";
import { initialConfigurations } from "../instance/start.js";
import { successorsOf } from "../instance/step.js";
import { Signature } from "../logic/clauses/cube.js";
import { groundings, type GroundLiteral } from "../logic/clauses/grounding.js";
import type { AnyInvariant, Clauses, PlaceLetter, Table } from "../logic/invariant.js";
import { withTracks } from "../logic/tracks.js";
import { placementsIn } from "../prover/views/placements.js";
import { encode, marksAt, type Witness, witnessIn } from "../prover/witness.js";
import type { Task } from "../runtime/budget.js";

/** The totals of the accepting runs, where `weigh` gives a letter's weight at a position, or forbids it. */
function totals(
  table: Table,
  { instance }: Witness,
  weigh: (letter: PlaceLetter, position: number) => number | undefined,
): number[] {
  type Runs = (readonly [state: number, total: number])[];
  const runs = foldTree<unknown, Runs>(instance.shape.skeleton, [[0, 0]], (_, lefts, rights, position) => {
    const weights = table.letters.map((letter) =>
      letter.marks === marksAt(instance, position) ? weigh(letter, position) : undefined,
    );
    const reached = new Map<string, Runs[number]>();
    instance.budget.spend(table.edges.length);
    for (const [left, right, letter, target] of table.edges)
      for (const a of weights[letter] === undefined ? [] : lefts.filter(([state]) => state === left))
        for (const b of rights.filter(([state]) => state === right)) {
          const total = a[1] + b[1] + (weights[letter] as number);
          reached.set(`${target} ${total}`, [target, total]);
        }
    return [...reached.values()];
  });
  return runs[runs.length - 1].filter(([state]) => table.accepting.includes(state)).map(([, total]) => total);
}

/** Whether the configuration marks every set of places that each start marks and that no step leaves empty. */
export function* marksEveryTrap({ instance, configuration }: Witness): Task<boolean> {
  const outside = new Set(markedPlaces(instance, configuration));
  const isOutside = (each: Configuration): boolean =>
    markedPlaces(instance, each).every((place) => outside.has(place));
  for (let known = 0; known < outside.size;) {
    known = outside.size;
    for (const from of allConfigurations(instance)) {
      if (!isOutside(from) && successorsOf(instance, from).some(isOutside))
        for (const place of markedPlaces(instance, from)) outside.add(place);
      if (instance.budget.due(2)) yield;
    }
  }
  return [...initialConfigurations(instance)].some(isOutside);
}

const tracked = new WeakMap<Instance, Instance>();

function satisfies({ cubes }: Clauses, { instance, configuration }: Witness): boolean {
  const { model, shape, values } = instance;
  const signature = new Signature(model);
  const holds = ({ field, positions, allows }: GroundLiteral): boolean =>
    allows(
      instance.constants[field - model.components.length] ??
        configuration[memberOf(instance, field, positions)],
    );
  return !cubes.some((cube) =>
    groundings(signature, cube, shape.size, values).some((literals) => literals.every(holds)),
  );
}

export function admits(invariant: AnyInvariant, given: Witness): boolean {
  if (invariant.kind === "clauses") return satisfies(invariant, given);
  const onTracks = cached(tracked, given.instance, () =>
    instantiate(withTracks(given.instance.model), given.instance, given.instance.budget),
  );
  const witness = witnessIn(onTracks, encode(given));
  const { instance, configuration } = witness;
  const stateAt = (component: number, position: number): number | undefined =>
    configuration[instance.memberAt[component][position]];
  if (invariant.kind === "windows")
    return invariant.views.every(({ window, markings }) =>
      placementsIn(instance, window).every((members) =>
        markings.some((marking) =>
          members.every((member, index) => marking[index] === configuration[member]),
        ),
      ),
    );
  if (invariant.kind === "regular") {
    const fits = ({ states }: PlaceLetter, position: number): 0 | undefined =>
      states.every(
        ([state], component) =>
          state === stateAt(component, position) || invariant.automaton.reads?.includes(component) === false,
      )
        ? 0
        : undefined;
    return totals(invariant.automaton, witness, fits).length > 0;
  }
  const tokens = totals(
    invariant.family,
    witness,
    ({ states }, position) =>
      states.filter((own, component) => own.includes(stateAt(component, position) ?? -1)).length,
  );
  return tokens.every(
    (count) => ({ traps: count >= 1, siphons: count === 0, flows: count === 1 })[invariant.kind],
  );
}
