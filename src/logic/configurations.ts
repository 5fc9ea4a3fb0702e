// Configurations and steps as formulas over tracks, for any model that is not wide.
import { effectsOf, mayStart, type Wanted } from "../model/effects.js";
import {
  compare,
  type Formula,
  memberAt,
  type MemberRef,
  NONE,
  type Term,
  truth,
  variable,
} from "../model/formula.js";
import { type Interaction, isEverywhere, isPointer, type Model } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { absentState, ELSEWHERE, HERE, type Places, POINTS_NOWHERE } from "./tracks.js";
import { ANCHOR, bind, type Environment, NO_VARIABLES, Translation } from "./translate.js";
import { all, and, count, forall, iff, implies, not, some, TOP, type Wss } from "./wss.js";

// No name of a model can be this one.
const HOLDER = "#x";

/** A pointer's track has its one mark. */
export function pointsSomewhere(model: Model, marked: Places, component: number): Wss {
  if (!isPointer(model.components[component])) return TOP;
  const marks = [...model.components[component].states.keys()].slice(HERE);
  const translation = new Translation(model);
  return and(
    count((x) => marked(component, marks, x), { op: "==", value: 1 }),
    marks.length > 1
      ? forall((x) => implies(marked(component, [POINTS_NOWHERE], x), translation.isAnchor(x)))
      : TOP,
  );
}

/** The component's track has a state exactly where it has a member. */
export function isWellFormed(model: Model, marked: Places, component: number): Wss {
  if (isEverywhere(model.components[component])) return pointsSomewhere(model, marked, component);
  const translation = new Translation(model);
  return forall((x) =>
    iff(not(marked(component, [absentState(model, component)], x)), translation.hasMember(component, x)),
  );
}

/** Each member of the component has a state that `allows` allows it. */
function hasAllowedStates(
  translation: Translation,
  environment: Environment,
  marked: Places,
  component: number,
  allows: (member: MemberRef, wanted: Wanted) => Formula,
): Wss {
  const declared = translation.model.components[component];
  const pointsAt = (target: Term): Formula => allows({ component }, (value) => compare(value, "==", target));
  const member = memberAt(component, declared.index === undefined ? [] : [variable(HOLDER)]);
  const conditions = declared.states.map((_, state) =>
    !isPointer(declared)
      ? allows(member, [state])
      : state === ELSEWHERE
        ? truth(true)
        : pointsAt(state === HERE ? variable(HOLDER) : NONE),
  );
  return forall((x) =>
    all(
      conditions.map((condition, state) =>
        implies(
          marked(component, [state], x),
          translation.formula(
            condition,
            bind(environment, declared.index === undefined ? ANCHOR : HOLDER, x),
          ),
        ),
      ),
    ),
  );
}

/** Exact on configurations. */
export function isInitial(model: Model, marked: Places, budget: Budget): Wss {
  const translation = new Translation(model, { marked, budget });
  const allows = (member: MemberRef, wanted: Wanted): Formula => mayStart(model, member, wanted, budget);
  return all([
    ...model.components.map((_, component) =>
      hasAllowedStates(translation, NO_VARIABLES, marked, component, allows),
    ),
    ...model.initial.map(({ formula }) => translation.formula(formula, NO_VARIABLES)),
  ]);
}

/** A firing leads from `before` to `after`, on the components that it may change. The formula says nothing of the others. */
export function isStepOf(
  model: Model,
  interaction: Interaction,
  before: Places,
  after: Places,
  budget: Budget,
): Wss {
  const translation = new Translation(model, { marked: before, budget });
  const ofEach = effectsOf(model, interaction, budget).map((effects) =>
    translation.someArguments({ ...effects.interaction, where: effects.enabled }, (environment) =>
      all(
        effects.written.map((component) =>
          hasAllowedStates(translation, environment, after, component, (member, wanted) =>
            effects.becomes(member, wanted),
          ),
        ),
      ),
    ),
  );
  return some(ofEach);
}
