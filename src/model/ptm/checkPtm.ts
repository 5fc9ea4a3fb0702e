import type { Diagnostics } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { ComponentSyntax, HeadSyntax, ItemSyntax, PartSyntax } from "../../syntax/ptm/tree.js";
import type { Component, Head, Model, Move, Part, Window } from "../model.js";
import { lookUp, placeOf, requireAtMost, requireDistinct } from "../names.js";
import { expands, type Globals, refuseBuiltIn, Scope } from "./scope.js";

type Item<K> = Extract<ItemSyntax, { kind: K }>;

/** The model that the items declare. It is meaningful only if no error was reported. */
export function checkPtm(
  items: readonly ItemSyntax[],
  defaultName: string,
  diagnostics: Diagnostics,
): Model | undefined {
  const all = <K extends ItemSyntax["kind"]>(kind: K): Item<K>[] =>
    items.filter((item): item is Item<K> => item.kind === kind);
  for (const kind of ["system", "topology", "size"] as const)
    requireDistinct(
      diagnostics,
      all(kind).map(({ at }) => ({ ...at, text: kind })),
      "item",
    );
  for (const kind of ["interaction", "window", "property"] as const)
    requireDistinct(
      diagnostics,
      all(kind).map(({ name }) => name),
      kind,
    );

  const topology = all("topology").at(0)?.topology;
  const start = { line: 1, column: 1 };
  if (!topology)
    diagnostics.error(start, "the model needs a topology: add 'topology ring', 'line', 'clique' or 'tree'");
  const size = all("size").at(0);
  if (size?.least === 0) diagnostics.error(size.at, "the size is at least 1");

  const constants = all("const").flatMap(({ names }) => names);
  const declarations = all("component");
  const names = [...constants, ...declarations.map(({ name }) => name)];
  requireDistinct(diagnostics, names, "name");
  for (const name of names) refuseBuiltIn(diagnostics, name, "constant or component");
  const withinLimits = [
    requireAtMost(diagnostics, constants, LIMITS.constants, "constants"),
    requireAtMost(
      diagnostics,
      declarations.map(({ name }) => name),
      LIMITS.components,
      "components",
    ),
    ...declarations.map(({ states }) => requireAtMost(diagnostics, states, LIMITS.statesOrPorts, "states")),
    ...declarations.map(({ ports }) =>
      requireAtMost(
        diagnostics,
        ports.map(({ name }) => name),
        LIMITS.statesOrPorts,
        "ports",
      ),
    ),
  ];
  if (withinLimits.includes(false)) return undefined;

  const globals: Globals = {
    diagnostics,
    topology,
    constants: constants.map(({ text }) => text),
    components: declarations.map(({ name, index, states }) => ({
      name: name.text,
      indexed: !!index,
      states: states.map(({ text }) => text),
    })),
    declared: new Map(names.map((name) => [name.text, name])),
    expansion: { total: 0 },
  };
  const scope = new Scope(globals);
  const components = declarations.map((component) => checkComponent(component, scope));
  return {
    name: all("system").at(0)?.name.text ?? defaultName,
    topology: topology ?? "ring",
    leastSize: size?.least ?? 2,
    constants: globals.constants,
    assumptions: all("assume").map(({ formula, at }) => ({
      formula: scope.formula(formula),
      at: placeOf(at),
    })),
    components,
    interactions: all("interaction").map((item) => {
      const inner = scope.with(item.parameters);
      return {
        ...checkHead(item, inner),
        parts: item.parts.map((part) => checkPart(part, inner, components)),
      };
    }),
    windows: all("window").map((window) => checkWindow(window, scope)),
    properties: all("property").map(({ name, mode, formula }) => ({
      name: name.text,
      mode,
      formula: new Scope(globals, true).formula(formula),
      at: placeOf(name),
    })),
  };
}

function checkHead({ name, parameters, where }: HeadSyntax, inner: Scope): Head {
  return {
    name: name.text,
    parameters: parameters.map(({ text }) => text),
    where: inner.formula(where),
    at: placeOf(name),
  };
}

export function checkWindow(window: Item<"window">, scope: Scope): Window {
  const inner = scope.with(window.parameters);
  return {
    ...checkHead(window, inner),
    members: window.members.flatMap((member) => inner.member(member) ?? []),
  };
}

function checkComponent(component: ComponentSyntax, outer: Scope): Component {
  const { diagnostics } = outer.globals;
  const scope = component.index ? outer.with([component.index]) : outer;
  const states = component.states.map(({ text }) => text);
  const complaint = `${component.name.text} has no state`;
  requireDistinct(diagnostics, component.states, "state");
  requireDistinct(
    diagnostics,
    component.ports.map(({ name }) => name),
    "port",
  );
  const initial = component.initial.map(({ state, when }, line) => {
    const isLast = line === component.initial.length - 1;
    if (isLast && when)
      diagnostics.error(state, "the last 'initial' line must have no condition; add one without 'if'");
    if (!isLast && !when) diagnostics.error(state, "only the last 'initial' line may be without a condition");
    return { state: lookUp(diagnostics, state, states, complaint), when: scope.formula(when) };
  });
  const ports = component.ports.map((port) => {
    const moves = new Map<string, Move>();
    const add = (from: number, to: number): unknown => moves.set(`${from} ${to}`, { from, to });
    for (const move of port.moves) {
      const sources = move.from.map((from) => lookUp(diagnostics, from, states, complaint));
      const to = lookUp(diagnostics, move.to, states, complaint);
      for (const from of sources) add(from, to);
    }
    const left = new Set([...moves.values()].map(({ from }) => from));
    if (port.elseStay && expands(outer.globals, port.name, states.length))
      for (const state of states.keys()) if (!left.has(state)) add(state, state);
    return { name: port.name.text, moves: [...moves.values()] };
  });
  const where = scope.formula(component.where);
  return {
    name: component.name.text,
    index: component.index?.text,
    where,
    states,
    initial,
    ports,
    at: placeOf(component.name),
  };
}

function checkPart(
  { each: binder, action }: PartSyntax,
  outer: Scope,
  components: readonly Component[],
): Part {
  const scope = binder ? outer.with([binder.variable]) : outer;
  const each = binder && { variable: binder.variable.text, where: scope.formula(binder.where) };
  if (action.kind === "test") {
    const { member, states } = scope.test(action);
    return { each, member, action: { kind: "test", states } };
  }
  const member = scope.member(action.member);
  if (!member) return { member: { component: 0 }, action: { kind: "test", states: [] } };
  const { name, ports } = components[member.component];
  const port = lookUp(
    scope.globals.diagnostics,
    action.port,
    ports.map((known) => known.name),
    `${name} has no port`,
  );
  return { each, member, action: { kind: "port", port } };
}
