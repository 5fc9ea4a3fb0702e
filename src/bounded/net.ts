// The instances of one size as a Boolean transition system. A broadcast is encoded member by member.

import { cached } from "../collections/numbering.js";
import { tuples } from "../instance/evaluate.js";
import { limitFirings } from "../instance/instance.js";
import type { Formula } from "../model/formula.js";
import type { Action, Component } from "../model/model.js";
import { type Bit, bitOf, type Circuit, neg, NO, YES } from "./circuit.js";
import type { Bindings, SymbolicLayout } from "./symbolicLayout.js";

/** A formula for each place: a configuration, or any set of places. */
export type Marking = readonly Bit[];

export interface Slot {
  readonly component: number;
  readonly position: number;
  readonly exists: Bit;
  readonly places: readonly number[];
}

export interface SymbolicParticipant {
  readonly slot: number;
  readonly named: Bit;
  /** From place to place. `allowed` implies `named`. */
  readonly moves: readonly { readonly from: number; readonly to: number; readonly allowed: Bit }[];
}

export interface SymbolicFiring {
  readonly interaction: number;
  readonly arguments: readonly number[];
  /** This is a firing of the chosen instance. */
  readonly exists: Bit;
  readonly participants: readonly SymbolicParticipant[];
}

/** One step of an bmc: its constraint, and for each candidate whether it fires. */
export interface StepRelation {
  readonly holds: Bit;
  readonly fires: readonly Bit[];
}

export class Net {
  readonly circuit: Circuit;
  /** Every member that some instance may have. */
  readonly slots: Slot[] = [];
  readonly initial: Bit[] = [];
  readonly firings: SymbolicFiring[] = [];
  private readonly slotAt: number[][];

  constructor(readonly layouts: SymbolicLayout) {
    const { model } = layouts;
    this.circuit = layouts.circuit;
    this.slotAt = model.components.map(() => []);
    for (const position of layouts.positions)
      model.components.forEach((component, index) => this.addSlot(component, index, position));
    model.interactions.forEach(({ parameters }, interaction) => {
      for (const positions of tuples(parameters.length, layouts.size)) this.addFiring(interaction, positions);
    });
  }

  private addSlot({ index, where, states, initial }: Component, component: number, position: number): void {
    const { layouts, circuit } = this;
    const bindings = new Map(index === undefined ? [] : [[index, position]]);
    const exists =
      index === undefined ? bitOf(position === layouts.anchor) : layouts.formula(where, bindings);
    if (exists === NO) return;
    const places = states.map(() => this.initial.push(NO) - 1);
    let undecided = exists;
    for (const { state, when } of initial) {
      const applies = layouts.formula(when, bindings);
      this.initial[places[state]] = circuit.or(this.initial[places[state]], circuit.and(undecided, applies));
      undecided = circuit.and(undecided, neg(applies));
    }
    this.slotAt[component][position] = this.slots.push({ component, position, exists, places }) - 1;
  }

  slotOf(component: number, position: number): Slot | undefined {
    return this.slots[this.slotAt[component][position]];
  }

  private addFiring(interaction: number, positions: number[]): void {
    const { layouts, circuit } = this;
    const { parameters, where, parts } = layouts.model.interactions[interaction];
    const outer: Bindings = new Map(parameters.map((name, index) => [name, positions[index]]));
    const conditions = [layouts.formula(where, outer)];
    circuit.budget.spend(1);
    if (conditions[0] === NO) return;
    const namings = new Map<number, { action: Action; when: Bit }[]>();
    for (const { each, member, action } of parts) {
      const found: Bit[] = [];
      for (const bindings of each
        ? layouts.positions.map((j) => new Map(outer).set(each.variable, j))
        : [outer]) {
        const chosen = each ? layouts.formula(each.where, bindings) : YES;
        for (const [position, there] of layouts.positionsOf(member, bindings)) {
          const when = circuit.and(chosen, there, this.slotOf(member.component, position)?.exists ?? NO);
          if (when !== NO)
            cached(namings, this.slotAt[member.component][position], () => []).push({ action, when });
          found.push(when);
        }
      }
      if (!each) conditions.push(circuit.some(found));
    }
    const participants = [...namings].map(([slot, named]): SymbolicParticipant => {
      const { component, places } = this.slots[slot];
      const byPort = new Map<number, Bit>();
      for (const { action, when } of named)
        if (action.kind === "port") byPort.set(action.port, circuit.or(byPort.get(action.port) ?? NO, when));
      conditions.push(circuit.atMostOne([...byPort.values()]));
      const isNamed = circuit.some(named.map(({ when }) => when));
      const onlyTested = circuit.and(isNamed, neg(circuit.some([...byPort.values()])));
      const passes = (state: number): Bit =>
        circuit.all(
          named.map(({ action, when }) =>
            action.kind === "test" && !action.states.includes(state) ? neg(when) : YES,
          ),
        );
      const moves = [
        ...[...byPort].flatMap(([port, when]) =>
          layouts.model.components[component].ports[port].moves.map((move) => ({ ...move, when })),
        ),
        ...(onlyTested === NO
          ? []
          : places.map((_, state) => ({ from: state, to: state, when: onlyTested }))),
      ].map(({ from, to, when }) => ({
        from: places[from],
        to: places[to],
        allowed: circuit.and(when, passes(from)),
      }));
      return { slot, named: isNamed, moves: moves.filter(({ allowed }) => allowed !== NO) };
    });
    const exists = circuit.all([...conditions, circuit.some(participants.map(({ named }) => named))]);
    if (exists !== NO)
      limitFirings(this.firings.push({ interaction, arguments: positions, exists, participants }));
  }

  freshMarking(label: string): Marking {
    const { components } = this.layouts.model;
    return this.slots.flatMap(({ component, position }) =>
      components[component].states.map((state) =>
        this.circuit.variable(`${components[component].name}[${position}] ${state} ${label}`),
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

  /** The candidate is a firing, and each of its members has a move that meets the condition. */
  private everyMemberHas(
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
    let deadlock: Bit | undefined;
    return this.layouts.formula(formula, new Map(), {
      marked: (component, position, state) =>
        marking[this.slotOf(component, position)?.places[state] ?? -1] ?? NO,
      deadlock: () =>
        (deadlock ??= neg(
          this.circuit.some(
            this.firings.map((firing) => this.everyMemberHas(firing, (from) => marking[from])),
          ),
        )),
    });
  }

  /**
   * `after` follows `before` by exactly one firing. With `together`, by any number of firings of which none
   * changes a member of another: they could fire in any order, so a long run needs few steps.
   */
  step(before: Marking, after: Marking, together = false): StepRelation {
    const { circuit } = this;
    const fires = this.firings.map((_, index) => circuit.variable(`firing ${index}`));
    const writers = this.slots.map((): Bit[] => []);
    const readers = this.slots.map((): Bit[] => []);
    const constraints = this.firings.map((firing, index) => {
      for (const { slot, named, moves } of firing.participants)
        (moves.some(({ from, to }) => from !== to) ? writers : readers)[slot].push(
          circuit.and(fires[index], named),
        );
      return circuit.implies(
        fires[index],
        this.everyMemberHas(firing, (from, to) => circuit.and(before[from], after[to])),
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
        together ? YES : circuit.exactlyOne(fires),
        this.isConfiguration(after),
      ]),
      fires,
    };
  }

  /** No transition takes a token from the set without giving one back. */
  isTrap(set: Marking): Bit {
    const { circuit } = this;
    const leaks = this.firings.map((firing) => {
      const exits = firing.participants.flatMap(({ moves }) =>
        moves.map(({ from, to, allowed }) => circuit.and(allowed, set[from], neg(set[to]))),
      );
      const someExit = circuit.some(exits);
      return someExit === NO
        ? NO
        : circuit.and(
            someExit,
            this.everyMemberHas(firing, (_, to) => neg(set[to])),
          );
    });
    return neg(circuit.some(leaks));
  }

  /** For each place, whether it is in both. */
  common(a: Marking, b: Marking): Bit[] {
    return a.map((bit, place) => this.circuit.and(bit, b[place]));
  }

  isMarkedTrap(set: Marking): Bit {
    return this.circuit.and(this.isTrap(set), this.circuit.some(this.common(set, this.initial)));
  }
}
