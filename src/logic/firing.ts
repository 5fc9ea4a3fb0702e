// The rules for static firings, as formulas: who takes part, when a firing is enabled, and which moves it has.
import { effectsOf } from "../model/effects.js";
import type { Formula } from "../model/formula.js";
import { type Interaction, isStatic, type Model, type Move, movesUnder, type Part } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import type { Places } from "./tracks.js";
import { bind, type Environment, NO_VARIABLES, Translation } from "./translate.js";
import { all, and, exists, not, or, type Predicate, some, TOP, type Variable, type Wss } from "./wss.js";

/** A condition on one move of the member at `x`. */
export type MoveCondition = (component: number, move: Move, x: Variable) => Wss;

/** The firing of an interaction for given arguments. */
class FiringFormulas {
  constructor(
    private readonly translation: Translation,
    private readonly parts: readonly Part[],
    private readonly environment: Environment,
  ) {}

  private someNamedBy({ each, member }: Part, body: Predicate): Wss {
    const { translation, environment } = this;
    if (!each) return translation.atMember(member, environment, body);
    return exists((j) => {
      const inner = bind(environment, each.variables[0], j);
      return and(translation.formula(each.where, inner), translation.atMember(member, inner, body));
    });
  }

  /** The part names the member of its component at `x`. */
  names({ each, member }: Part, x: Variable): Wss {
    const { translation, environment } = this;
    if (!each) return translation.isMember(member, environment, x);
    const through = (j: Variable): Wss => {
      const inner = bind(environment, each.variables[0], j);
      return and(translation.formula(each.where, inner), translation.isMember(member, inner, x));
    };
    return member.index?.kind === "variable" && member.index.name === each.variables[0]
      ? through(x)
      : exists(through);
  }

  takesPart(component: number, x: Variable): Wss {
    return some(this.partsOf(component).map((part) => this.names(part, x)));
  }

  private partsOf(component: number): Part[] {
    return this.parts.filter(({ member }) => member.component === component);
  }

  /** There is a firing, and `condition` holds of each part at each member that it names. */
  exists(condition: (part: Part, x: Variable) => Wss = () => TOP): Wss {
    const { parts } = this;
    const clash = (a: Part, b: Part): boolean =>
      a.member.component === b.member.component &&
      a.action.kind === "port" &&
      b.action.kind === "port" &&
      a.action.port !== b.action.port;
    return all([
      this.translation.atMembers(
        parts.filter(({ each }) => !each).map((part) => [part.member, (x): Wss => condition(part, x)]),
        this.environment,
      ),
      ...parts
        .filter(({ each }) => each)
        .map((part) => not(this.someNamedBy(part, (x) => not(condition(part, x))))),
      ...parts.flatMap((a, index) =>
        parts
          .slice(0, index)
          .filter((b) => clash(a, b))
          .map((b) => not(this.someNamedBy(a, (x) => this.names(b, x)))),
      ),
      parts.every(({ each }) => each) ? some(parts.map((part) => this.someNamedBy(part, () => TOP))) : TOP,
    ]);
  }

  /** The member at `x`, which the part names, has a move by this part that meets the condition and passes all tests. */
  private offers(part: Part, x: Variable, condition: MoveCondition): Wss {
    const { component } = part.member;
    const others = this.partsOf(component).filter((other) => other !== part);
    const passesTests = ({ from }: Move): Wss =>
      all(
        others
          .filter(({ action }) => action.kind === "test" && !action.states.includes(from))
          .map((test) => not(this.names(test, x))),
      );
    const moves = movesUnder(this.translation.model.components[component], [part.action]) ?? [];
    return some(moves.map((move) => and(passesTests(move), condition(component, move, x))));
  }

  /** A test adds no move of its own to a member that takes a port. */
  private yieldsToPort(part: Part, x: Variable): Wss {
    const ports =
      part.action.kind === "test"
        ? this.partsOf(part.member.component).filter(({ action }) => action.kind === "port")
        : [];
    return some(ports.map((port) => this.names(port, x)));
  }

  /** There is a firing, and each of its members has a move that meets the condition. */
  everyMemberHas(condition: MoveCondition): Wss {
    return this.exists((part, x) => or(this.yieldsToPort(part, x), this.offers(part, x, condition)));
  }

  someMemberHas(condition: MoveCondition): Wss {
    return some(
      this.parts.map((part) =>
        this.someNamedBy(part, (x) => and(not(this.yieldsToPort(part, x)), this.offers(part, x, condition))),
      ),
    );
  }
}

export function someFiring(
  model: Model,
  interaction: Interaction,
  body: (firing: FiringFormulas) => Wss,
): Wss {
  const translation = new Translation(model);
  return translation.someArguments(interaction, (environment) =>
    body(new FiringFormulas(translation, interaction.parts, environment)),
  );
}

function isEnabled(model: Model, interaction: Interaction, marked: Places, budget: Budget): Wss {
  if (!isStatic(interaction)) {
    const translation = new Translation(model, { marked, budget });
    return some(
      effectsOf(model, interaction, budget).map((effects) =>
        translation.someArguments({ ...effects.interaction, where: effects.enabled }, () => TOP),
      ),
    );
  }
  const sources = ({ member, action }: Part): number[] =>
    (movesUnder(model.components[member.component], [action]) ?? []).map(({ from }) => from);
  return someFiring(model, interaction, (firing) =>
    firing.exists((part, x) => marked(part.member.component, sources(part), x)),
  );
}

/** A formula about the configuration that `marked` reads. */
export function describes(model: Model, formula: Formula, marked: Places, budget: Budget): Wss {
  const deadlock = (among: readonly number[] = [...model.interactions.keys()]): Wss =>
    all(among.map((interaction) => not(isEnabled(model, model.interactions[interaction], marked, budget))));
  return new Translation(model, { marked, budget, deadlock }).formula(formula, NO_VARIABLES);
}
