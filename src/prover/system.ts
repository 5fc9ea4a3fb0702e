import { type Automaton, createSpace, type Space } from "../automata/automaton.js";
import type { Letter } from "../automata/diagrams.js";
import { mapTree, type Tree } from "../collections/tree.js";
import type { Layout } from "../instance/evaluate.js";
import { type Configuration, type Instance, instantiate } from "../instance/instance.js";
import { shapeOf } from "../instance/shape.js";
import { Compiler } from "../logic/compile.js";
import { describes } from "../logic/firing.js";
import { absentState, onStateTracks, type Places, stateTrack } from "../logic/tracks.js";
import { Translation } from "../logic/translate.js";
import { isInitial } from "../logic/trapConstraint.js";
import { all, forall, iff, not, type Wss } from "../logic/wss.js";
import type { Formula } from "../model/formula.js";
import { isEverywhere, type Model } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import { type Cast, firingAutomaton, initialAutomaton, type RoleAutomaton } from "./roles.js";

/** A configuration, with the instance that it belongs to. */
export interface Witness {
  readonly instance: Instance;
  readonly configuration: Configuration;
}

const EAGER_PRODUCT_STATES = 150;

/** A model as automata over all its instances. Each is built when it is first needed. */
export class System {
  readonly space: Space;
  readonly compiler: Compiler;
  readonly marked: Places;
  /** Reads the constants' tracks only. */
  readonly instances: () => Task<Automaton>;
  /** Every configuration of every instance, reachable or not. */
  readonly configurations: () => Task<Automaton>;
  /** Exact on configurations, and arbitrary on other trees. */
  readonly initial: () => Task<Automaton>;
  readonly initialMarking: () => Task<RoleAutomaton<Cast>>;
  /** One for each interaction. */
  readonly firings: () => Task<RoleAutomaton<Cast>[]>;
  private readonly isConfiguration: Wss;
  private readonly recent = new Map<string, Instance>();

  constructor(
    readonly model: Model,
    readonly budget: Budget,
  ) {
    const translation = new Translation(model);
    this.space = createSpace(model.topology === "tree", budget);
    const compiler = (this.compiler = new Compiler(this.space));
    const marked = (this.marked = onStateTracks(model));
    const membersExist = [...model.components.keys()]
      .filter((component) => !isEverywhere(model.components[component]))
      .map((component) =>
        forall((x) =>
          iff(
            not(marked(component, [absentState(model, component)], x)),
            translation.hasMember(component, x),
          ),
        ),
      );
    this.isConfiguration = all([translation.isInstance(), ...membersExist]);
    this.instances = once(() => compiler.compile(translation.isInstance()));
    this.configurations = once(() => compiler.compile(this.isConfiguration));
    this.initial = once(() => compiler.compile(isInitial(model, marked)));
    this.initialMarking = once(() => initialAutomaton(model, compiler));
    this.firings = once(function* () {
      const automata = [];
      for (const interaction of model.interactions)
        automata.push(yield* firingAutomaton(model, compiler, interaction));
      return automata;
    });
  }

  /** The configurations that satisfy a formula over `marked`. */
  where(formula: Wss): Task<Automaton> {
    return this.compiler.compileLazily(all([this.isConfiguration, formula]), EAGER_PRODUCT_STATES);
  }

  satisfying(formula: Formula): Task<Automaton> {
    return this.where(describes(this.model, formula, this.marked));
  }

  /** The tree must be a configuration. */
  decode(tree: Tree<Letter>): Witness {
    const { model } = this;
    const constants = model.constants.map((_, track) => tree.findIndex(({ letter }) => letter[track] === 1));
    const key = layoutKey(tree, constants);
    const instance =
      this.recent.get(key) ??
      instantiate(model, { shape: shapeOf(model.topology, tree), constants }, this.budget);
    if (this.recent.size >= 64) this.recent.clear();
    this.recent.set(key, instance);
    return {
      instance,
      configuration: instance.members.map(
        ({ component, position }) => tree[position].letter[stateTrack(model, component)] ?? 0,
      ),
    };
  }
}

export function layoutKey(skeleton: Tree<unknown>, constants: readonly number[]): string {
  let key = "";
  for (const { left, right } of skeleton) key += (left ? 1 : 0) + (right ? 2 : 0);
  return `${key} ${constants.join()}`;
}

export function marksAt({ constants }: Layout, position: number): number {
  return constants.reduce((marks, at, constant) => (at === position ? marks | (1 << constant) : marks), 0);
}

export function encode({ instance, configuration }: Witness): Tree<Letter> {
  const { model, constants, memberAt } = instance;
  return mapTree(instance.shape.skeleton, (_, position) => [
    ...constants.map((at) => (at === position ? 1 : 0)),
    ...memberAt.map(
      (members, component) => configuration[members[position]] ?? absentState(model, component),
    ),
  ]);
}
