import type { Report, Result } from "../explain/results.js";
import { type Instance, instantiate, layoutsOf } from "../instance/instance.js";
import type { Kind } from "../logic/invariant.js";
import { arityOf, type Model, wideBecause } from "../model/model.js";
import type { Source } from "../model/readModel.js";
import { Budget, exhaustion, type Task } from "../runtime/budget.js";
import { finish, within } from "../runtime/task.js";
import { pick, type Sketch } from "./formulaSketch.js";

/** Everything that is random in one run. */
export interface Case {
  readonly text: string;
  /** Selects the options. */
  readonly variant: number;
  readonly formula: Sketch;
  readonly noise: readonly number[];
}

/** How much is spent on a case. A saved failure keeps it. */
export interface Effort {
  /** In seconds, for each property. */
  readonly timeout?: number;
  /** The costly laws are tried on about one model in so many. */
  readonly thin?: number;
}

export class BrokenLaw extends Error {
  constructor(
    readonly law: string,
    message: string,
  ) {
    super(message);
  }
}

const USING: readonly (readonly Kind[] | undefined)[] = [
  undefined,
  undefined,
  undefined,
  ["traps"],
  ["traps", "siphons", "flows"],
  ["windows"],
  ["regular"],
  ["siphons", "flows"],
];

export const DEFAULT_TRIAL_TIMEOUT = 1.5;

/** Beyond size 3, only instances with so few configurations are tried. */
const MAX_CONFIGURATIONS = 300;

/** Thrown by a law that has run out of budget. That is neither a pass nor a failure. */
export class Skipped extends Error {}

/** One case on its way through the laws. */
export class Trial {
  readonly source: Source;
  readonly using: readonly Kind[] | undefined;
  /** The size for the laws that take one. */
  readonly size: number;

  /** Whether the costly laws are tried too. */
  readonly isThorough: boolean;
  /** In seconds, for each property under each command. */
  readonly timeout: number;
  readonly budget = new Budget();
  /** The laws that ran to their end. */
  readonly passed = new Set<string>();

  constructor(
    readonly given: Case,
    readonly model: Model,
    { timeout = DEFAULT_TRIAL_TIMEOUT, thin = 1 }: Effort = {},
  ) {
    this.timeout = timeout;
    this.isThorough = given.noise[8] % thin === 0;
    this.source = { file: "fuzz.ptm", text: given.text };
    // Only clauses can prove anything of a wide model.
    this.using = wideBecause(model) ? undefined : pick(USING, given.variant);
    const configurations = (size: number): number =>
      model.components.reduce(
        (product, each) => product * (each.states.length || size + 1) ** (size ** arityOf(each)),
        1,
      );
    const layouts = (size: number): number =>
      size ** model.constants.length * (model.topology === "tree" ? 3 ** (size - 2) : 1);
    let size = pick([2, 1, 3, 2, 4, 5, 7], given.variant >> 3);
    while (size > 3 && layouts(size) * configurations(size) > MAX_CONFIGURATIONS) size--;
    if (size === 3 && configurations(size) > 20 * MAX_CONFIGURATIONS) size--;
    this.size = Math.max(model.leastSize, size);
  }

  /** The task's result, if it takes little enough work. */
  cheaply<T>(task: Task<T>, work = 150_000): T {
    const result = finish(within(this.budget, work, task));
    if (!result) throw new Skipped();
    return result.value;
  }

  /** `check` says what is wrong, if anything is. An error inside it breaks the law too. */
  async law(
    name: string,
    check: () => string | false | undefined | Promise<string | false | undefined>,
  ): Promise<void> {
    let complaint: string | false | undefined;
    try {
      complaint = await check();
    } catch (error) {
      try {
        if (error instanceof Skipped || exhaustion(error)) return;
      } catch {
        complaint = String(error);
      }
    }
    if (complaint) throw new BrokenLaw(name, complaint);
    this.passed.add(name);
  }
}

export const faultIn = ({ diagnostics }: Pick<Report, "diagnostics">): string | undefined =>
  diagnostics.find(({ internal }) => internal)?.message;
export const summary = (result: Result): string =>
  result.verdict === "violated"
    ? `violated at size ${result.size} in ${result.trace.length - 1} steps`
    : result.verdict;

export function instancesOf({ model, budget }: Trial, size: number): Instance[] {
  return [...layoutsOf(model, size, budget)].map((layout) => instantiate(model, layout, budget));
}
