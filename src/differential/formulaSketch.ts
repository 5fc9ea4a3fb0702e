// Random formulas. A sketch is a tree of small numbers that means something in any scope, so it shrinks
// freely, and every shrunk sketch is still a valid formula.
import fc from "fast-check";
import {
  endsOf,
  type Formula,
  literal,
  memberAt,
  type MemberRef,
  NONE,
  type NumberTest,
  related,
  type Term,
  truth,
  variable,
} from "../model/formula.js";
import { type Component, indexNames, type Topology } from "../model/model.js";
import { BOOL, isFiniteType, lowOf, POSITION, type Type, typesMix, widthOf } from "../model/types.js";
import { COMPARISONS } from "../syntax/ptm/tree.js";

export interface Sketch {
  readonly picks: readonly number[];
  readonly children: readonly Sketch[];
}

export const picks = (length: number): fc.Arbitrary<number[]> =>
  fc.array(fc.nat(5039), { minLength: length, maxLength: length });

export function sketches(depth: number): fc.Arbitrary<Sketch> {
  const atom = fc.record({ picks: picks(6), children: fc.constant([]) });
  if (depth === 0) return atom;
  const compound = fc.record({
    picks: picks(6),
    children: fc.array(sketches(depth - 1), { minLength: 1, maxLength: 2 }),
  });
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: atom, weight: 2 },
    { arbitrary: compound, weight: 3 },
  );
}

export const pick = <T>(options: readonly T[], choice: number): T => options[choice % options.length];

export interface Vocabulary {
  readonly topology: Topology;
  readonly constants: number;
  readonly variables: readonly string[];
  /** Given where a formula may test states. */
  readonly components?: readonly Component[];
  /** Parameters that are no plain positions. */
  readonly typed?: readonly { readonly name: string; readonly type: Type }[];
  /** Only a property may. */
  readonly saysDeadlock?: boolean;
}

/** Nothing where a clique has neither a variable nor a constant. */
function termFrom(vocabulary: Vocabulary, choice: number): Term | undefined {
  const { topology, constants, variables } = vocabulary;
  const named: Term[] = [
    ...variables.toReversed().map(variable),
    ...Array.from({ length: constants }, (_, index) => ({ kind: "constant", index }) as const),
  ];

  const held = choice % 5 === 4 ? holderFrom(vocabulary, POSITION, Math.floor(choice / 5)) : undefined;
  const base =
    held ??
    (pick([...named, ...named, ...named, ...endsOf(topology)], Math.floor(choice / 16)) as Term | undefined);
  if (!base || topology === "clique" || choice % 16 < 8) return base;
  if (topology === "tree") {
    const sides = ["left", "right", "parent"] as const;
    const once: Term = { kind: pick(sides, choice), of: base };
    return choice % 16 === 15 ? { kind: pick(sides, choice >> 4), of: once } : once;
  }
  const by = (of: Term, steps: number): Term => ({ kind: "shift", of, by: steps });
  return pick<Term>(
    [
      by(base, 1),
      by(base, 1),
      by(base, pick([3, -3, 4, 5, -2, -5, -4], choice >> 6)),
      by(base, -1),
      by(base, -1),
      by(base, 2),
      by(by(base, 1), -1),
      { kind: "number", value: pick([0, 1, 2, 3, 0, 1, 2, 4, 6], choice >> 4) },
    ],
    choice,
  );
}

export function memberFrom(
  vocabulary: Vocabulary,
  components: readonly Component[],
  which: number,
  where: number,
): MemberRef | undefined {
  const component = which % components.length;
  const indices = indexNames(components[component]).map((_, at) =>
    termFrom(vocabulary, at === 0 ? where : Math.floor(where / 7)),
  );
  return indices.every((index) => index !== undefined) ? memberAt(component, indices) : undefined;
}

/** A cell or a typed parameter that mixes with the type, if there is any. */
function holderFrom(vocabulary: Vocabulary, type: Type, choice: number): Term | undefined {
  const { components = [], typed = [] } = vocabulary;
  const cells = [...components.keys()].filter(
    (component) =>
      typesMix(components[component].variable?.type ?? BOOL, type) && components[component].variable,
  );
  const parameters = typed
    .filter((parameter) => typesMix(parameter.type, type))
    .map(({ name }) => variable(name));
  const chosen = pick<Term | number | undefined>([...parameters, ...cells], choice);
  const member =
    typeof chosen === "number" ? memberFrom(vocabulary, components, chosen, choice >> 1) : undefined;
  return typeof chosen === "number" ? member && { kind: "cell", member } : chosen;
}

/** A term of the type. A number may well lie outside it. */
export function valueFrom(vocabulary: Vocabulary, type: Type, choice: number): Term | undefined {
  const rest = Math.floor(choice / 6);
  const held = holderFrom(vocabulary, type, rest);
  if (!isFiniteType(type))
    return choice % 6 === 5 ? NONE : type.kind === "position" ? termFrom(vocabulary, rest) : held;
  const fixed = literal(lowOf(type) + (rest % widthOf(type, 0, 0)));
  if (!held || choice % 6 < 2) return fixed;
  if (type.kind !== "range" || choice % 6 === 2) return held;
  const sum: Term = {
    kind: "sum",
    sign: rest % 3 === 0 ? -1 : 1,
    left: held,
    right: (choice % 6 === 3 && holderFrom(vocabulary, type, rest >> 2)) || literal(1),
  };
  return rest % 2 === 0 ? sum : { kind: "remainder", of: sum, modulus: 2 + (rest % 3) };
}

function cellAtomFrom(vocabulary: Vocabulary, member: MemberRef, type: Type, choice: number): Formula {
  const cell: Term = { kind: "cell", member };
  const other = valueFrom(vocabulary, type, choice >> 2) ?? cell;
  const isOrdered = type.kind === "range" || (type.kind === "position" && vocabulary.topology !== "clique");
  const op = pick(isOrdered ? COMPARISONS : (["==", "!="] as const), choice % 7);
  return choice % 2 === 0 ? related(cell, op, other, type) : related(other, op, cell, type);
}

/** Mostly one state, sometimes any set of them. */
export function statesFrom(states: readonly string[], choice: number): number[] {
  return choice % 3 < 2
    ? [Math.floor(choice / 3) % states.length]
    : [...states.keys()].filter((state) => ((choice >> 2) >> (state % 8)) & 1);
}

export function numberTestFrom(choice: number): NumberTest {
  const rest = Math.floor(choice / 4);
  if (choice % 4 === 3)
    return {
      op: rest % 2 === 0 ? "==" : "!=",
      modulus: pick([2, 3, 2, 3, 4, 5, 7], rest >> 1),
      value: pick([0, 1, 2, 0, 1, 3, 4], rest >> 4),
    };
  return { op: pick(COMPARISONS, rest), value: pick([0, 1, 2, 3, 1, 2, 4, 5, 6], Math.floor(rest / 6)) };
}

function atomFrom(vocabulary: Vocabulary, [kind, a, b, c]: readonly number[]): Formula {
  const { topology, components } = vocabulary;
  if (components && kind % 3 < 2) {
    const member = memberFrom(vocabulary, components, a, b);
    if (!member || kind % 20 === 1) return vocabulary.saysDeadlock ? { kind: "deadlock" } : truth(true);
    const { states, variable: declared } = components[member.component];
    return declared
      ? cellAtomFrom(vocabulary, member, declared.type, c)
      : { kind: "test", member, states: statesFrom(states, c) };
  }
  const [left, right] = [termFrom(vocabulary, a), termFrom(vocabulary, b)];
  const flavour = Math.floor(kind / 3) % 10;
  if (flavour === 9) return truth(c % 2 === 0);
  if (!left || !right || flavour === 8) return { kind: "size", test: numberTestFrom(c) };
  if (flavour < 6 || topology === "clique")
    return {
      kind: "compare",
      op: pick(topology === "clique" ? (["!=", "=="] as const) : COMPARISONS, c),
      left,
      right,
    };
  return topology === "tree"
    ? { kind: "leaf", term: left }
    : { kind: "modulo", term: left, test: numberTestFrom(4 * c + 3) };
}

export function formulaFrom(vocabulary: Vocabulary, { picks: choices, children }: Sketch): Formula {
  if (children.length === 0) return atomFrom(vocabulary, choices);
  const joined = (scope: Vocabulary): Formula => {
    const [left, right] = children.map((child) => formulaFrom(scope, child));
    if (children.length === 1) return choices[1] % 3 === 2 ? { kind: "not", body: left } : left;
    const kind = pick(["and", "and", "or", "implies", "iff"] as const, choices[1]);
    return kind === "and" || kind === "or" ? { kind, operands: [left, right] } : { kind, left, right };
  };
  const binder = pick(["none", "exists", "forall", "none", "exists", "count"] as const, choices[0]);
  if (binder === "none") return joined(vocabulary);
  const name = `v${vocabulary.variables.length}`;
  const body = joined({ ...vocabulary, variables: [...vocabulary.variables, name] });
  return binder === "count"
    ? { kind: binder, variable: name, body, test: numberTestFrom(choices[2]) }
    : { kind: binder, variable: name, body };
}
