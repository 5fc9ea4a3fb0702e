import type { Name } from "../../syntax/cursor.js";
import type { Diagnostics } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type {
  ComponentSyntax,
  HeadSyntax,
  ItemSyntax,
  PartSyntax,
  Reference,
  TypeSyntax,
} from "../../syntax/ptm/tree.js";
import type { MemberRef } from "../formula.js";
import {
  type Component,
  type Head,
  type Model,
  type Move,
  type Part,
  variableNamed,
  type Window,
} from "../model.js";
import { lookUp, placeOf, requireAtMost, requireDistinct } from "../names.js";
import { BOOL, isFiniteType, POSITION, type Type, typesMix, widthOf } from "../types.js";
import { checkFormula, checkTest, checkValue } from "./checkFormula.js";
import { checkType, checkTypeItems, expands, type Globals, refuseBuiltIn } from "./declarations.js";
import { type Reach, Scope, TypeFault } from "./scope.js";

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
  const variables = all("var");
  const holders = [...declarations, ...variables].map(({ name }) => name);
  const names = [...constants, ...holders, ...all("predicate").map(({ name }) => name)];
  requireDistinct(diagnostics, names, "name");
  for (const name of names) refuseBuiltIn(diagnostics, name, "constant, component, variable or predicate");
  const withinLimits = [
    requireAtMost(diagnostics, constants, LIMITS.constants, "constants"),
    requireAtMost(diagnostics, holders, LIMITS.components, "components and variables"),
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
  const globals = withinLimits.includes(false) ? undefined : globalsOf(all, names, diagnostics);
  if (!globals) return undefined;
  const scope = new Scope(globals);
  // A predicate is checked once by itself, so that its errors are not repeated wherever it is used.
  const errors = diagnostics.list.length;
  for (const { parameters, body } of globals.predicates.values())
    if (globals.expansion.ofPredicates <= LIMITS.predicateExpansion)
      checkFormula(
        scope.reaching("deadlock").with(
          parameters.map(({ name }) => name),
          parameters.map(({ type }) => type),
        ),
        body,
      );
  if (diagnostics.list.length > errors) return undefined;
  const components = [
    ...declarations.map((component) => checkComponent(component, scope)),
    ...variables.map(({ name, indices, start }, index) => {
      const type = globals.components[declarations.length + index].type as Type;
      const inner = scope.with(indices);
      return variableNamed(
        name.text,
        indices.map(({ text }) => text),
        type,
        placeOf(name),
        start && checkValue(inner, start, type),
      );
    }),
  ];
  const located = (kind: "assume" | "initial", reach: Reach): Model["initial"] =>
    all(kind).map(({ formula, at }) => ({
      formula: checkFormula(scope.reaching(reach), formula),
      at: placeOf(at),
    }));
  return {
    name: all("system").at(0)?.name.text ?? defaultName,
    topology: topology ?? "ring",
    leastSize: size?.least ?? 2,
    constants: globals.constants,
    assumptions: located("assume", "positions"),
    components,
    initial: located("initial", "configuration"),
    interactions: all("interaction").map((item) => {
      const [head, inner] = checkHead(item, scope.reaching("configuration"));
      const parts = item.parts.flatMap((part) =>
        inner.attempt(() => [checkPart(part, inner, components)], []),
      );
      return { ...head, parts };
    }),
    windows: all("window").map((window) => checkWindow(window, scope)),
    properties: all("property").map(({ name, mode, formula }) => ({
      name: name.text,
      mode,
      formula: checkFormula(scope.reaching("deadlock"), formula),
      at: placeOf(name),
    })),
  };
}

/** Nothing if a type is wrong: every use of it would be an error again. */
function globalsOf(
  all: <K extends ItemSyntax["kind"]>(kind: K) => Item<K>[],
  names: readonly Name[],
  diagnostics: Diagnostics,
): Globals | undefined {
  const errors = diagnostics.list.length;
  const types = checkTypeItems(all("type"), diagnostics);
  const typeOf = (syntax: TypeSyntax | undefined): Type => checkType(syntax, { types, diagnostics }) ?? BOOL;
  for (const { type } of all("interaction").flatMap(({ parameters }) => parameters)) typeOf(type);
  const globals: Globals = {
    diagnostics,
    topology: all("topology").at(0)?.topology,
    constants: all("const").flatMap((item) => item.names.map(({ text }) => text)),
    components: [
      ...all("component").map(({ name, index, states }) => ({
        name: name.text,
        arity: index ? 1 : 0,
        states: states.map(({ text }) => text),
      })),
      ...all("var").map(({ name, indices, type }) => ({
        name: name.text,
        arity: indices.length,
        states: [],
        type: typeOf(type),
      })),
    ],
    types,
    predicates: new Map(
      all("predicate").map(({ name, parameters, body }) => [
        name.text,
        { parameters: parameters.map((each) => ({ ...each, type: typeOf(each.type) })), body },
      ]),
    ),
    declared: new Map(names.map((name) => [name.text, name])),
    expansion: { total: 0, ofPredicates: 0, depth: 0 },
  };
  return diagnostics.list.length > errors ? undefined : globals;
}

function checkHead({ name, parameters, where }: HeadSyntax, outer: Scope): [Head, Scope] {
  const { globals } = outer;
  const types = parameters.map(({ type }) => checkType(type, globals) ?? POSITION);
  const inner = outer.with(
    parameters.map((each) => each.name),
    types,
  );
  if (types.reduce((choices, type) => choices * widthOf(type, 1, 1), 1) > LIMITS.parameterValues)
    globals.diagnostics.error(
      name,
      `the typed parameters have too many values together: the limit is ${LIMITS.parameterValues}`,
    );
  const isTyped = types.some((type) => type.kind !== "position" || type.optional);
  const head = {
    name: name.text,
    parameters: parameters.map((each) => each.name.text),
    ...(isTyped && { types }),
    where: checkFormula(inner, where),
    at: placeOf(name),
  };
  return [head, inner];
}

export function checkWindow(window: Item<"window">, scope: Scope): Window {
  const [head, inner] = checkHead(window, scope);
  if (head.types) scope.globals.diagnostics.error(window.name, "a window's parameters are positions");
  const memberOf = (reference: Reference): MemberRef[] => {
    const member = inner.member(reference);
    const { type, arity } = scope.globals.components[member.component];
    if (type && (!isFiniteType(type) || arity > 1))
      throw new TypeFault(
        reference.at,
        "a window holds only members, and cells of a finite type with at most one index",
      );
    return [member];
  };
  return {
    ...head,
    members: window.members.flatMap((reference) => inner.attempt(() => memberOf(reference), [])),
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
  const initial = component.initial.map(({ states: choice, when }, line) => {
    const [state] = choice;
    const isLast = line === component.initial.length - 1;
    if (isLast && when)
      diagnostics.error(state, "the last 'initial' line must have no condition; add one without 'if'");
    if (!isLast && !when) diagnostics.error(state, "only the last 'initial' line may be without a condition");
    return {
      states: [...new Set(choice.map((each) => lookUp(diagnostics, each, states, complaint)))],
      when: checkFormula(scope, when),
    };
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
  const where = checkFormula(scope, component.where);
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
  { each: binder, member: reference, action }: PartSyntax,
  outer: Scope,
  components: readonly Component[],
): Part {
  const scope = binder ? outer.with(binder.variables) : outer;
  const each = binder && {
    variables: binder.variables.map(({ text }) => text),
    where: checkFormula(scope, binder.where),
  };
  const member = scope.member(reference);
  const { name, ports, variable } = components[member.component];
  if (action.kind === "test")
    return { each, member, action: { kind: "test", states: checkTest(scope, action) } };
  if (action.kind === "port") {
    if (variable)
      throw new TypeFault(action.port, `'${name}' is a variable and has no ports; assign it with ':='`);
    const port = lookUp(
      scope.globals.diagnostics,
      action.port,
      ports.map((known) => known.name),
      `${name} has no port`,
    );
    return { each, member, action: { kind: "port", port } };
  }
  if (!variable) throw new TypeFault(reference.at, `'${name}' is a component, and moves only by its ports`);
  const { value } = action;
  // Only a name of the model's own that could stand here hides `any`.
  const own = scope.globals.predicates.has("any") ? BOOL : scope.ownType(value);
  const isHidden = scope.valueOf(value, variable.type) || (own && typesMix(own, variable.type));
  const isAny = value.kind === "name" && value.name.text === "any" && value.indices.length === 0 && !isHidden;
  return {
    each,
    member,
    action: isAny ? { kind: "assign" } : { kind: "assign", value: checkValue(scope, value, variable.type) },
  };
}
