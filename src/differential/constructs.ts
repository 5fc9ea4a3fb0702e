import { type Formula, subformulas, subterms, type Term, termsOf } from "../model/formula.js";
import { arityOf, guardedBy, isEverywhere, type Model, wideBecause } from "../model/model.js";

function inTerm(term: Term | undefined): string[] {
  if (!term || term.kind === "variable" || term.kind === "constant") return [];
  return [term.kind, ...subterms(term).flatMap(inTerm)];
}

function inFormula(formula: Formula): string[] {
  const own = ["count", "modulo", "size", "deadlock", "leaf", "forall", "exists", "iff"].filter(
    (kind) => kind === formula.kind,
  );
  return [...own, ...termsOf(formula).flatMap(inTerm), ...subformulas(formula).flatMap(inFormula)];
}

/** The constructs of the language that a model uses. */
export function constructsOf(model: Model): Set<string> {
  const { components, interactions } = model;
  const parts = interactions.flatMap((interaction) => interaction.parts);
  const coincide = interactions.some(
    ({ parts: own }) => new Set(own.map(({ member }) => member.component)).size < own.length,
  );
  const features = {
    constants: model.constants.length > 0,
    assume: model.assumptions.length > 0,
    "size 1": model.leastSize === 1,
    windows: model.windows.length > 0,
    "single component": components.some(({ index }) => index === undefined),
    "partly present component": components.some(
      (component) => component.index !== undefined && !isEverywhere(component),
    ),
    "conditional initial state": components.some(({ initial }) => initial.length > 1),
    "port with several moves": components.some(({ ports }) => ports.some(({ moves }) => moves.length > 1)),
    broadcast: parts.some(({ each }) => each),
    test: parts.some(({ action }) => action.kind === "test"),
    "members that may coincide": coincide,
    variables: components.some(({ variable }) => variable),
    wide: wideBecause(model) !== undefined,
    "two indices": components.some((component) => arityOf(component) === 2),
    "initial formula": model.initial.length > 0,
    "choice of initial states": components.some(({ initial }) =>
      initial.some(({ states }) => states.length > 1),
    ),
    "typed parameter": interactions.some(({ types }) => types),
    guard: interactions.some((interaction) => guardedBy(interaction).length > 0),
    any: parts.some(({ action }) => action.kind === "assign" && !action.value),
  };
  const formulas = [
    ...[...model.assumptions, ...model.properties].map(({ formula }) => formula),
    ...[...components, ...interactions, ...parts.flatMap(({ each }) => each ?? [])].map(({ where }) => where),
  ];
  const used = Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : []));
  return new Set([
    model.topology,
    ...used,
    ...components.flatMap(({ variable }) => variable?.type.kind ?? []),
    ...parts.flatMap(({ action }) =>
      action.kind !== "assign" ? [] : action.value?.kind === "if" ? ["if"] : inTerm(action.value),
    ),
    ...formulas.flatMap(inFormula),
    ...parts.flatMap(({ member }) => inTerm(member.index)),
  ]);
}
