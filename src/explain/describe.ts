// Instances, configurations and traces in the model's own names.
import type { Layout } from "../instance/evaluate.js";
import type { Configuration, Instance } from "../instance/instance.js";
import { replay, type Step, type Trace } from "../instance/replay.js";
import { readingOrder, type Shape } from "../instance/shape.js";
import { holdsIn } from "../instance/step.js";
import { type Formula, negation, subformulas } from "../model/formula.js";
import type { Model, Property } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import type { Budget } from "../runtime/budget.js";
import type { InstanceInfo, Position, State, TraceEntry, Violated } from "./results.js";

export function memberName(model: Model, component: number, position: Position): string {
  const { name, index } = model.components[component];
  return index === undefined ? name : `${name}[${position}]`;
}

export function describeLayout(model: Model, { shape, constants }: Layout): InstanceInfo {
  return {
    size: shape.size,
    constants: Object.fromEntries(
      model.constants.map((name, index) => [name, shape.names[constants[index]]]),
    ),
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
export function instanceText({ size, constants }: InstanceInfo): string {
  return [
    `size ${size}`,
    ...Object.entries(constants).map(([name, position]) => `${name} = ${position}`),
  ].join(", ");
}

/** Component by component, each in reading order. */
export function describeState({ model, shape, memberAt }: Instance, configuration: Configuration): State {
  const order = readingOrder(shape);
  const entries = model.components.flatMap(({ states }, component) =>
    order
      .filter((position) => memberAt[component][position] >= 0)
      .map(
        (position) =>
          [
            memberName(model, component, shape.names[position]),
            states[configuration[memberAt[component][position]]],
          ] as const,
      ),
  );
  return Object.fromEntries(entries);
}

export function describeRun(instance: Instance, start: Configuration, steps: readonly Step[]): TraceEntry[] {
  return [
    { state: describeState(instance, start) },
    ...steps.map((step) => ({
      interaction: instance.model.interactions[step.interaction].name,
      arguments: step.arguments.map((position) => instance.shape.names[position]),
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
  const culprits = culpritsOf(
    property.formula,
    instance,
    trace.steps.at(-1)?.configuration ?? instance.initial,
  );
  return {
    verdict: "violated",
    ...describeLayout(model, instance),
    shortest,
    trace: describeRun(instance, instance.initial, trace.steps),
    culprits: Object.fromEntries(
      [...culprits].map(([variable, positions]) => [variable, positions.map((position) => names[position])]),
    ),
  };
}
