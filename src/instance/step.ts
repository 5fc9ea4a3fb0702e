// The rules for firings, in one configuration of one instance.
import { cached } from "../collections/numbering.js";
import { type Formula, truth } from "../model/formula.js";
import { type Model, type Part, typeOfParameter } from "../model/model.js";
import { type Type, widthOf } from "../model/types.js";
import {
  type Bindings,
  compileFormula,
  compileMayBe,
  compileValue,
  evaluate,
  type Test,
} from "./evaluate.js";
import { allBelow, type Configuration, frameOf, type Instance } from "./instance.js";
import { NOWHERE } from "./shape.js";
import { compileMember, type Frame, indexOfValue, type Names, UNDEFINED, valueAt } from "./terms.js";

/** One that is enabled. Each of its members takes one of its options, whatever the others take. */
export interface Firing {
  readonly interaction: number;
  /** As a configuration holds values. */
  readonly arguments: readonly number[];
  readonly members: readonly number[];
  readonly options: readonly (readonly number[])[];
}

/** Why a firing that is otherwise enabled does not exist. */
export type Loss = "outside" | "conflict";

interface CompiledPart {
  readonly part: Part;
  readonly variables: number;
  readonly applies: Test;
  readonly locate: (frame: Frame) => number;
  /** By the member's state: where a test or a port lets it go. */
  readonly targets: readonly (readonly number[])[];
  readonly value?: (frame: Frame) => number;
  readonly type?: Type;
}

interface CompiledInteraction {
  readonly guard: Test;
  /** By the number of parameters that have a value: a test that fails only if no firing can follow. */
  readonly mayFire: readonly (Test | undefined)[];
  readonly parts: readonly CompiledPart[];
}

function compilePart(model: Model, part: Part, parameters: Names): CompiledPart {
  const { each, member, action } = part;
  const names = [...parameters, ...(each?.variables ?? [])];
  const { states, ports, variable } = model.components[member.component];
  const targets = action.kind === "assign" ? [] : states.map((): number[] => []);
  if (action.kind === "test") for (const state of action.states) targets[state].push(state);
  if (action.kind === "port") for (const { from, to } of ports[action.port].moves) targets[from].push(to);
  return {
    part,
    variables: names.length - parameters.length,
    applies: compileFormula(model, each?.where ?? truth(true), names),
    locate: compileMember(model, member, names),
    targets,
    value: action.kind === "assign" && action.value ? compileValue(model, action.value, names) : undefined,
    type: variable?.type,
  };
}

const compiledModels = new WeakMap<Model, CompiledInteraction[]>();

function compileInteractions(model: Model): CompiledInteraction[] {
  return cached(compiledModels, model, () =>
    model.interactions.map(({ parameters, where, parts }) => ({
      guard: compileFormula(model, where, parameters),
      mayFire: parameters.map((_, given) =>
        compileMayBe(model, where, true, parameters.slice(0, given), false),
      ),
      parts: parts.map((part) => compilePart(model, part, parameters)),
    })),
  );
}

// What the parts have said of a member so far. Ports are numbered from 0.
const [TESTED, ANY_VALUE, ONE_VALUE] = [-1, -2, -3];

export class Steps {
  /** Hears of each firing that is lost. */
  onLoss: ((interaction: number, loss: Loss) => void) | undefined;
  /** By interaction and parameter: how many values it has. */
  readonly widths: readonly (readonly number[])[];
  private readonly interactions: readonly CompiledInteraction[];
  private readonly frame: Frame;
  /** By member: its place in the lists of the firing at hand, if that list has it there. */
  private readonly entryOf: Int32Array;
  private members: number[] = [];
  private options: (readonly number[])[] = [];
  private readonly actions: number[] = [];
  private loss: Loss | "undefined" | undefined;

  constructor(private readonly instance: Instance) {
    const { model, shape, values } = instance;
    this.interactions = compileInteractions(model);
    this.widths = model.interactions.map((head) =>
      head.parameters.map((_, at) => widthOf(typeOfParameter(head, at), shape.size, values)),
    );
    this.frame = frameOf(instance);
    this.entryOf = new Int32Array(instance.members.length);
  }

  /** False if the firing is not enabled. */
  private name({ part, targets, value, type }: CompiledPart, member: number): boolean {
    const { frame, members, options, actions } = this;
    const { action } = part;
    const state = frame.configuration[member];
    if (action.kind !== "assign" && targets[state].length === 0) return false;
    let entry = this.entryOf[member];
    if (entry >= members.length || members[entry] !== member) {
      entry = this.entryOf[member] = members.push(member) - 1;
      options.push([state]);
      actions[entry] = TESTED;
    }
    if (action.kind === "port") {
      if (actions[entry] !== TESTED && actions[entry] !== action.port) return false;
      actions[entry] = action.port;
      options[entry] = targets[state];
    } else if (value) {
      const given = value(frame);
      const index = indexOfValue(type as Type, given, frame);
      if (given === UNDEFINED) this.loss = "undefined";
      else if (index < 0) this.loss ??= "outside";
      else if (actions[entry] === ONE_VALUE && options[entry][0] !== index) this.loss ??= "conflict";
      actions[entry] = ONE_VALUE;
      options[entry] = [index];
    } else if (action.kind === "assign" && actions[entry] === TESTED) {
      actions[entry] = ANY_VALUE;
      options[entry] = allBelow(this.instance.members[member].width);
    }
    return true;
  }

  /** With the parameters bound already. */
  private fire(interaction: number, given: readonly number[]): Firing | undefined {
    const { frame } = this;
    const { guard, parts } = this.interactions[interaction];
    if (!guard(frame)) return undefined;
    if (this.members.length > 0) {
      this.members = [];
      this.options = [];
    }
    this.loss = undefined;
    const { size } = frame.shape;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      const choices = part.variables === 0 ? 1 : part.variables === 1 ? size : size * size;
      if (choices > 1) frame.budget.spend(choices >> 2);
      for (let choice = 0; choice < choices; choice++) {
        if (part.variables > 0) {
          frame.bound[given.length] = choice % size;
          frame.bound[given.length + 1] = Math.floor(choice / size);
          if (!part.applies(frame)) continue;
        }
        const member = part.locate(frame);
        if (member === NOWHERE ? part.variables === 0 : !this.name(part, member)) return undefined;
      }
    }
    const { members, options } = this;
    const loss = this.loss as Loss | "undefined" | undefined;
    if (loss && loss !== "undefined") this.onLoss?.(interaction, loss);
    return loss || members.length === 0
      ? undefined
      : { interaction, arguments: given.slice(), members, options };
  }

  private bind(interaction: number, parameter: number, index: number): void {
    const { types } = this.instance.model.interactions[interaction];
    this.frame.bound[parameter] = types ? valueAt(types[parameter], index, this.frame) : index;
  }

  /** The firing with these arguments, if it is enabled. */
  firing(interaction: number, given: readonly number[], configuration: Configuration): Firing | undefined {
    this.frame.configuration = configuration;
    for (let parameter = 0; parameter < given.length; parameter++)
      this.bind(interaction, parameter, given[parameter]);
    return this.fire(interaction, given);
  }

  private collect(
    interaction: number,
    given: number[],
    found: Firing[],
    limit: number,
    rotate?: (count: number) => number,
  ): void {
    const widths = this.widths[interaction];
    const parameter = given.length;
    if (parameter === widths.length) {
      const firing = this.fire(interaction, given);
      if (firing) found.push(firing);
    } else if (this.interactions[interaction].mayFire[parameter]?.(this.frame) !== false) {
      this.frame.budget.spend(1 + (widths[parameter] >> 2));
      const width = widths[parameter];
      for (
        let tried = 0, index = rotate?.(width) ?? 0;
        tried < width && found.length < limit;
        tried++, index = index + 1 < width ? index + 1 : 0
      ) {
        this.bind(interaction, parameter, index);
        given.push(index);
        this.collect(interaction, given, found, limit, rotate);
        given.pop();
      }
    }
  }

  /** The enabled firings; at most `limit`. */
  enabled(configuration: Configuration, limit = Infinity): Firing[] {
    const found: Firing[] = [];
    this.frame.configuration = configuration;
    for (let interaction = 0; interaction < this.interactions.length && found.length < limit; interaction++)
      this.collect(interaction, [], found, limit);
    return found;
  }

  enabledOf(interaction: number, configuration: Configuration): Firing[] {
    const found: Firing[] = [];
    this.frame.configuration = configuration;
    this.collect(interaction, [], found, Infinity);
    return found;
  }

  /** The interaction's first enabled firing, where `rotate` says at which value of each parameter to begin. */
  someFiring(
    interaction: number,
    configuration: Configuration,
    rotate: (count: number) => number,
  ): Firing | undefined {
    const found: Firing[] = [];
    this.frame.configuration = configuration;
    this.collect(interaction, [], found, 1, rotate);
    return found[0];
  }
}

const stepsOfInstance = new WeakMap<Instance, Steps>();
export const stepsIn = (instance: Instance): Steps =>
  cached(stepsOfInstance, instance, () => new Steps(instance));

/** Calls `visit` for each choice of options. The array is reused, so a visitor that keeps it must copy it. */
export function eachSuccessor(
  { members, options }: Firing,
  from: Configuration,
  visit: (next: Configuration) => void,
): void {
  const next = from.slice();
  const choose = (start: number): void => {
    let entry = start;
    for (; entry < members.length && options[entry].length === 1; entry++)
      next[members[entry]] = options[entry][0];
    if (entry === members.length) return visit(next);
    for (const state of options[entry]) {
      next[members[entry]] = state;
      choose(entry + 1);
    }
  };
  choose(0);
}

export function successorsOf(instance: Instance, from: Configuration): Configuration[] {
  const all: Configuration[] = [];
  for (const firing of stepsIn(instance).enabled(from))
    eachSuccessor(firing, from, (next) => instance.budget.spend(all.push(next.slice()) && 1));
  return all;
}

export function leadsTo({ members, options }: Firing, from: Configuration, to: Configuration): boolean {
  const optionsOf = new Map(members.map((member, entry) => [member, options[entry]]));
  return (
    from.length === to.length &&
    from.every((state, member) => optionsOf.get(member)?.includes(to[member]) ?? state === to[member])
  );
}

/** A frame for any formula. Its configuration may be replaced. */
function frameIn(instance: Instance, configuration: Configuration): Frame {
  const frame = frameOf(instance);
  frame.configuration = configuration;
  frame.isDeadlocked = (): boolean => stepsIn(instance).enabled(frame.configuration, 1).length === 0;
  return frame;
}

export function holdsIn(
  formula: Formula,
  instance: Instance,
  configuration: Configuration,
  bindings?: Bindings,
): boolean {
  return evaluate(instance.model, formula, frameIn(instance, configuration), bindings);
}

/** The same as a function of the configuration, for those who ask often. */
export function testFor(formula: Formula, instance: Instance): (configuration: Configuration) => boolean {
  const [test, frame] = [compileFormula(instance.model, formula, []), frameIn(instance, [])];
  return (configuration) => {
    frame.configuration = configuration;
    return test(frame);
  };
}
