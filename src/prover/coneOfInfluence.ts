// Cones of influence (Kurshan 1994), in one pass over the interactions for each layer.
import { componentsIn, componentsInValue, type Formula, mentionsDeadlock } from "../model/formula.js";
import { guardedBy, type Interaction, type Model } from "../model/model.js";
import { TUNING } from "../runtime/tuning.js";

/**
 * Growing sets of components, from those that the formula tests to all of them. A witness is arbitrary in
 * the components that its property ignores. Ruling it out by those is true and useless, and each such
 * component multiplies the cost of every later search.
 */
export function conesOfInfluence(
  { components, interactions }: Model,
  formula: Formula,
): ReadonlySet<number>[] {
  const all = [...components.keys()];
  /** What decides how the interaction changes these components. */
  const inputsOf = (interaction: Interaction, cone: ReadonlySet<number>): number[] => {
    const { parts } = interaction;
    const own = parts.filter(
      ({ member, action }) =>
        cone.has(member.component) && (action.kind !== "test" || !components[member.component].variable),
    );
    if (own.length === 0) return [];
    const values = own.flatMap(({ action }) =>
      action.kind === "assign" && action.value ? componentsInValue(action.value) : [],
    );
    return [
      ...guardedBy(interaction),
      ...values,
      ...parts.flatMap(({ member, action }) => (action.kind === "assign" ? [] : [member.component])),
    ];
  };
  const cones: ReadonlySet<number>[] = [];
  let cone = new Set(mentionsDeadlock(formula) ? all : componentsIn(formula));
  while (cone.size > (cones.at(-1)?.size ?? 0) && cone.size + TUNING.fewComponents <= all.length) {
    const inner = cone;
    cones.push(inner);
    cone = new Set([...inner, ...interactions.flatMap((interaction) => inputsOf(interaction, inner))]);
  }
  return [...cones, new Set(all)];
}
