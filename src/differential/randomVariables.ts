// Variables, and all that goes with them, added to a random model.
import fc from "fast-check";
import { asValue, junction, NONE, truth } from "../model/formula.js";
import {
  type Component,
  type Interaction,
  type Model,
  typeOfParameter,
  type VariableDeclaration,
  variableNamed,
} from "../model/model.js";
import { BOOL, isOptional, POSITION, type Type, typeName } from "../model/types.js";
import type { Topology } from "../syntax/ptm/tree.js";
import { formulaFrom, pick, valueFrom, type Vocabulary } from "./formulaSketch.js";
import {
  assignmentFrom,
  type Draft,
  drafts,
  propertyFrom,
  randomModels,
  vocabularyOf,
} from "./randomModel.js";

const KIND: Type = { kind: "enumeration", name: "Kind", values: ["red", "green", "i"] };
const DATA: Type = { kind: "opaque", name: "Data", optional: false };
const POINTER: Type = { kind: "position", optional: true };

type Shape = readonly [type: Type, arity: number];
const REGULAR: readonly Shape[] = [
  [BOOL, 1],
  [BOOL, 0],
  [KIND, 1],
  [POINTER, 0],
  [POSITION, 0],
  [{ kind: "range", low: 1, high: 3 }, 0],
  [{ kind: "range", low: 0, high: 1 }, 1],
  [KIND, 0],
];
const WIDE: readonly Shape[] = [
  [POINTER, 1],
  [BOOL, 2],
  [DATA, 1],
  [DATA, 0],
  [POSITION, 1],
  [{ ...DATA, optional: true }, 1],
];

function variableFrom(
  model: Model,
  name: string,
  [type, arity]: Shape,
  { picks: choices, formula }: Draft,
): Component {
  const indices = ["p", "q"].slice(0, arity);
  const vocabulary = vocabularyOf(model, indices);
  const usual = isOptional(type) ? NONE : type.kind === "opaque" ? undefined : valueFrom(vocabulary, type, 0);
  const unusual =
    type.kind === "bool"
      ? asValue(formulaFrom(vocabulary, formula))
      : type.kind === "opaque"
        ? usual
        : valueFrom(vocabulary, type, 6 * choices[2]);
  return variableNamed(
    name,
    indices,
    type,
    undefined,
    pick([usual, usual, usual, unusual, undefined], choices[1]),
  );
}

export function withGuard(model: Model, interaction: Interaction, { formula }: Draft): Interaction {
  const guard = formulaFrom({ ...scopeOf(model, interaction), components: model.components }, formula);
  return { ...interaction, where: junction("and", [interaction.where, guard]) };
}

export function scopeOf(model: Model, head: Interaction): Vocabulary {
  const all = head.parameters.map((name, at) => ({ name, type: typeOfParameter(head, at) }));
  const isPlain = ({ type }: (typeof all)[number]): boolean => typeName(type) === "position";
  return {
    ...vocabularyOf(
      model,
      all.filter(isPlain).map(({ name }) => name),
    ),
    typed: all.filter((each) => !isPlain(each)),
  };
}

function enriched(model: Model, plain: Interaction, [head, ...parts]: readonly Draft[]): Interaction {
  const { components } = model;
  const cells = [...components.keys()].filter((component) => components[component].variable);
  const targets = parts.slice(0, 1 + (head.picks[0] % 2)).map(({ picks }) => pick(cells, picks[0]));
  const { type } = components[targets[0]].variable as VariableDeclaration;
  const isTyped = head.picks[1] % 4 === 3 && typeName(type) !== "position";
  const typed = isTyped
    ? {
        ...plain,
        parameters: [...plain.parameters, "value"],
        types: [...plain.parameters.map(() => POSITION), type],
      }
    : plain;
  const assignments = targets.map((component, index) =>
    assignmentFrom(components, scopeOf(model, typed), component, parts[index]),
  );
  const assigning = { ...typed, parts: [...plain.parts.slice(0, head.picks[2] % 3), ...assignments] };
  return head.picks[3] % 3 === 0 ? assigning : withGuard(model, assigning, head);
}

function withVariables(
  base: Model,
  isWide: boolean,
  declarations: readonly Draft[],
  edits: readonly Draft[][],
  [start, ...claims]: readonly Draft[],
): Model {
  const shapes = declarations.map(({ picks }, index) =>
    pick(isWide && index === 0 ? WIDE : REGULAR, picks[0]),
  );
  if (shapes[0][0].kind === "opaque") shapes[1] = [DATA, 0];
  const own = base.components.slice(0, 1).map((component) => ({
    ...component,
    initial:
      start.picks[0] % 5 === 4
        ? [{ states: [...component.states.keys()].slice(0, 2), when: truth(true) }]
        : component.initial,
  }));
  const variables = shapes.map((shape, index) =>
    variableFrom(base, "uvt"[index] + "ar", shape, declarations[index] ?? start),
  );
  const model = { ...base, components: [...own, ...variables], windows: [] };
  const condition = formulaFrom({ ...vocabularyOf(model), components: model.components }, start.formula);
  const plain = base.interactions.map((interaction) => ({
    ...interaction,
    parts: interaction.parts.filter(({ member }) => member.component === 0),
  }));
  return {
    ...model,
    initial: start.picks[1] % 5 === 4 ? [{ formula: condition }] : [],
    interactions: plain.map((interaction, index) => enriched(model, interaction, edits[index])),
    properties: claims.map((claim, number) => propertyFrom(model, `prop${number}`, claim)),
  };
}

export function modelsWithVariables(topologies: readonly Topology[], isWide: boolean): fc.Arbitrary<Model> {
  const several = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength = minLength): fc.Arbitrary<T[]> =>
    fc.array(item, { minLength, maxLength, size: "max" });
  return fc
    .tuple(
      randomModels(topologies),
      several(drafts(0), 1, 2),
      several(several(drafts(1), 3), 4),
      several(drafts(2), 3),
    )
    .map(([base, declarations, edits, claims]) => withVariables(base, isWide, declarations, edits, claims));
}
