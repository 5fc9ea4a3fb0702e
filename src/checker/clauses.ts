// Clauses prove a property if no start is in one of their cubes, every step into a cube comes from one, and
// every bad configuration is in one.
import { type Cube, isOfOthers } from "../logic/clauses/cube.js";
import type { Theory } from "../logic/clauses/theory.js";
import type { Clauses } from "../logic/invariant.js";
import type { Property } from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import { Cover } from "./cover.js";
import { Tableau, type Visitor } from "./tableau.js";

export interface ClauseFailure {
  /** The clause that a start or a step breaks. Without one, a bad configuration may satisfy them all. */
  readonly clause?: Cube;
  readonly interaction?: number;
  /** The case that could not be refuted. */
  readonly open: Cube;
}

/** Without a property, only whether the clauses are an invariant. */
export function* findClauseFailure(
  theory: Theory,
  { cubes, pointers }: Clauses,
  property?: Property,
): Task<ClauseFailure | undefined> {
  const [tableau, cover] = [
    new Tableau(
      theory,
      pointers,
      cubes.some(({ cells }) => cells.some(isOfOthers)),
    ),
    new Cover(theory.signature, theory.budget),
  ];
  for (const cube of cubes) cover.add(cube);
  let open!: Cube;
  const visitor: Visitor = { cover, used: new Set(), visit: (cube) => Boolean((open = cube)) };
  if (property) return tableau.split(theory.bad(property), visitor) ? { open } : undefined;
  const starts = { ...visitor, cover: new Cover(theory.signature, theory.budget) };
  for (const clause of cubes) {
    if (tableau.split(theory.initial, starts, clause)) return { clause, open };
    for (const rule of theory.rules) {
      if (tableau.preimage(clause, rule, visitor)) return { clause, interaction: rule.interaction, open };
      if (theory.budget.due()) yield;
    }
  }
  return undefined;
}
