import { evaluate, tuples } from "../../instance/evaluate.js";
import { type Instance, memberOf } from "../../instance/instance.js";
import { NOWHERE } from "../../instance/shape.js";
import type { Compiler } from "../../logic/compile.js";
import { presenceOf, type RoleAutomaton, Roles } from "../../logic/roles.js";
import { Translation } from "../../logic/translate.js";
import { membersDiffer } from "../../logic/windowInvariant.js";
import { all, TOP } from "../../logic/wss.js";
import type { Model, Window } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";

/** Accepts the placements of a window in all instances. A label lists the window's members at that position. */
export function* placementAutomaton(
  model: Model,
  compiler: Compiler,
  window: Window,
): Task<RoleAutomaton<number[]>> {
  const translation = new Translation(model);
  const { members } = window;
  const roles = new Roles(model, [...members.keys()], (member) => [
    members[member].index,
    presenceOf(model, members[member].component),
  ]);
  const placement = translation.someArguments(window, (environment) =>
    all([
      ...members.map((member) => translation.atMember(member, environment, () => TOP)),
      membersDiffer(translation, window, environment),
      roles.define((member, x) => translation.isMember(members[member], environment, x)),
    ]),
  );
  return roles.read(yield* compiler.compile(all([translation.isInstance(), placement])), (named) => named);
}

/** The window's members in each of its placements in one instance. */
export function placementsIn(instance: Instance, { parameters, where, members }: Window): number[][] {
  const placements: number[][] = [];
  for (const positions of tuples(parameters.length, instance.shape.size)) {
    const bindings = new Map(parameters.map((name, index) => [name, positions[index]]));
    instance.budget.spend(members.length);
    if (!evaluate(where, instance, bindings)) continue;
    const placed = members.map((member) => memberOf(instance, member, bindings));
    if (!placed.includes(NOWHERE) && new Set(placed).size === placed.length) placements.push(placed);
  }
  return placements;
}
