import { MAX_NAMES } from "../logic/clauses/cube.js";
import { type Kind, KINDS } from "../logic/invariant.js";
import type { Source } from "../model/readModel.js";
import { decode } from "../syntax/decode.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { type Certificate, FORMAT, type StoredInvariant, type StoredLetter, VERSION } from "./format.js";

// A certificate's form, before any model is looked at.

class Damaged extends Error {}

function demand(condition: boolean, path: string, what: string): void {
  if (!condition) throw new Damaged(`${path} must be ${what}`);
}

function fields(value: unknown, path: string): Record<string, unknown> {
  demand(typeof value === "object" && value !== null && !Array.isArray(value), path, "an object");
  return value as Record<string, unknown>;
}

function each(
  value: unknown,
  path: string,
  validate: (item: unknown, path: string) => void,
  length?: number,
): number {
  demand(
    Array.isArray(value) && (length ?? value.length) === value.length,
    path,
    length === undefined ? "a list" : `a list of ${length}`,
  );
  (value as unknown[]).forEach((item, index) => validate(item, `${path}[${index}]`));
  return (value as unknown[]).length;
}

const text = (value: unknown, path: string): void => demand(typeof value === "string", path, "text");
const below =
  (limit: number) =>
  (value: unknown, path: string): void =>
    demand(
      Number.isInteger(value) && (value as number) >= 0 && (value as number) < limit,
      path,
      `a whole number below ${limit}`,
    );

function validateTable(value: unknown, path: string, isRegular: boolean): void {
  const table = fields(value, path);
  const states = table.states as number;
  demand(
    Number.isInteger(states) && states >= 1 && states <= LIMITS.certificateStates,
    `${path}.states`,
    `at least 1; the limit is ${LIMITS.certificateStates}`,
  );
  const spellings: string[] = [];
  demand(isRegular || table.reads === undefined, `${path}.reads`, "left out");
  if (table.reads !== undefined) each(table.reads, `${path}.reads`, text);
  const letters = each(table.letters, `${path}.letters`, (item, at) => {
    each(fields(item, at).constants, `${at}.constants`, text);
    each(fields(item, at).places, `${at}.places`, (place, where) => each(place, where, text, 2));
    const { constants, places } = item as StoredLetter;
    demand(
      !isRegular || new Set(places.map(([component]) => component)).size === places.length,
      `${at}.places`,
      "one state for each component",
    );
    demand(
      places.every(([component]) => (table.reads as string[] | undefined)?.includes(component) ?? true),
      `${at}.places`,
      "among those that it reads",
    );
    spellings.push(
      JSON.stringify([[...new Set(constants)].sort(), places.map((place) => JSON.stringify(place)).sort()]),
    );
  });
  demand(!isRegular || new Set(spellings).size === letters, `${path}.letters`, "all different");
  each(table.accepting, `${path}.accepting`, below(states));
  const sources = new Set<string>();
  each(table.edges, `${path}.edges`, (edge, at) => {
    let column = 0;
    each(edge, at, (item, where) => below(column++ === 2 ? letters : states)(item, where), 4);
    demand(
      !isRegular || sources.size < sources.add((edge as number[]).slice(0, 3).join()).size,
      at,
      "the only edge for its states and letter",
    );
  });
}

function validateClause(value: unknown, path: string): void {
  const { names, never } = fields(value, path);
  const inTurn = (tuple: unknown, at: string, ...checks: ((item: unknown, path: string) => void)[]): number =>
    each(tuple, at, (item, where) => checks.shift()?.(item, where), checks.length);
  each(names, `${path}.names`, (pair, at) => inTurn(pair, at, text, below(MAX_NAMES + 1)));
  each(never, `${path}.never`, (literal, at) =>
    inTurn(
      literal,
      at,
      text,
      (indices, where) =>
        each(indices, where, (item, place) => item === "others" || below(MAX_NAMES)(item, place)),
      (op, where) => demand(op === "in" || op === "not in", where, '"in" or "not in"'),
      (values, where) =>
        each(values, where, (item, place) => typeof item === "string" || below(MAX_NAMES)(item, place)),
    ),
  );
}

export function validateInvariant(value: unknown, at: string): StoredInvariant {
  const { kind, views, automaton, pointers, clauses } = fields(value, at);
  demand(KINDS.includes(kind as Kind), `${at}.kind`, "a kind of invariant");
  if (kind === "clauses") {
    each(pointers, `${at}.pointers`, text);
    each(clauses, `${at}.clauses`, validateClause);
  } else if (kind !== "windows") validateTable(automaton, `${at}.automaton`, kind === "regular");
  else
    each(views, `${at}.views`, (view, where) => {
      text(fields(view, where).window, `${where}.window`);
      each(fields(view, where).markings, `${where}.markings`, (marking, place) => each(marking, place, text));
    });
  return value as StoredInvariant;
}

function validate(value: unknown): Certificate {
  const root = fields(value, "the file");
  demand(root.format === FORMAT, "format", `"${FORMAT}"`);
  demand(
    root.version === 1 || root.version === VERSION,
    "version",
    `the number 1 or ${VERSION}; a later one needs a later release`,
  );
  const invariants = each(root.invariants, "invariants", validateInvariant);
  const proofs = each(root.proofs, "proofs", (proof, at) => {
    text(fields(proof, at).property, `${at}.property`);
    each(fields(proof, at).invariants, `${at}.invariants`, below(invariants));
  });
  demand(proofs > 0, "proofs", "a list of at least one proof");
  // No name of a model has this character, which stands for bytes that could not be decoded.
  demand(
    !JSON.stringify([root.invariants, root.proofs]).includes("\ufffd"),
    "the file",
    "saved as UTF-8 text",
  );
  return value as Certificate;
}

export function parseCertificate(source: Source): Certificate | Diagnostic {
  const damaged = (why: string): Diagnostic => ({
    severity: "error",
    file: source.file,
    message: `this is not a valid certificate: ${why}`,
  });
  try {
    const content = typeof source.text === "string" ? source.text : decode(source.text);
    return content === undefined ? damaged("it is a binary file") : validate(JSON.parse(content));
  } catch (error) {
    if (error instanceof Damaged) return damaged(error.message);
    if ((error as Error).name === "SyntaxError")
      return damaged(`it is not JSON (${(error as Error).message.replace(/\s+/g, " ")})`);
    throw error;
  }
}
