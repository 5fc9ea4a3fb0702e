// One instance of a model without variables as a Petri net. A firing stands for all its transitions: one for
// each choice of moves.
import { cached } from "../collections/numbering.js";
import { type Action, type Move, movesUnder } from "../model/model.js";
import { OutOfBudget } from "../runtime/budget.js";
import { LIMITS } from "../syntax/limits.js";
import { evaluate, tuples } from "./evaluate.js";
import { allBelow, type Configuration, frameOf, type Instance } from "./instance.js";
import { NOWHERE } from "./shape.js";
import { compileMember } from "./terms.js";

export interface Participant {
  readonly member: number;
  readonly moves: readonly Move[];
}

export interface NetFiring {
  readonly interaction: number;
  readonly arguments: readonly number[];
  /** In the order of the members. Each has a move. */
  readonly participants: readonly Participant[];
}

export function limitFirings(count: number): void {
  if (count > LIMITS.firings)
    throw new OutOfBudget("memory", `the limit is ${LIMITS.firings} firings in one instance`);
}

export function markedPlaces({ members }: Pick<Instance, "members">, configuration: Configuration): number[] {
  return members.map(({ firstPlace }, member) => firstPlace + configuration[member]);
}

export function netFirings(instance: Instance): NetFiring[] {
  const { model, shape, budget } = instance;
  const frame = frameOf(instance);
  const firings: NetFiring[] = [];
  for (const [interaction, { parameters, where, parts }] of model.interactions.entries()) {
    const locators = parts.map(({ each, member }) =>
      compileMember(model, member, [...parameters, ...(each?.variables ?? [])]),
    );
    for (const positions of tuples(parameters.length, shape.size)) {
      const bindings = new Map(parameters.map((name, index) => [name, positions[index]]));
      budget.spend(2);
      const actions = new Map<number, Action[]>();
      const exists =
        evaluate(model, where, frame, bindings) &&
        parts.every(({ each, action }, part) =>
          allBelow(each ? shape.size : 1).every((position) => {
            if (
              each &&
              !evaluate(model, each.where, frame, new Map(bindings).set(each.variables[0], position))
            )
              return true;
            const member = locators[part](frame);
            return member === NOWHERE
              ? each !== undefined
              : cached(actions, member, () => []).push(action) > 0;
          }),
        );
      const participants = [...actions]
        .sort(([a], [b]) => a - b)
        .map(([member, all]) => ({
          member,
          moves: movesUnder(model.components[instance.members[member].component], all) ?? [],
        }));
      if (exists && participants.length > 0 && participants.every(({ moves }) => moves.length > 0))
        limitFirings(firings.push({ interaction, arguments: positions, participants }));
    }
  }
  return firings;
}
