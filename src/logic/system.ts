import { type Automaton, createSpace, type Space } from "../automata/automaton.js";
import { cached } from "../collections/numbering.js";
import type { Formula } from "../model/formula.js";
import { beyondNets, isStatic, type Model } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { Compiler } from "./compile.js";
import { isInitial, isWellFormed } from "./configurations.js";
import { describes } from "./firing.js";
import { firingAutomaton, initialAutomaton, type LocalMoves, type RoleAutomaton } from "./roles.js";
import { onStateTracks, type Places, withTracks } from "./tracks.js";
import { asStandstill, projected, stepTransducer, type Visible } from "./transducer.js";
import { Translation } from "./translate.js";
import { all, type Wss } from "./wss.js";

/** A model that is not wide, as automata over all its instances. Each is built when it is first needed. */
export class System {
  /** With pointers as tracks. */
  readonly model: Model;
  readonly space: Space;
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
  private readonly projections = new Map<string, System>();

  constructor(
    readonly source: Model,
    readonly budget: Budget,
    readonly compiler = new Compiler(createSpace(source.topology === "tree", budget)),
    /** The components that its firings and its initial marking name. Any other may do anything. By default all. */
    readonly visible?: Visible,
  ) {
    const model = (this.model = withTracks(source));
    const isInstance = new Translation(model).isInstance();
    const marked = (this.marked = onStateTracks(model));
    const wellFormed = model.components.map((_, component) => isWellFormed(model, marked, component));
    this.space = compiler.space;
    this.isConfiguration = all([isInstance, ...wellFormed]);
    this.instances = once(() => compiler.compile(isInstance));
    this.configurations = once(() => compiler.compile(this.isConfiguration));
    this.initial = once(() => compiler.compile(isInitial(model, marked, budget)));
    this.initialMarking = once(function* () {
      if (!beyondNets(model)) return projected(yield* initialAutomaton(model, compiler), visible);
      return asStandstill(
        model,
        yield* compiler.compile(all([...wellFormed, isInitial(model, marked, budget)])),
        visible,
      );
    });
    this.firings = once(function* () {
      const automata = [];
      for (const interaction of model.interactions)
        automata.push(
          isStatic(interaction)
            ? projected(yield* firingAutomaton(model, compiler, interaction), visible)
            : yield* stepTransducer(model, compiler, interaction, visible),
        );
      return automata;
    });
  }

  /** The same system with only these components visible. Whatever speaks of them alone is an invariant of both, or of neither. */
  showing(components: Iterable<number>): System {
    const visible = new Set(components);
    return cached(
      this.projections,
      [...visible].sort().join(),
      () => new System(this.source, this.budget, this.compiler, visible),
    );
  }

  /** The configurations that satisfy a formula over `marked`. */
  where(formula: Wss): Task<Automaton> {
    return this.compiler.compileLazily(all([this.isConfiguration, formula]), TUNING.productStates);
  }

  satisfying(formula: Formula): Task<Automaton> {
    return this.where(describes(this.model, formula, this.marked, this.budget));
  }
}
