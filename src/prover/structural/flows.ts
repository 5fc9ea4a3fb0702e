// A flow (Bozga et al. 2020) of one instance that rules out a configuration, by SAT with lazy clauses: NP-
// hard. A broadcast has too many transitions to list, so each joins the clauses once a candidate breaks it.
import type { Instance } from "../../instance/instance.js";
import { markedPlaces } from "../../instance/net.js";
import type { Task } from "../../runtime/budget.js";
import { type Literal, no, SatSolver, yes } from "../../sat/solver.js";
import { type Branch, branchesOf, DONE, relationFolder, type Transitions } from "../transitions.js";
import type { Witness } from "../witness.js";
import type { PlaceSet } from "./traps.js";

/** A transition: the place that each member leaves, and the one that it enters. */
type Transition = readonly (readonly [from: number, to: number])[];

const without = (places: readonly number[], place: number): Literal[] =>
  places.filter((other) => other !== place).map(yes);

/** Giving needs taking, and taking exactly one needs giving. */
function balanceClauses(transition: Transition): Literal[][] {
  const inputs = transition.map(([from]) => from);
  const outputs = transition.map(([, to]) => to);
  return transition.flatMap(([from, to]) =>
    from === to
      ? []
      : [
          [no(to), ...inputs.map(yes)],
          [no(from), ...without(inputs, from), ...outputs.map(yes)],
        ],
  );
}

/** Clauses that every flow satisfies, and that `places` does not if it breaks the transition. */
function clausesAgainst(transition: Transition, places: PlaceSet): Literal[][] {
  const inputs = transition.map(([from]) => from);
  const taken = inputs.find((place) => places[place]);
  const given = transition.map(([, to]) => to).filter((place) => places[place]);
  return given.length >= 2 && taken !== undefined
    ? [[no(given[0]), no(given[1]), ...without(inputs, taken)]]
    : balanceClauses(transition);
}

interface Choice {
  readonly move: Transition[number];
  readonly rest: Choice | null;
}

/** By three times the tokens taken plus those given, each counted up to 2: one transition with that balance. */
type Balances = readonly (Choice | null | undefined)[];

function balancesOn({ members, budget }: Instance, places: PlaceSet): (branch: Branch) => Balances {
  const extend = ({ member, moves }: Branch, rests: Balances): Balances => {
    const longer: Choice[] = [];
    const { firstPlace } = members[member];
    budget.spend(moves.length >> 1);
    rests.forEach((rest, sum) => {
      if (rest === undefined) return;
      for (const { from, to } of moves)
        longer[
          3 * Math.min(Math.floor(sum / 3) + places[firstPlace + from], 2) +
            Math.min((sum % 3) + places[firstPlace + to], 2)
        ] ??= { move: [firstPlace + from, firstPlace + to], rest };
    });
    return longer;
  };
  const fold = relationFolder<Balances>(budget, [null], extend, (all) =>
    all.length === 1 ? all[0] : (Object.assign([], ...all.toReversed()) as Balances),
  );
  return (branch) => extend(branch, fold(branch.rest));
}

function transitionOf(first: Choice | null | undefined): Transition {
  const moves = [];
  for (let choice = first; choice; choice = choice.rest) moves.push(choice.move);
  return moves;
}

export function* findFlow(
  { instance, configuration }: Witness,
  { initial, events }: Transitions,
  among: PlaceSet,
): Task<PlaceSet | undefined> {
  const solver = new SatSolver(instance.budget);
  among.forEach(() => solver.variable());
  const marked = markedPlaces(instance, configuration);
  if (initial === DONE) return undefined;
  among.forEach((allowed, place) => allowed || solver.add([no(place)]));
  for (const place of marked) solver.add([no(place), ...without(marked, place)]);
  const ofNothing = balancesOn(instance, new Uint8Array(instance.places));
  for (const event of events)
    for (const clause of balanceClauses(transitionOf(ofNothing(event)[0]))) solver.add(clause);

  while (yield* solver.solve()) {
    const candidate = among.map((_, place) => Number(solver.isTrue(yes(place))));
    if (instance.budget.due(instance.places + 4 * events.length)) yield;
    const balances = balancesOn(instance, candidate);
    const clauses: Literal[][] = [];
    // In a start nothing moves, so it takes as many tokens as it gives: none, one, or at 8 too many.
    for (const choices of branchesOf(initial).map(balances)) {
      const [empty, crowded] = [choices[0], choices[8]].map((choice) =>
        transitionOf(choice).map(([place]) => place),
      );
      const [first, ...others] = crowded.filter((place) => candidate[place]);
      clauses.push(
        ...(empty.length > 0 ? [empty.map(yes)] : []),
        ...others.map((other) => [no(first), no(other)]),
      );
    }
    for (const choices of events.map(balances)) {
      const broken = choices[1] ?? choices[2] ?? choices[3] ?? choices[5];
      if (broken) clauses.push(...clausesAgainst(transitionOf(broken), candidate));
    }
    if (clauses.length === 0) return candidate;
    for (const clause of clauses) solver.add(clause);
  }
  return undefined;
}
