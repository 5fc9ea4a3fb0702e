import { evaluate, tuples } from "../../instance/evaluate.js";
import { frameOf, type Instance } from "../../instance/instance.js";
import { NOWHERE } from "../../instance/shape.js";
import { compileMember } from "../../instance/terms.js";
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
  const frame = frameOf(instance);
  const locators = members.map((member) => compileMember(instance.model, member, parameters));
  for (const positions of tuples(parameters.length, instance.shape.size)) {
    const bindings = new Map(parameters.map((name, index) => [name, positions[index]]));
    instance.budget.spend(members.length);
    if (!evaluate(instance.model, where, frame, bindings)) continue;
    const placed = locators.map((locate) => locate(frame));
    if (!placed.includes(NOWHERE) && new Set(placed).size === placed.length) placements.push(placed);
  }
  return placements;
}
