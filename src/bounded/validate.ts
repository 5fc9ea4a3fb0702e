// Holds invariants that were built for all sizes against the net of one size and shape. Each check is a
// query that must have no solution; a solution is the configuration, or the set, that shows the fault.
import type { Automaton } from "../automata/automaton.js";
import type { Diagram, Diagrams } from "../automata/diagrams.js";
import type { Layout } from "../instance/evaluate.js";
import type { Configuration } from "../instance/instance.js";
import type { Shape } from "../instance/shape.js";
import type { Family } from "../logic/invariant.js";
import { absentState, onPlaceTracks, placeTracks } from "../logic/tracks.js";
import { isInitiallyMarked, trapConstraint } from "../logic/trapConstraint.js";
import { and } from "../logic/wss.js";
import type { Formula } from "../model/formula.js";
import type { Model } from "../model/model.js";
import {
  booleanize,
  booleanizeAutomaton,
  booleanizeDiagram,
  booleanizeTable,
  type Structure,
} from "./booleanize.js";
import { type Bit, neg, NO } from "./circuit.js";
import { Solution } from "./decode.js";
import { TrapSearch } from "./lemmas.js";
import { type Marking, Net, type StepRelation } from "./net.js";
import { Solver } from "./solver.js";
import { SymbolicLayout } from "./symbolicLayout.js";
import type { Job } from "./z3.js";

export interface Failure {
  readonly layout: Layout;
  readonly configuration: Configuration;
  /** The places of the set at fault, each as its component, position and state. */
  readonly set?: readonly (readonly [number, number, number])[];
}

/** A set of configurations: of every size, or of the shape at hand. */
export type Configurations = Automaton | { readonly diagrams: Diagrams; readonly set: Diagram };

export class Validator {
  private readonly net: Net;
  private readonly now: Marking;
  private readonly next: Marking;
  private readonly set: Marking;
  private readonly step: StepRelation;
  private readonly isConfiguration: Bit;
  private readonly solver: Solver;

  constructor(
    private readonly job: Job,
    private readonly model: Model,
    readonly shape: Shape,
  ) {
    const net = (this.net = new Net(new SymbolicLayout(job.circuit, model, shape.size, shape)));
    [this.now, this.next, this.set] = ["now", "next", "in the set"].map((label) => net.freshMarking(label));
    this.step = net.step(this.now, this.next);
    this.isConfiguration = net.circuit.and(net.layouts.isInstance, net.isConfiguration(this.now));
    this.solver = new Solver(job).add(this.isConfiguration);
  }

  private placeBit(marking: Marking, component: number, position: number, state: number): Bit {
    return marking[this.net.slotOf(component, position)?.places[state] ?? -1] ?? NO;
  }

  /** The constants' tracks, followed by those that `rest` describes. */
  private structure(rest: Structure["has"]): Structure {
    const { constants, circuit } = this.net.layouts;
    const has: Structure["has"] = (track, value, position) =>
      track < constants.length ? constants[track][position] ^ (1 - value) : rest(track, value, position);
    return { circuit, skeleton: this.shape.skeleton, has };
  }

  private admits(admitted: Configurations, marking: Marking): Bit {
    const { model, net } = this;
    const structure = this.structure((track, state, position) => {
      const component = track - model.constants.length;
      return state === absentState(model, component)
        ? neg(net.slotOf(component, position)?.exists ?? NO)
        : this.placeBit(marking, component, position, state);
    });
    return "set" in admitted
      ? booleanizeDiagram(admitted.diagrams, admitted.set, structure)
      : booleanizeAutomaton(admitted, structure);
  }

  private failure(value: (bit: Bit) => boolean, shown: Marking, withSet = false): Failure {
    const solution = new Solution(this.net, value);
    const set = this.net.slots.flatMap(({ component, position, places }) =>
      places.flatMap((place, state) =>
        withSet && value(this.set[place]) ? [[component, position, state] as const] : [],
      ),
    );
    return { layout: solution.layout, configuration: solution.configuration(shown), ...(withSet && { set }) };
  }

  private async refute(query: Bit, shown: Marking, withSet = false): Promise<Failure | undefined> {
    if (query === NO) return undefined;
    const asked = this.net.circuit.variable("asked");
    const answer = await this.solver.add(this.net.circuit.implies(asked, query)).check([asked]);
    const failure = answer.kind === "sat" ? this.failure(answer.value, shown, withSet) : undefined;
    this.solver.add(neg(asked));
    return failure;
  }

  holdsInitially(invariant: Configurations): Promise<Failure | undefined> {
    return this.refute(neg(this.admits(invariant, this.net.initial)), this.net.initial);
  }

  /** A failure shows the configuration inside, from which a firing leaves. */
  isClosed(invariant: Configurations): Promise<Failure | undefined> {
    return this.refute(
      this.net.circuit.and(
        this.admits(invariant, this.now),
        this.step.holds,
        neg(this.admits(invariant, this.next)),
      ),
      this.now,
    );
  }

  excludes(invariants: readonly Automaton[], bad: Formula): Promise<Failure | undefined> {
    return this.refute(
      this.net.circuit.all([
        this.net.satisfies(bad, this.now),
        ...invariants.map((invariant) => this.admits(invariant, this.now)),
      ]),
      this.now,
    );
  }

  /** Each set of the family is of its kind in this net, and starts with the right number of tokens. */
  async hasTrueSets({ kind, family }: Family): Promise<Failure | undefined> {
    const { net, set, now, next } = this;
    const { circuit, constants } = net.layouts;
    const inFamily = booleanizeTable(
      family,
      this.structure(() => NO),
      (letter, position) => {
        const { marks, states } = family.letters[letter];
        const places = this.model.components.flatMap((_, component) =>
          (net.slotOf(component, position)?.places ?? []).map((place, state) =>
            states[component].includes(state) ? set[place] : neg(set[place]),
          ),
        );
        return circuit.all([
          ...constants.map((at, constant) => at[position] ^ (1 - ((marks >> constant) & 1))),
          ...places,
        ]);
      },
    );
    const tokens = (bits: readonly Bit[], op: "==" | ">=", value: number): Bit =>
      circuit.count(bits, { op, value });
    const startsWell = tokens(
      net.common(set, net.initial),
      kind === "traps" ? ">=" : "==",
      kind === "siphons" ? 0 : 1,
    );
    const named = net.slots.map((): Bit[] => []);
    net.firings.forEach(({ participants }, firing) =>
      participants.forEach((participant) =>
        named[participant.slot].push(circuit.and(this.step.fires[firing], participant.named)),
      ),
    );
    const touched = net.common(
      set,
      net.slots.flatMap(({ places }, slot) => places.map(() => circuit.some(named[slot]))),
    );
    const [takes, gives] = [net.common(touched, now), net.common(touched, next)];
    const respected = {
      traps: circuit.implies(circuit.some(takes), circuit.some(gives)),
      siphons: circuit.implies(circuit.some(gives), circuit.some(takes)),
      flows: circuit.or(
        tokens(takes, ">=", 2),
        ...[0, 1].map((amount) => circuit.and(tokens(takes, "==", amount), tokens(gives, "==", amount))),
      ),
    }[kind];
    return (
      (await this.refute(circuit.and(inFamily, neg(startsWell)), net.initial, true)) ??
      this.refute(circuit.and(inFamily, this.step.holds, neg(respected)), now, true)
    );
  }

  /** The booleanized trap constraint describes exactly the initially marked traps of this net. */
  matchesTrapConstraint(): Promise<Failure | undefined> {
    const { model, net, set } = this;
    const tracks = placeTracks(model);
    const inside = onPlaceTracks(tracks);
    const structure = this.structure((track, value, position) => {
      const component = tracks.findLastIndex((first) => first <= track);
      return this.placeBit(set, component, position, track - tracks[component]) ^ (1 - value);
    });
    const parametric = booleanize(
      and(isInitiallyMarked(model, inside), trapConstraint(model, inside)),
      structure,
    );
    return this.refute(neg(net.circuit.iff(parametric, net.isMarkedTrap(set))), net.initial, true);
  }

  /** Theorem 2, one way: whatever the parametric trap invariant admits marks every trap of the net. */
  isWithinTraps(parametric: Configurations): Promise<Failure | undefined> {
    const { net, set, now } = this;
    return this.refute(
      net.circuit.and(
        this.admits(parametric, now),
        net.isMarkedTrap(set),
        neg(net.circuit.some(net.common(set, now))),
      ),
      now,
      true,
    );
  }

  /** Theorem 2, the other way: whatever it rejects leaves some trap of the net empty. */
  async holdsTraps(parametric: Configurations): Promise<Failure | undefined> {
    const { net, now } = this;
    const value = await new TrapSearch(this.job, net).notExcluded(
      net.circuit.and(this.isConfiguration, neg(this.admits(parametric, now))),
      now,
    );
    return value && this.failure(value, now);
  }
}
