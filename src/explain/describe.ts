// Instances, configurations and traces in the model's own names.
import type { Configuration, Instance } from "../instance/instance.js";
import { replay, type Step, type Trace } from "../instance/replay.js";
import { readingOrder, type Shape } from "../instance/shape.js";
import { holdsIn } from "../instance/step.js";
import { DEFAULT_VALUES, type Layout, NO_VALUE, valueAt } from "../instance/terms.js";
import { ELSEWHERE, POINTS_NOWHERE } from "../logic/tracks.js";
import { type Formula, negation, subformulas } from "../model/formula.js";
import { arityOf, hasOpaqueTypes, type Model, type Property, typeOfParameter } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import { type Type, valueNames } from "../model/types.js";
import type { Budget } from "../runtime/budget.js";
import type { InstanceInfo, Position, Reason, State, TraceEntry, Violated } from "./results.js";

export function memberName(model: Model, component: number, position: Position): string {
  const { name, index } = model.components[component];
  return index === undefined ? name : `${name}[${position}]`;
}

export const valuesIn = (model: Model, values = DEFAULT_VALUES): { values?: number } =>
  hasOpaqueTypes(model) ? { values } : {};

/** That a member is in one of the states. For a variable, `text` says it as the model would. The model has pointers as tracks. */
export function describePlace(
  model: Model,
  component: number,
  position: Position,
  chosen: readonly number[],
): NonNullable<Reason["example"]>["places"][number] {
  const { name, states: all, variable } = model.components[component];
  const [member, states] = [memberName(model, component, position), chosen.map((state) => all[state])];
  const ofPointer = (state: number): string =>
    `${name} ${state === ELSEWHERE ? "!=" : "=="} ${state === POINTS_NOWHERE ? "none" : position}`;
  if (!variable) return { member, states };
  const text = {
    position: (): string => chosen.map(ofPointer).join(" or "),
    bool: (): string => chosen.map((state) => (state ? member : `not ${member}`)).join(" or "),
    range: (): string => `${member} == ${states.join("|")}`,
    enumeration: (): string => `${member} is ${states.join("|")}`,
    opaque: (): string => member,
  }[variable.type.kind]();
  return { member, states, text };
}

export const placeText = ({ member, states, text }: ReturnType<typeof describePlace>): string =>
  text ?? `${member} ${states.join("|")}`;

/** A value as a configuration holds it. */
function valueName(type: Type, index: number, instance: Instance): Position {
  const value = valueAt(type, index, instance);
  if (value === NO_VALUE) return "none";
  if (type.kind === "position") return instance.shape.names[index];
  return type.kind === "opaque"
    ? `${type.name}#${index}`
    : type.kind === "range"
      ? String(value)
      : valueNames(type)[index];
}

export function describeLayout(model: Model, { shape, constants, values }: Layout): InstanceInfo {
  return {
    size: shape.size,
    constants: Object.fromEntries(
      model.constants.map((name, index) => [name, shape.names[constants[index]]]),
    ),
    ...valuesIn(model, values),
    ...(model.topology === "tree" && {
      positions: readingOrder(shape).map((position) => String(shape.names[position])),
    }),
  };
}

export function assumptionsOf(model: Model): { assuming?: string[] } {
  if (model.assumptions.length === 0) return {};
  const printer = new Printer(model);
  return { assuming: model.assumptions.map(({ formula }) => printer.formula(formula)) };
}

/** As in `size 3, boss = 1`. */
export function instanceText({ size, constants, values }: InstanceInfo): string {
  return [
    `size ${size}${values === undefined ? "" : ` with ${values} values`}`,
    ...Object.entries(constants).map(([name, position]) => `${name} = ${position}`),
  ].join(", ");
}

/** Component by component, each in reading order. */
export function describeState(instance: Instance, configuration: Configuration): State {
  const { model, shape, memberAt } = instance;
  const order = readingOrder(shape);
  const entries = model.components.flatMap((declared, component) => {
    const { states, variable } = declared;
    const sites = order.flatMap((row) =>
      arityOf(declared) === 2
        ? order.map(
            (column) => [row * shape.size + column, `${shape.names[row]},${shape.names[column]}`] as const,
          )
        : [[row, shape.names[row]] as const],
    );
    return sites
      .filter(([site]) => memberAt[component][site] >= 0)
      .map(([site, name]) => {
        const state = configuration[memberAt[component][site]];
        return [
          memberName(model, component, name),
          variable ? String(valueName(variable.type, state, instance)) : states[state],
        ] as const;
      });
  });
  return Object.fromEntries(entries);
}

export function describeFiring(
  instance: Instance,
  { interaction, arguments: given }: Pick<Step, "interaction" | "arguments">,
): Omit<TraceEntry, "state"> {
  const head = instance.model.interactions[interaction];
  return {
    interaction: head.name,
    arguments: given.map((index, at) => valueName(typeOfParameter(head, at), index, instance)),
  };
}

export function describeRun(instance: Instance, start: Configuration, steps: readonly Step[]): TraceEntry[] {
  return [
    { state: describeState(instance, start) },
    ...steps.map((step) => ({
      ...describeFiring(instance, step),
      state: describeState(instance, step.configuration),
    })),
  ];
}

/** Follows the reasons why the formula has its value, and notes the positions that its quantifiers pick. */
function culpritsOf(root: Formula, instance: Instance, configuration: Configuration): Map<string, number[]> {
  const culprits = new Map<string, number[]>();
  const bindings = new Map<string, number>();
  const holds = (formula: Formula): boolean => holdsIn(formula, instance, configuration, new Map(bindings));
  const where = (variable: string, body: Formula): number[] =>
    readingOrder(instance.shape).filter((position) => bindings.set(variable, position) && holds(body));
  const follow = (formula: Formula, value: boolean): void => {
    if (formula.kind === "count") {
      const counted = where(formula.variable, formula.body);
      if (counted.length > 0 && !culprits.has(formula.variable)) culprits.set(formula.variable, counted);
    } else if (formula.kind === "exists" || formula.kind === "forall") {
      if (value !== (formula.kind === "exists") || culprits.has(formula.variable)) return;
      const [position] = where(formula.variable, value ? formula.body : negation(formula.body));
      culprits.set(formula.variable, [position]);
      bindings.set(formula.variable, position);
      follow(formula.body, value);
    } else {
      const operands = subformulas(formula).map((operand) => ({ operand, holds: holds(operand) }));
      // One operand is enough to make a disjunction true or a conjunction false.
      const isDecidedByOne = formula.kind === (value ? "or" : "and");
      for (const each of isDecidedByOne
        ? operands.filter((other) => other.holds === value).slice(0, 1)
        : operands)
        follow(each.operand, each.holds);
    }
  };
  follow(root, holds(root));
  return culprits;
}

/** Replays the trace first: this is the only way to a `violated` result. */
export function describeViolation(
  model: Model,
  property: Property,
  trace: Trace,
  shortest: boolean,
  budget: Budget,
): Violated {
  const instance = replay(model, property, trace, budget);
  const { names }: Shape = instance.shape;
  const culprits = culpritsOf(property.formula, instance, trace.steps.at(-1)?.configuration ?? trace.start);
  return {
    verdict: "violated",
    ...describeLayout(model, instance),
    shortest,
    trace: describeRun(instance, trace.start, trace.steps),
    culprits: Object.fromEntries(
      [...culprits].map(([variable, positions]) => [
        variable.replace(/'+$/, ""),
        positions.map((position) => names[position]),
      ]),
    ),
  };
}

/** That a member or a cell has one of the `allowed` values and none of the `others`, whichever is shorter to say. */
export function factText(
  cell: string,
  type: Type | undefined,
  allowed: readonly string[],
  others: readonly string[],
): string {
  const isPositive = allowed.length <= others.length;
  if (type?.kind === "bool") return allowed[0] === "true" ? cell : `not ${cell}`;
  if (!type || type.kind === "enumeration")
    return `${cell} is ${isPositive ? allowed.join(" | ") : `not ${others.join(" | ")}`}`;
  if (!isPositive) return others.map((value) => `${cell} != ${value}`).join(" and ");
  const options = allowed.map((value) => `${cell} == ${value}`).join(" or ");
  return allowed.length > 1 ? `(${options})` : options;
}
