import { type Automaton, createSpace, type Space } from "../automata/automaton.js";
import type { Formula } from "../model/formula.js";
import { isEverywhere, type Model } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { Compiler } from "./compile.js";
import { describes } from "./firing.js";
import { firingAutomaton, initialAutomaton, type LocalMoves, type RoleAutomaton } from "./roles.js";
import { absentState, onStateTracks, type Places } from "./tracks.js";
import { Translation } from "./translate.js";
import { isInitial } from "./trapConstraint.js";
import { all, forall, iff, not, type Wss } from "./wss.js";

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
  readonly initialMarking: () => Task<RoleAutomaton<LocalMoves>>;
  /** One for each interaction. */
  readonly firings: () => Task<RoleAutomaton<LocalMoves>[]>;
  private readonly isConfiguration: Wss;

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
    return this.compiler.compileLazily(all([this.isConfiguration, formula]), TUNING.productStates);
  }

  satisfying(formula: Formula): Task<Automaton> {
    return this.where(describes(this.model, formula, this.marked));
  }
}
