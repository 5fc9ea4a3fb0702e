// A flow (Bozga et al. 2020) of one instance that rules out a configuration, by SAT with lazy clauses: NP-
// hard. A broadcast has too many transitions to list, so each joins the clauses once a candidate breaks it.
import { markedPlaces, type PlaceSet } from "../../instance/greatestTrap.js";
import { type Firing, hasTransitions } from "../../instance/instance.js";
import type { Task } from "../../runtime/budget.js";
import { type Literal, no, SatSolver, yes } from "../../sat/solver.js";
import type { Witness } from "../witness.js";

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

export function* findFlow({ instance, configuration }: Witness, among: PlaceSet): Task<PlaceSet | undefined> {
  const optionsOf = ({ participants }: Firing): Transition[] =>
    participants.map(({ member, moves }) =>
      moves.map(
        ({ from, to }) =>
          [instance.members[member].firstPlace + from, instance.members[member].firstPlace + to] as const,
      ),
    );
  const firings = instance.firings().filter(hasTransitions).map(optionsOf);

  /** A choice of moves that takes at most one token and gives another number. */
  const brokenChoice = (members: readonly Transition[], places: PlaceSet): Transition | undefined => {
    interface Choice {
      readonly move: Transition[number];
      readonly rest?: Choice;
    }
    // By three times the tokens taken plus those given.
    let choices: (Choice | undefined)[] = [undefined];
    for (const moves of members) {
      const longer: Choice[] = [];
      choices.forEach((rest, sum) => {
        for (const move of moves) {
          const takes = Math.floor(sum / 3) + places[move[0]];
          if (takes < 2) longer[3 * takes + Math.min((sum % 3) + places[move[1]], 2)] ??= { move, rest };
        }
      });
      choices = longer;
    }
    instance.budget.spend(members.length);
    const moves = [];
    for (let choice = choices[1] ?? choices[2] ?? choices[3] ?? choices[5]; choice; choice = choice.rest)
      moves.push(choice.move);
    return moves.length > 0 ? moves : undefined;
  };

  const clauses = new SatSolver(instance.places, instance.budget);
  const initial = markedPlaces(instance, instance.initial);
  const marked = markedPlaces(instance, configuration);
  among.forEach((allowed, place) => allowed || clauses.add([no(place)]));
  clauses.add(initial.map(yes));
  const starts = initial.filter((place) => among[place]);
  starts.forEach((a, index) => starts.slice(0, index).forEach((b) => clauses.add([no(a), no(b)])));
  for (const place of marked) clauses.add([no(place), ...without(marked, place)]);
  for (const members of firings)
    for (const clause of balanceClauses(members.map((moves) => moves[0]))) clauses.add(clause);

  for (let places = yield* clauses.solve(); places; places = yield* clauses.solve()) {
    const candidate = places;
    const broken = firings
      .map((members) => brokenChoice(members, candidate))
      .filter((choice) => choice !== undefined);
    if (broken.length === 0) return candidate;
    for (const transition of broken)
      for (const clause of clausesAgainst(transition, candidate)) clauses.add(clause);
  }
  return undefined;
}
