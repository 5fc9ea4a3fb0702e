// Clauses by name, as a certificate holds them.
import {
  BEFORE,
  bitOfName,
  cellAt,
  type Cube,
  fieldOf,
  indicesIn,
  isOfOthers,
  NO_NAME,
  OTHERS,
  PROCESSES,
  Signature,
} from "../logic/clauses/cube.js";
import { statesIn, withinClauses } from "../logic/clauses/theory.js";
import type { Clauses } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import type { StoredClause, StoredClauses, StoredLiteral } from "./format.js";
import { indexIn, Mismatch } from "./mismatch.js";

const ORDER = "<";

function storeCube(signature: Signature, { names, cells, masks }: Cube): StoredClause {
  const { fields, sorts, order } = signature;
  const literals = cells.map((cell, at): StoredLiteral => {
    const [field, mask] = [fields[fieldOf(cell)], masks[at]];
    const indices = isOfOthers(cell) ? ["others" as const] : indicesIn(cell).slice(0, field.arity);
    if (fieldOf(cell) === order)
      return [ORDER, mask === BEFORE ? indices : indices.reverse(), "in", ["true"]];
    if (field.sort === undefined)
      return [field.name, indices, "in", statesIn(mask, field).map((state) => field.states[state])];
    return [
      field.name,
      indices,
      mask < 0 ? "not in" : "in",
      signature.valuesApart(fieldOf(cell), mask).map((name) => (name === NO_NAME ? "none" : name)),
    ];
  });
  return {
    names: sorts.flatMap((sort, at) => (names[at] > 0 ? [[sort, names[at]] as const] : [])),
    never: literals,
  };
}

export function storeClauses(model: Model, { cubes, pointers }: Clauses): StoredClauses {
  const signature = new Signature(model);
  return {
    kind: "clauses",
    pointers: pointers.map((field) => signature.fields[field].name),
    clauses: cubes.map((cube) => storeCube(signature, cube)),
  };
}

function fieldNamed({ fields }: Signature, name: string): number {
  return indexIn(
    fields.map((field) => field.name),
    name,
    "the model has no variable",
  );
}

function resolveCube(signature: Signature, stored: StoredClause): Cube {
  const { fields, sorts, order, model } = signature;
  const names = sorts.map(() => 0);
  for (const [sort, count] of stored.names) names[indexIn(sorts, sort, "the model has no type")] = count;
  const literals = new Map<number, number>();
  for (const [name, written, op, values] of stored.never) {
    const indices = written.map((index) => (index === "others" ? OTHERS : index));
    const field = fieldNamed(signature, name);
    const { arity, sort, states, all } = fields[field];
    if (
      indices.length !== arity ||
      indices.some((index) =>
        index === OTHERS ? arity > 1 || sort !== undefined : index >= names[PROCESSES],
      )
    )
      throw new Mismatch(`a clause gives '${name}' the wrong indices`);
    if (field === order && (indices[0] === indices[1] || model.topology === "tree"))
      throw new Mismatch("a clause orders what has no order");
    const bitOf = (value: string | number): number => {
      if (sort === undefined) return 1 << indexIn(states, String(value), `${name} has no value`);
      if (value !== "none" && (typeof value === "string" || value >= names[sort]))
        throw new Mismatch(`${name} has no value '${value}'`);
      return bitOfName(value === "none" ? NO_NAME : (value as number));
    };
    const isSwapped = field === order && indices[0] > indices[1];
    const listed = values.reduce<number>((bits, value) => bits | bitOf(value), 0);
    const mask = all & (op === "in" ? listed : ~listed);
    const cell = cellAt(field, ...(isSwapped ? indices.toReversed() : indices));
    if (literals.has(cell) || mask === 0 || mask === all)
      throw new Mismatch(`a clause says nothing, too much or two things of '${name}'`);
    literals.set(cell, isSwapped ? mask ^ all : mask);
  }
  return { names, cells: [...literals.keys()], masks: [...literals.values()] };
}

export function resolveClauses(model: Model, stored: StoredClauses): Clauses {
  const signature = withinClauses(() => new Signature(model));
  if (!signature) throw new Mismatch("clauses cannot speak of this model");
  const pointers = stored.pointers.map((name) => fieldNamed(signature, name));
  const other = pointers
    .map((field) => signature.fields[field])
    .find(({ arity, sort }) => arity > 0 || sort === undefined);
  if (other) throw new Mismatch(`'${other.name}' is no single pointer`);
  return { kind: "clauses", pointers, cubes: stored.clauses.map((clause) => resolveCube(signature, clause)) };
}
