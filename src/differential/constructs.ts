import { type Formula, subformulas, type Term, termsOf } from "../model/formula.js";
import { isEverywhere, type Model } from "../model/model.js";

function inTerm(term: Term | undefined): string[] {
  if (!term || term.kind === "variable" || term.kind === "constant") return [];
  return [term.kind, ...("of" in term ? inTerm(term.of) : [])];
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
  };
  const formulas = [
    ...[...model.assumptions, ...model.properties].map(({ formula }) => formula),
    ...[...components, ...interactions, ...parts.flatMap(({ each }) => each ?? [])].map(({ where }) => where),
  ];
  const used = Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : []));
  return new Set([
    model.topology,
    ...used,
    ...formulas.flatMap(inFormula),
    ...parts.flatMap(({ member }) => inTerm(member.index)),
  ]);
}
