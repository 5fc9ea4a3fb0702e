// A model in first-order terms: its starts, its steps backwards from a cube, and its bad configurations.
import { cached } from "../../collections/numbering.js";
import { type Effects, effectsOf, mayStart } from "../../model/effects.js";
import {
  type Formula,
  junction,
  memberAt,
  NONE,
  quantified,
  related,
  type Term,
  truth,
  variable,
} from "../../model/formula.js";
import {
  breaches,
  type Model,
  type Property,
  typeOfParameter,
  type VariableDeclaration,
} from "../../model/model.js";
import { isFiniteType } from "../../model/types.js";
import type { Budget } from "../../runtime/budget.js";
import { BeyondClauses, type Field, fieldOf, indicesIn, NO_NAME, Signature } from "./cube.js";
import { atLeast, type FirstOrder, joined, nameTerm, Normalizer } from "./firstOrder.js";

/** An interaction with values for its finite parameters. Its formulas have the other parameters as their first variables. */
export interface Rule {
  readonly interaction: number;
  readonly sorts: readonly number[];
  readonly enabled: FirstOrder;
  readonly written: ReadonlySet<number>;
  /** By this firing, the cell can get a value in the mask. */
  becomes(cell: number, mask: number): FirstOrder;
}

/** More processes in a bad cube cost more than they help. */
const NAMED_FOR_SIZE = 3;

export const statesIn = (mask: number, { states }: Field): number[] =>
  [...states.keys()].filter((state) => (mask >> state) & 1);

export class Theory {
  readonly signature: Signature;
  readonly rules: readonly Rule[];
  /** Every initial configuration satisfies it. What cannot be said is left out, which only makes proofs harder. */
  readonly initial: FirstOrder;
  private readonly normalizer: Normalizer;

  /** It throws BeyondClauses if a step cannot be described. */
  constructor(
    readonly model: Model,
    readonly budget: Budget,
  ) {
    this.signature = new Signature(model);
    const effects = model.interactions.map((interaction) => effectsOf(model, interaction, budget));
    this.normalizer = new Normalizer(this.signature, effects.flat(), budget);
    this.rules = effects.flatMap((own, interaction) => own.map((each) => this.ruleOf(each, interaction)));
    const facts = [
      ...model.components.map((_, component) => this.declaredStart(component)),
      ...[...model.initial, ...model.assumptions].map(({ formula }) => formula),
    ];
    this.initial = joined(
      "and",
      facts.flatMap((fact) => withinClauses(() => this.normalizer.normal(fact)) ?? []),
    );
  }

  private declaredStart(component: number): Formula {
    const { model, budget } = this;
    const { arity, states } = this.signature.fields[component];
    const { variable: declared } = model.components[component];
    const names = ["i#start", "j#start"].slice(0, arity);
    const member = memberAt(component, names.map(variable));
    const starts =
      declared && !isFiniteType(declared.type)
        ? mayStart(
            model,
            member,
            (value) => related({ kind: "cell", member }, "==", value, declared.type),
            budget,
          )
        : junction(
            "or",
            states.map((_, state) =>
              junction("and", [
                mayStart(model, member, [state], budget),
                { kind: "test", member, states: [state] },
              ]),
            ),
          );
    return quantified("forall", names, starts);
  }

  private ruleOf(effects: Effects, interaction: number): Rule {
    const { signature, normalizer, model } = this;
    const { parameters } = effects.interaction;
    const known = new Map<number, Map<number, FirstOrder>>();
    const becomes = (cell: number, mask: number): FirstOrder => {
      const field = signature.fields[fieldOf(cell)];
      const member = memberAt(fieldOf(cell), indicesIn(cell).slice(0, field.arity).map(nameTerm));
      const isInMask = (value: Term): Formula => {
        const { type } = model.components[member.component].variable as VariableDeclaration;
        const apart = signature
          .valuesApart(member.component, mask)
          .map((name) => (name === NO_NAME ? NONE : nameTerm(name)));
        return junction(
          mask < 0 ? "and" : "or",
          apart.map((other) => related(value, mask < 0 ? "!=" : "==", other, type)),
        );
      };
      return normalizer.normal(
        effects.becomes(member, field.sort === undefined ? statesIn(mask, field) : isInMask),
        parameters,
      );
    };
    return {
      interaction,
      sorts: parameters.map((_, at) => signature.sortOf(typeOfParameter(effects.interaction, at))),
      enabled: normalizer.normal(effects.enabled, parameters),
      written: new Set(effects.written),
      becomes: (cell, mask) =>
        cached(
          cached(known, cell, () => new Map()),
          mask,
          () => becomes(cell, mask),
        ),
    };
  }

  /** The configurations that break the property. A universal claim about them means more if processes are named. */
  bad(property: Property): FirstOrder {
    const bad = this.normalizer.normal(breaches(property));
    const least = this.normalizer.normal(
      atLeast(Math.min(this.model.leastSize, NAMED_FOR_SIZE), "x", truth(true)),
    );
    return hasUniversal(bad) ? joined("and", [bad, least]) : bad;
  }
}

function hasUniversal(formula: FirstOrder): boolean {
  return (
    formula.kind === "forall" ||
    ("operands" in formula
      ? formula.operands.some(hasUniversal)
      : "body" in formula && hasUniversal(formula.body))
  );
}

/** The result, or nothing if clauses cannot speak of it. */
export function withinClauses<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof BeyondClauses) return undefined;
    throw error;
  }
}
