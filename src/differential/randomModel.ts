// Whole random models, which reach every construct of the language.
import fc from "fast-check";
import {
  asValue,
  compare,
  type Formula,
  junction,
  type MemberRef,
  type Term,
  truth,
  type Value,
  variable,
} from "../model/formula.js";
import {
  arityOf,
  type Component,
  type Interaction,
  type Model,
  type Part,
  type Port,
  type Property,
  type Topology,
  type VariableDeclaration,
  type Window,
} from "../model/model.js";
import { isOptional } from "../model/types.js";
import {
  formulaFrom,
  memberFrom,
  pick,
  picks,
  type Sketch,
  sketches,
  statesFrom,
  valueFrom,
  type Vocabulary,
} from "./formulaSketch.js";

/** Choices for one declaration, with a formula that it may or may not use. */
export interface Draft {
  readonly picks: readonly number[];
  readonly formula: Sketch;
}

export const drafts = (depth: number): fc.Arbitrary<Draft> =>
  fc.record({ picks: picks(6), formula: sketches(depth) });

const some = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number): fc.Arbitrary<T[]> =>
  fc.array(item, { minLength, maxLength, size: "max" });

export const vocabularyOf = (
  { topology, constants }: Pick<Model, "topology" | "constants">,
  variables: readonly string[] = [],
): Vocabulary => ({
  topology,
  constants: constants.length,
  variables,
});

function portFrom(states: number, name: string, index: number, [a, b, c]: readonly number[]): Port {
  // The plainest ports form a cycle, so that most states can be reached.
  const moves = [
    a % 3 < 2 ? { from: index % states, to: (index + 1) % states } : { from: b % states, to: c % states },
  ];
  const extra = { from: (b >> 3) % states, to: (c >> 3) % states };
  if (a % 4 === 3 && (extra.from !== moves[0].from || extra.to !== moves[0].to)) moves.push(extra);
  for (let state = 0; a % 5 === 4 && state < states; state++)
    if (!moves.some(({ from }) => from === state)) moves.push({ from: state, to: state });
  return { name, moves };
}

function componentFrom(
  outer: Vocabulary,
  number: number,
  [head, start]: readonly Draft[],
  ports: readonly number[][],
): Component {
  const states = ["a", "b", "c"].slice(0, pick([2, 2, 3, 3, 3, 2, 1], head.picks[0]));
  const index = number > 0 && head.picks[1] % 3 === 2 ? undefined : "p";
  const vocabulary = { ...outer, variables: index ? [index] : [] };
  const special = { states: [states.length - 1], when: formulaFrom(vocabulary, start.formula) };
  return {
    name: "ABC"[number],
    index,
    where: index && head.picks[2] % 5 === 4 ? formulaFrom(vocabulary, head.formula) : truth(true),
    states,
    initial: [...(start.picks[0] % 3 === 2 ? [special] : []), { states: [0], when: truth(true) }],
    ports: ports.map((choices, port) => portFrom(states.length, `m${port}`, port, choices)),
  };
}

export function assignmentFrom(
  components: readonly Component[],
  outer: Vocabulary,
  component: number,
  { picks: choices, formula }: Draft,
): Part {
  const [, where, kind, detail, breadth, guard] = choices;
  const { type } = components[component].variable as VariableDeclaration;
  const reading = { ...outer, components };
  const plain = breadth % 4 < 3 ? memberFrom(reading, components, component, where) : undefined;
  const variables = plain
    ? []
    : ["each", "also"].slice(0, arityOf(components[component]) === 2 && breadth % 8 === 7 ? 2 : 1);
  const inner = { ...reading, variables: [...outer.variables, ...variables] };
  const member =
    plain ?? (memberFrom(inner, components, component, breadth % 16 === 15 ? where : 0) as MemberRef);
  const each = plain
    ? undefined
    : { variables, where: guard % 2 === 0 ? truth(true) : formulaFrom(inner, formula) };
  if (kind % 8 === 7 && type.kind === "enumeration")
    return { each, member, action: { kind: "test", states: statesFrom(type.values, detail) } };
  const term = (choice: number): Term => {
    const value = valueFrom(inner, type, choice);
    return value && (value.kind !== "none" || isOptional(type) || kind % 5 === 0)
      ? value
      : { kind: "cell", member };
  };
  const condition = formulaFrom(inner, formula);
  const chosen: Value =
    type.kind === "bool"
      ? asValue(condition)
      : { kind: "if", condition, then: term(detail), otherwise: term(guard) };
  return {
    each,
    member,
    action:
      kind % 8 === 6 ? { kind: "assign" } : { kind: "assign", value: kind % 8 === 5 ? chosen : term(detail) },
  };
}

export function partFrom(
  components: readonly Component[],
  outer: Vocabulary,
  { picks: choices, formula }: Draft,
  mustMove = false,
): Part {
  const [which, where, kind, detail, breadth, guard] = choices;
  const plain = breadth % 4 < 3 ? memberFrom(outer, components, which, where) : undefined;
  const inner = { ...outer, variables: [...outer.variables, "each"] };
  const member = plain ??
    memberFrom(inner, components, which, breadth % 16 === 15 ? where : 0) ?? { component: 0 };
  const others =
    outer.variables.length > 0 ? compare(variable("each"), "!=", variable(outer.variables[0])) : truth(true);
  const { ports, states, variable: declared } = components[member.component];
  if (declared) return assignmentFrom(components, outer, member.component, { picks: choices, formula });
  return {
    each: plain
      ? undefined
      : {
          variables: ["each"],
          where: pick([truth(true), others, formulaFrom(inner, formula), formulaFrom(inner, formula)], guard),
        },
    member,
    action:
      ports.length > 0 && (mustMove || kind % 3 < 2)
        ? { kind: "port", port: detail % ports.length }
        : { kind: "test", states: statesFrom(states, detail) },
  };
}

export function interactionFrom(
  model: Pick<Model, "topology" | "constants" | "components">,
  name: string,
  head: Draft,
  parts: readonly Draft[],
): Interaction {
  const parameters = ["i", "j"].slice(0, pick([1, 1, 1, 2, 0], head.picks[0]));
  const vocabulary = vocabularyOf(model, parameters);
  const where = head.picks[1] % 3 === 2 ? formulaFrom(vocabulary, head.formula) : truth(true);
  return {
    name,
    parameters,
    where,
    parts: parts.map((part, index) => partFrom(model.components, vocabulary, part, index === 0)),
  };
}

export function propertyFrom(
  model: Pick<Model, "topology" | "constants" | "components">,
  name: string,
  { picks: choices, formula }: Draft,
): Property {
  const { components } = model;
  const test = (position: string, which: number, states: number): Formula => {
    const component = which % components.length;
    if (components[component].variable)
      return formulaFrom(
        { ...vocabularyOf(model, [position]), components },
        { picks: [0, component, 0, states, 0, 0], children: [] },
      );
    const member =
      components[component].index === undefined ? { component } : { component, index: variable(position) };
    return {
      kind: "test",
      member,
      states: [components[component].states.length - 1 - (states % components[component].states.length)],
    };
  };
  const [kind, a, b, c, d] = choices;
  const pair = junction("and", [
    compare(variable("x"), "!=", variable("y")),
    test("x", a, b),
    d % 2 === 0 ? test("y", a, b) : test("y", c, d >> 1),
  ]);
  const random = (variables: string[]): Formula =>
    formulaFrom({ ...vocabularyOf(model, variables), components, saysDeadlock: true }, formula);
  // Three or four positions that differ in a chain, and sometimes in a ring.
  const names = ["x", "y", "z", "w"].slice(0, 3 + (c % 2));
  const links = names
    .slice(d % 3 === 0 ? 0 : 1)
    .map((name) => compare(variable(names.at(names.indexOf(name) - 1) as string), "!=", variable(name)));
  const chain = names.reduceRight<Formula>(
    (body, name) => ({ kind: "exists", variable: name, body }),
    junction("and", [...links, ...names.map((name) => test(name, a, b))]),
  );
  return pick<Property>(
    [
      { name, mode: "never", formula: { kind: "deadlock" } },
      {
        name,
        mode: "always",
        formula: {
          kind: "count",
          variable: "x",
          body: test("x", a, b),
          test: { op: "<=", value: pick([1, 2, 1, 2, 3, 5], c) },
        },
      },
      {
        name,
        mode: "never",
        formula: { kind: "exists", variable: "x", body: { kind: "exists", variable: "y", body: pair } },
      },
      {
        name,
        mode: "never",
        formula: { kind: "exists", variable: "x", body: junction("and", [test("x", a, b), random(["x"])]) },
      },
      { name, mode: a % 2 === 0 ? "never" : "always", formula: random([]) },
      { name, mode: "never", formula: chain },
    ],
    kind,
  );
}

function windowFrom(
  model: Pick<Model, "topology" | "constants" | "components">,
  { picks: choices, formula }: Draft,
): Window {
  const vocabulary = vocabularyOf(model, ["i"]);
  const members = [0, 2].flatMap(
    (at) => memberFrom(vocabulary, model.components, choices[at], choices[at + 1]) ?? [],
  );
  return {
    name: "w",
    parameters: ["i"],
    where: choices[4] % 3 === 2 ? formulaFrom(vocabulary, formula) : truth(true),
    members,
  };
}

export function randomModels(topologies: readonly Topology[]): fc.Arbitrary<Model> {
  return fc
    .record({
      topology: fc.constantFrom(...topologies),
      header: drafts(1),
      components: some(fc.record({ heads: some(drafts(1), 2, 2), ports: some(picks(3), 2, 3) }), 1, 2),
      interactions: some(fc.record({ head: drafts(1), parts: some(drafts(1), 1, 3) }), 1, 4),
      windows: some(drafts(0), 0, 1),
      properties: some(drafts(2), 1, 2),
    })
    .map(({ topology, header, ...sketch }): Model => {
      const constants = ["c", "d"].slice(0, pick([0, 0, 0, 0, 1, 1, 1, 2], header.picks[0]));
      const outer = vocabularyOf({ topology, constants });
      const core = {
        topology,
        constants,
        components: sketch.components.map(({ heads, ports }, number) =>
          componentFrom(outer, number, heads, ports),
        ),
      };
      return {
        name: "Random",
        ...core,
        initial: [],
        leastSize: pick([2, 2, 1, 1, 3], header.picks[1]),
        assumptions: header.picks[2] % 6 === 5 ? [{ formula: formulaFrom(outer, header.formula) }] : [],
        interactions: sketch.interactions.map(({ head, parts }, number) =>
          interactionFrom(core, `act${number}`, head, parts),
        ),
        windows: sketch.windows.map((window) => windowFrom(core, window)),
        properties: sketch.properties.map((property, number) =>
          propertyFrom(core, `prop${number}`, property),
        ),
      };
    });
}
