// One instance: its members and cells.
import { arityOf, type Model, type VariableDeclaration } from "../model/model.js";
import { widthOf } from "../model/types.js";
import { type Budget, OutOfBudget } from "../runtime/budget.js";
import { LIMITS } from "../syntax/limits.js";
import { compileMayBe, evaluate, frameOn } from "./evaluate.js";
import { NOWHERE, shapesOf } from "./shape.js";
import { DEFAULT_VALUES, type Frame, type Layout } from "./terms.js";

export interface Member {
  readonly component: number;
  readonly position: number;
  /** Of a cell with two indices. */
  readonly second?: number;
  /** How many states or values it has. */
  readonly width: number;
  /** The place of its first state; the others follow. */
  readonly firstPlace: number;
}

/** The state of each member. */
export type Configuration = readonly number[];

export interface Instance extends Layout {
  readonly model: Model;
  readonly budget: Budget;
  readonly values: number;
  /** Ordered by position, then by component. */
  readonly members: readonly Member[];
  readonly memberAt: Frame["memberAt"];
  readonly places: number;
}

export function meetsAssumptions(model: Model, layout: Layout, budget: Budget): boolean {
  return model.assumptions.every(({ formula }) => evaluate(model, formula, frameOn(layout, budget)));
}

export function* layoutsOf(
  model: Model,
  size: number,
  budget: Budget,
  values = DEFAULT_VALUES,
): Generator<Layout> {
  const mayHold = model.assumptions.flatMap(
    ({ formula }) => compileMayBe(model, formula, true, [], true) ?? [],
  );
  /** Constants are placed one by one, and a placement ends at the first that an assumption rules out. */
  function* place(layout: Layout): Generator<Layout> {
    const { constants } = layout;
    budget.spend(size);
    if (constants.length === model.constants.length) {
      if (meetsAssumptions(model, layout, budget)) yield layout;
    } else if (mayHold.every((test) => test(frameOn(layout, budget))))
      for (let position = 0; position < size; position++)
        yield* place({ ...layout, constants: [...constants, position] });
  }
  if (size >= model.leastSize)
    for (const shape of shapesOf(model.topology, size)) yield* place({ shape, constants: [], values });
}

/** Whether the component has a member at the position. A single one is kept at the anchor. */
function hasMemberAt(model: Model, component: number, position: number, frame: Frame): boolean {
  const { index, where } = model.components[component];
  if (index === undefined) return position === frame.shape.anchor;
  return where.kind === "truth" ? where.value : evaluate(model, where, frame, new Map([[index, position]]));
}

export function instantiate(model: Model, layout: Layout, budget: Budget): Instance {
  const frame = frameOn(layout, budget);
  const { shape, constants, values } = frame;
  const { size } = shape;
  const columns = model.components.map((component) => (arityOf(component) === 2 ? size : 1));
  if (columns.reduce((sum, count) => sum + count * size, 0) > LIMITS.members)
    throw new OutOfBudget("memory", `the limit is ${LIMITS.members} members and cells in one instance`);
  const members: Member[] = [];
  const memberAt = columns.map((count) => new Array<number>(count * size).fill(NOWHERE));
  let places = 0;
  for (let position = 0; position < size; position++)
    model.components.forEach(({ states, variable }, component) => {
      budget.spend(1 + columns[component]);
      if (!hasMemberAt(model, component, position, frame)) return;
      const width = states.length || widthOf((variable as VariableDeclaration).type, size, values);
      for (let column = 0; column < columns[component]; column++) {
        const second = variable?.second === undefined ? undefined : column;
        memberAt[component][position * columns[component] + column] =
          members.push({ component, position, second, width, firstPlace: places }) - 1;
        places += width;
      }
    });
  return { model, shape, constants, values, budget, members, memberAt, places };
}

export const frameOf = (instance: Instance): Frame => frameOn(instance, instance.budget, instance.memberAt);
export function allBelow(width: number): number[] {
  // `Array.from` takes several times as long, and every `any` of every step comes here.
  const values = new Array<number>(width);
  for (let value = 0; value < width; value++) values[value] = value;
  return values;
}

/** The member or cell of a component at these indices. */
export function memberOf(
  { memberAt, shape }: Instance,
  component: number,
  indices: readonly number[],
): number {
  return memberAt[component][
    indices.length === 0 ? shape.anchor : indices.reduce((row, column) => row * shape.size + column)
  ];
}
