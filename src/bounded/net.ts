// The instances of one size as a Boolean transition system. It has a bit for each place.

import { cached } from "../collections/numbering.js";
import { tuples } from "../instance/evaluate.js";
import { limitFirings } from "../instance/net.js";
import type { Formula } from "../model/formula.js";
import { arityOf, beyondNets, type Component, indexNames, isStatic } from "../model/model.js";
import { type Bit, bitOf, type Circuit, neg, NO, YES } from "../sat/circuit.js";
import { firingsOf, type SymbolicFiring, type SymbolicParticipant } from "./firings.js";
import type { Observer, SymbolicLayout } from "./symbolicLayout.js";

/** A formula for each place: a configuration, or any set of places. */
export type Marking = readonly Bit[];

/** A member or a cell that some instance may have. */
export interface Slot {
  readonly component: number;
  /** Its position, or for two indices `first * size + second`. */
  readonly site: number;
  readonly exists: Bit;
  readonly places: readonly number[];
}

/** One step: its constraint, and for each firing whether it is taken. */
export interface StepRelation {
  readonly holds: Bit;
  readonly firings: readonly SymbolicFiring[];
  readonly fires: readonly Bit[];
}

export class Net {
  readonly circuit: Circuit;
  readonly slots: Slot[] = [];
  /** By component and site. */
  readonly slotAt: number[][];
  /** Its instances are Petri nets: firings do not depend on the marking, and each has one initial marking. */
  readonly isPetriNet: boolean;
  /** Where there is a choice, its bits are variables. */
  readonly initial: Marking;
  /** For each place, whether its member's own declaration lets it start there. */
  private readonly mayStart: Bit[] = [];
  /** The variables choose an instance, and `initial` is one of its initial markings. */
  readonly isStart: Bit;
  private readonly staticFirings: SymbolicFiring[][] = [];
  private readonly firingsByMarking = new WeakMap<Marking, SymbolicFiring[]>();

  constructor(readonly layouts: SymbolicLayout) {
    const { model, size, circuit } = layouts;
    this.circuit = circuit;
    this.isPetriNet = !beyondNets(model);
    this.slotAt = model.components.map(() => []);
    for (const position of layouts.positions)
      model.components.forEach((declared, component) => {
        for (const [second] of tuples(arityOf(declared) === 2 ? 1 : 0, size))
          this.addSlot(declared, component, position, second);
      });
    const hasChoice = ({ variable, initial }: Component): boolean =>
      variable ? !variable.start : initial.some(({ states }) => states.length > 1);
    const chosen = this.isPetriNet ? [] : this.freshMarking("at the start");
    this.initial = this.slots.flatMap(({ component, places }) =>
      places.map((place) =>
        hasChoice(model.components[component])
          ? circuit.and(chosen[place], this.mayStart[place])
          : this.mayStart[place],
      ),
    );
    const conditions = model.initial.map(({ formula }) => this.satisfies(formula, this.initial));
    this.isStart = circuit.all([
      layouts.isInstance,
      this.isPetriNet ? YES : this.isConfiguration(this.initial),
      ...conditions,
    ]);
  }

  private addSlot(declared: Component, component: number, position: number, second?: number): void {
    const { layouts, circuit } = this;
    const { index, where, states, initial, variable } = declared;
    const bindings = new Map(
      indexNames(declared).map((name, at) => [name, at === 0 ? position : (second as number)]),
    );
    const exists =
      index === undefined ? bitOf(position === layouts.anchor) : layouts.formula(where, bindings);
    if (exists === NO) return;

    const given = variable?.start && new Map(layouts.term(variable.start, bindings));
    const start = variable
      ? layouts.valuesOf(variable.type).map((value) => (given ? (given.get(value) ?? NO) : YES))
      : states.map(() => NO);
    let undecided = exists;
    for (const { states: choice, when } of initial) {
      const applies = layouts.formula(when, bindings);
      for (const state of choice) start[state] = circuit.or(start[state], circuit.and(undecided, applies));
      undecided = circuit.and(undecided, neg(applies));
    }
    const site = second === undefined ? position : position * layouts.size + second;
    this.slotAt[component][site] =
      this.slots.push({ component, site, exists, places: start.map((bit) => this.mayStart.push(bit) - 1) }) -
      1;
  }

  /** The configuration is initial, as far as the members' own declarations say. */
  startsAsDeclared(marking: Marking): Bit {
    return this.circuit.all(marking.map((bit, place) => this.circuit.implies(bit, this.mayStart[place])));
  }

  slotOf(component: number, site: number): Slot | undefined {
    return this.slots[this.slotAt[component][site]];
  }

  private observer(marking: Marking): Observer {
    let deadlock: Bit | undefined;
    return {
      statesAt: (component, site) =>
        this.slotOf(component, site)?.places.map((place) => marking[place]) ?? [],
      deadlock: () =>
        (deadlock ??= neg(
          this.circuit.some(
            this.firingsIn(marking).map((firing) =>
              this.everyMemberHas(firing, (from) => marking[from] ?? YES),
            ),
          ),
        )),
    };
  }

  /** In a Petri net, the marking does not matter. */
  firingsIn(marking: Marking): readonly SymbolicFiring[] {
    return cached(this.firingsByMarking, marking, () => {
      const firings = this.layouts.model.interactions.flatMap((interaction, index) =>
        isStatic(interaction)
          ? (this.staticFirings[index] ??= firingsOf(this, index))
          : firingsOf(this, index, this.observer(marking)),
      );
      limitFirings(firings.length);
      return firings;
    });
  }

  freshMarking(label: string): Marking {
    const { components } = this.layouts.model;
    return this.slots.flatMap(({ component, site, places }) =>
      places.map((_, state) =>
        this.circuit.variable(
          `${components[component].name}[${site}] ${components[component].states[state] ?? state} ${label}`,
        ),
      ),
    );
  }

  isConfiguration(marking: Marking): Bit {
    const { circuit } = this;
    return circuit.all(
      this.slots.map(({ exists, places }) => {
        const bits = places.map((place) => marking[place]);
        return circuit.and(circuit.iff(exists, circuit.some(bits)), circuit.atMostOne(bits));
      }),
    );
  }

  /** The firing exists, and each of its members has a move that meets the condition. */
  everyMemberHas(
    { exists, participants }: SymbolicFiring,
    condition: (from: number, to: number) => Bit,
  ): Bit {
    const { circuit } = this;
    const has = ({ named, moves }: SymbolicParticipant): Bit =>
      circuit.implies(
        named,
        circuit.some(moves.map(({ from, to, allowed }) => circuit.and(allowed, condition(from, to)))),
      );
    return circuit.all([exists, ...participants.map(has)]);
  }

  satisfies(formula: Formula, marking: Marking): Bit {
    return this.layouts.formula(formula, new Map(), this.observer(marking));
  }

  /**
   * `after` follows `before` by one firing, or if it is `optional` by none. In a Petri net a `shared` step has any
   * number of firings of which none changes a member of another: they could fire in any order, so a long run needs few steps.
   */
  step(before: Marking, after: Marking, mode: "single" | "optional" | "shared" = "single"): StepRelation {
    const { circuit } = this;
    const together = mode === "shared" && this.isPetriNet;
    const firings = this.firingsIn(before);
    const fires = firings.map((_, index) => circuit.variable(`firing ${index}`));
    const writers = this.slots.map((): Bit[] => []);
    const readers = this.slots.map((): Bit[] => []);
    const constraints = firings.map((firing, index) => {
      for (const { slot, named, moves } of firing.participants)
        (moves.some(({ from, to }) => from !== to) ? writers : readers)[slot].push(
          circuit.and(fires[index], named),
        );
      return circuit.implies(
        fires[index],
        this.everyMemberHas(firing, (from, to) => circuit.and(before[from] ?? YES, after[to])),
      );
    });
    this.slots.forEach(({ places }, slot) => {
      const written = circuit.some(writers[slot]);
      for (const place of places)
        constraints.push(circuit.or(written, circuit.iff(before[place], after[place])));
      if (together) constraints.push(circuit.atMostOne([...writers[slot], circuit.some(readers[slot])]));
    });
    return {
      holds: circuit.all([
        ...constraints,
        together ? YES : mode === "single" ? circuit.exactlyOne(fires) : circuit.atMostOne(fires),
        this.isConfiguration(after),
      ]),
      firings,
      fires,
    };
  }

  /** For each place, whether it is in both. */
  common(a: Marking, b: Marking): Bit[] {
    return a.map((bit, place) => this.circuit.and(bit, b[place]));
  }
}
