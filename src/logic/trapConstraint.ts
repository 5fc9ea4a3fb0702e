import type { Model } from "../model/model.js";
import { someFiring } from "./firing.js";
import type { Places } from "./tracks.js";
import { Translation } from "./translate.js";
import { all, and, exists, not, some, type Variable, type Wss } from "./wss.js";

/**
 * The paper's trap constraint on a set of places. The set is no trap when every member of some firing has
 * a move that ends outside it, and one of them has such a move that starts inside. With the moves
 * reversed it is the constraint for siphons.
 */
export function trapConstraint(model: Model, inside: Places, reversed = false): Wss {
  const [start, end] = reversed ? (["to", "from"] as const) : (["from", "to"] as const);
  const leaks = model.interactions.map((interaction) =>
    someFiring(model, interaction, (firing) =>
      and(
        firing.everyMemberHas((component, move, x) => not(inside(component, [move[end]], x))),
        firing.someMemberHas((component, move, x) =>
          and(inside(component, [move[start]], x), not(inside(component, [move[end]], x))),
        ),
      ),
    ),
  );
  return all(leaks.map(not));
}

/** The component's member at `x` starts on one of the places. */
export function startsInside(model: Model, inside: Places, component: number, x: Variable): Wss {
  const translation = new Translation(model);
  return some(
    model.components[component].initial.map(({ states }, line) =>
      and(translation.startsBy(component, line, x), inside(component, states, x)),
    ),
  );
}

export function isInitiallyMarked(model: Model, inside: Places): Wss {
  return exists((x) =>
    some(model.components.map((_, component) => startsInside(model, inside, component, x))),
  );
}
