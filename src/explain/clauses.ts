// Clauses as sentences in the model's names.
import type { ClauseFailure } from "../checker/clauses.js";
import { allBelow } from "../instance/instance.js";
import {
  BEFORE,
  type Cube,
  fieldOf,
  indicesIn,
  NO_NAME,
  OTHERS,
  PROCESSES,
  Signature,
} from "../logic/clauses/cube.js";
import { statesIn } from "../logic/clauses/theory.js";
import type { Clauses } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import { factText } from "./describe.js";
import type { Reason } from "./results.js";

const PROCESS_NAMES = "ijklmnpq";

function cubeText(signature: Signature, { names, cells, masks }: Cube): string {
  const { fields, sorts, order, model } = signature;
  const spell = (sort: number, name: number): string => {
    let text = sort === PROCESSES ? PROCESS_NAMES[name] : `${sorts[sort]}${name + 1}`;
    while (fields.some((field) => field.name === text || field.states.includes(text))) text += "'";
    return text;
  };
  const facts = cells.map((cell, at) => {
    const [field, mask] = [fields[fieldOf(cell)], masks[at]];
    const indices = indicesIn(cell)
      .slice(0, field.arity)
      .map((name) =>
        name === OTHERS ? (names[PROCESSES] > 0 ? "each other" : "each") : spell(PROCESSES, name),
      );
    if (fieldOf(cell) === order) return (mask === BEFORE ? indices : indices.reverse()).join(" < ");
    const text = field.name + (field.arity > 0 ? `[${indices.join(", ")}]` : "");
    const { sort, states } = field;
    if (sort === undefined) {
      const [allowed, others] = [mask, ~mask].map((bits) =>
        statesIn(bits, field).map((state) => states[state]),
      );
      return factText(text, model.components[fieldOf(cell)].variable?.type, allowed, others);
    }
    const apart = signature
      .valuesApart(fieldOf(cell), mask)
      .map((name) => (name === NO_NAME ? "none" : spell(sort, name)));
    const options = apart
      .map((value) => `${text} ${mask < 0 ? "!=" : "=="} ${value}`)
      .join(mask < 0 ? " and " : " or ");
    return mask >= 0 && apart.length > 1 ? `(${options})` : options;
  });
  const bound = names.flatMap((count, sort) =>
    count === 0
      ? []
      : [
          allBelow(count)
            .map((name) => spell(sort, name))
            .join(" != "),
        ],
  );
  return `${facts.join(" and ") || "true"}${bound.length > 0 ? `, for any ${bound.join(" and ")}` : ""}`;
}

export function explainClauses(model: Model, { cubes }: Clauses): Reason[] {
  const signature = new Signature(model);
  return cubes.map((cube) => ({ kind: "clauses", text: `never ${cubeText(signature, cube)}` }));
}

export function clauseFailureText(model: Model, { clause, interaction, open }: ClauseFailure): string {
  const signature = new Signature(model);
  if (!clause) return `its clauses do not exclude the bad case '${cubeText(signature, open)}'`;
  const name = `the clause 'never ${cubeText(signature, clause)}'`;
  return interaction === undefined
    ? `a start may break ${name}`
    : `'${model.interactions[interaction].name}' may break ${name}, from '${cubeText(signature, open)}'`;
}
