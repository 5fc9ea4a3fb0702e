// Purely random models are mostly trivial. A real protocol with a slip or two stays near the line between
// true and false, which is where a prover can go wrong.
import fc from "fast-check";
import { junction, negation, truth } from "../model/formula.js";
import type { Interaction, Model } from "../model/model.js";
import { formulaFrom, memberFrom, pick, type Vocabulary } from "./formulaSketch.js";
import {
  assignmentFrom,
  type Draft,
  drafts,
  interactionFrom,
  partFrom,
  propertyFrom,
  vocabularyOf,
} from "./randomModel.js";
import { scopeOf, withGuard } from "./randomVariables.js";

/** The list with one item edited. An edit may give several items, or none. */
export function change<T>(items: readonly T[], choice: number, edit: (item: T) => T | T[]): T[] {
  return items.flatMap((item, index) => (index === choice % items.length ? edit(item) : [item]));
}

function freshName(stem: string, taken: readonly { name: string }[]): string {
  return taken.some(({ name }) => name === stem) ? freshName(`${stem}_`, taken) : stem;
}

export function mutate(model: Model, [{ picks: choices }, draft]: readonly [Draft, Draft]): Model {
  const [kind, a, b, c, d] = choices;
  const { components, interactions, properties } = model;
  const scope = (interaction: Interaction): Vocabulary => scopeOf(model, interaction);
  const cells = [...components.keys()].filter((component) => components[component].variable);
  const inInteraction = (edit: (interaction: Interaction) => Partial<Interaction>) => (): Partial<Model> => ({
    interactions: change(interactions, a, (interaction) => ({ ...interaction, ...edit(interaction) })),
  });
  const edits: (() => Partial<Model>)[] = [
    (): Partial<Model> => ({
      properties: [...properties.slice(-1), propertyFrom(model, freshName("extra", properties), draft)],
    }),
    (): Partial<Model> => ({ interactions: change(interactions, a, () => []) }),
    (): Partial<Model> => ({
      interactions: [
        ...interactions,
        interactionFrom(model, freshName("extra", interactions), draft, [draft]),
      ],
    }),
    (): Partial<Model> => ({ leastSize: 1 + (a % 3) }),
    (): Partial<Model> => ({
      topology: model.topology === "ring" ? "line" : model.topology === "line" ? "ring" : model.topology,
      windows: [],
    }),
    inInteraction(({ parts }) => ({ parts: parts.length > 1 ? change(parts, b, () => []) : parts })),
    inInteraction((interaction) => ({
      parts: [...interaction.parts, partFrom(components, scope(interaction), draft)],
    })),
    inInteraction((interaction) => ({
      where:
        b % 2 === 0
          ? truth(true)
          : junction("and", [interaction.where, formulaFrom(scope(interaction), draft.formula)]),
    })),
    inInteraction((interaction) => ({
      parts: change(interaction.parts, b, (part) =>
        part.each
          ? part
          : {
              ...part,
              member: memberFrom(scope(interaction), components, part.member.component, c) ?? part.member,
            },
      ),
    })),
    (): Partial<Model> => ({
      components: change(components, a, (component) => ({
        ...component,
        ports: change(component.ports, b, (port) => ({
          ...port,
          moves: change(port.moves, c, (move) => ({ ...move, to: d % component.states.length })),
        })),
      })),
    }),
    (): Partial<Model> => ({
      components: change(components, a, (component) => {
        const when = formulaFrom(
          vocabularyOf(model, component.index === undefined ? [] : [component.index]),
          draft.formula,
        );
        return {
          ...component,
          initial: component.variable
            ? []
            : [{ states: [b % component.states.length], when }, ...component.initial],
          variable: component.variable && { ...component.variable, start: undefined },
        };
      }),
    }),
  ];
  if (cells.length > 0)
    edits.push(
      inInteraction((interaction) => withGuard(model, interaction, draft)),
      inInteraction(({ where }) => ({
        where:
          where.kind === "and"
            ? junction(
                "and",
                change(where.operands, b, () => []),
              )
            : negation(where),
      })),
      inInteraction((interaction) => ({
        parts: change(interaction.parts, b, (part) =>
          part.action.kind === "assign"
            ? assignmentFrom(components, scope(interaction), part.member.component, draft)
            : part,
        ),
      })),
      (): Partial<Model> => ({ initial: change(model.initial, a, () => []) }),
    );
  return components.length > 0 ? { ...model, ...pick(edits, kind)() } : model;
}

export function mutants(originals: readonly Model[]): fc.Arbitrary<Model> {
  return fc
    .tuple(
      fc.constantFrom(...originals),
      fc.array(fc.tuple(drafts(0), drafts(1)), { minLength: 1, maxLength: 3 }),
    )
    .map(([original, mutations]) => mutations.reduce(mutate, original));
}
