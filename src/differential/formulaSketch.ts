// Random formulas. A sketch is a tree of small numbers that means something in any scope, so it shrinks
// freely, and every shrunk sketch is still a valid formula.
import fc from "fast-check";
import {
  endsOf,
  type Formula,
  type MemberRef,
  type NumberTest,
  type Term,
  truth,
  variable,
} from "../model/formula.js";
import type { Component, Topology } from "../model/model.js";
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
  readonly components?: readonly Pick<Component, "index" | "states">[];
}

/** Nothing where a clique has neither a variable nor a constant. */
function termFrom({ topology, constants, variables }: Vocabulary, choice: number): Term | undefined {
  const named: Term[] = [
    ...variables.toReversed().map(variable),
    ...Array.from({ length: constants }, (_, index) => ({ kind: "constant", index }) as const),
  ];

  const base = pick([...named, ...named, ...named, ...endsOf(topology)], Math.floor(choice / 16)) as
    Term | undefined;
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
  components: NonNullable<Vocabulary["components"]>,
  which: number,
  where: number,
): MemberRef | undefined {
  const component = which % components.length;
  if (components[component].index === undefined) return { component };
  const index = termFrom(vocabulary, where);
  return index && { component, index };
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
    return member && kind % 20 !== 1
      ? { kind: "test", member, states: statesFrom(components[member.component].states, c) }
      : { kind: "deadlock" };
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
