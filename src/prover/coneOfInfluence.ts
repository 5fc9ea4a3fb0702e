// Cones of influence (Kurshan 1994), in one pass over the interactions for each layer.
import { type Formula, subformulas } from "../model/formula.js";
import type { Model } from "../model/model.js";
import { TUNING } from "../runtime/tuning.js";

/**
 * Growing sets of components, from those that the formula tests to all of them. A witness is arbitrary in
 * the components that its property ignores. Ruling it out by those is true and useless, and each such
 * component multiplies the cost of every later search.
 */
export function conesOfInfluence(
  { components, interactions }: Model,
  formula?: Formula,
): ReadonlySet<number>[] {
  const all = [...components.keys()];
  const tested = (inner: Formula): number[] =>
    inner.kind === "deadlock"
      ? all
      : inner.kind === "test"
        ? [inner.member.component]
        : subformulas(inner).flatMap(tested);
  const groups = interactions.map(({ parts }) => parts.map(({ member }) => member.component));
  const cones: ReadonlySet<number>[] = [];
  let cone = new Set(formula ? tested(formula) : all);
  while (cone.size > (cones.at(-1)?.size ?? 0) && cone.size + TUNING.fewComponents <= all.length) {
    const inner = cone;
    cones.push(inner);
    cone = new Set([
      ...inner,
      ...groups.filter((group) => group.some((component) => inner.has(component))).flat(),
    ]);
  }
  return [...cones, new Set(all)];
}
