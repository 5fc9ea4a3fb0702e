// The rules for firings, as conditions on the instance and on the marking before the step. A broadcast is
// encoded member by member.
import { cached } from "../collections/numbering.js";
import { tuples } from "../instance/evaluate.js";
import { limitFirings } from "../instance/net.js";
import { type Action, type Component, typeOfParameter, type VariableDeclaration } from "../model/model.js";
import type { Type } from "../model/types.js";
import { type Bit, neg, NO, YES } from "../sat/circuit.js";
import type { Net } from "./net.js";
import type { Bindings, Cases, Observer } from "./symbolicLayout.js";

/** The source of a move that assigns a cell, whatever it held. */
const ANY_PLACE = -1;

export interface SymbolicParticipant {
  readonly slot: number;
  readonly named: Bit;
  /** From place to place. `allowed` implies `named`. */
  readonly moves: readonly { readonly from: number; readonly to: number; readonly allowed: Bit }[];
}

export interface SymbolicFiring {
  readonly interaction: number;
  /** As a configuration holds values. */
  readonly arguments: readonly number[];
  /** This is a firing of the chosen instance. */
  readonly exists: Bit;
  readonly participants: readonly SymbolicParticipant[];
}

interface Naming {
  readonly action: Action;
  readonly when: Bit;
  /** What an assignment gives. Missing for `any`. */
  readonly value?: Cases;
}

/** It adds to `conditions` that the member takes one port. */
function movesOfMember(
  { circuit }: Net,
  { ports }: Component,
  places: readonly number[],
  namings: readonly Naming[],
  conditions: Bit[],
): SymbolicParticipant["moves"] {
  const byPort = new Map<number, Bit>();
  for (const { action, when } of namings)
    if (action.kind === "port") byPort.set(action.port, circuit.or(byPort.get(action.port) ?? NO, when));
  conditions.push(circuit.atMostOne([...byPort.values()]));
  const onlyTested = circuit.and(
    circuit.some(namings.map(({ when }) => when)),
    neg(circuit.some([...byPort.values()])),
  );
  const passes = (state: number): Bit =>
    circuit.all(
      namings.map(({ action, when }) =>
        action.kind === "test" && !action.states.includes(state) ? neg(when) : YES,
      ),
    );
  return [
    ...[...byPort].flatMap(([port, when]) => ports[port].moves.map((move) => ({ ...move, when }))),
    ...(onlyTested === NO ? [] : places.map((_, state) => ({ from: state, to: state, when: onlyTested }))),
  ].map(({ from, to, when }) => ({
    from: places[from],
    to: places[to],
    allowed: circuit.and(when, passes(from)),
  }));
}

/** A cell can take a value that every assignment of one gives it. So a value outside the type, or two, leave it no move. */
function movesOfCell(
  { circuit, layouts }: Net,
  type: Type,
  places: readonly number[],
  namings: readonly Naming[],
  isAssigned: Bit,
): SymbolicParticipant["moves"] {
  const given = namings.flatMap(({ when, value }) => (value ? [{ when, cases: new Map(value) }] : []));
  return layouts.valuesOf(type).map((value, state) => ({
    from: ANY_PLACE,
    to: places[state],
    allowed: circuit.all([
      isAssigned,
      ...given.map(({ when, cases }) => circuit.implies(when, cases.get(value) ?? NO)),
    ]),
  }));
}

function firingOf(
  net: Net,
  interaction: number,
  given: readonly number[],
  outer: Bindings,
  observer: Observer | undefined,
): SymbolicFiring | undefined {
  const { layouts, circuit } = net;
  const { where, parts } = layouts.model.interactions[interaction];
  const conditions = [layouts.formula(where, outer, observer)];
  circuit.budget.spend(1);
  if (conditions[0] === NO) return undefined;
  const namings = new Map<number, Naming[]>();
  for (const { each, member, action } of parts) {
    const found: Bit[] = [];
    for (const chosen of tuples(each?.variables.length ?? 0, layouts.size)) {
      const bindings = each
        ? new Map([...outer, ...each.variables.map((name, index) => [name, chosen[index]] as const)])
        : outer;
      const applies = each ? layouts.formula(each.where, bindings, observer) : YES;
      const value =
        applies !== NO && action.kind === "assign" && action.value
          ? layouts.term(action.value, bindings, observer)
          : undefined;
      for (const [site, there] of layouts.sitesOf(member, bindings, observer)) {
        const slot = net.slotAt[member.component][site];
        const when = circuit.and(applies, there, net.slots[slot]?.exists ?? NO);
        if (when !== NO) cached(namings, slot, () => []).push({ action, when, value });
        found.push(when);
      }
    }
    if (!each) conditions.push(circuit.some(found));
  }
  const participants = [...namings].flatMap(([slot, all]): SymbolicParticipant[] => {
    const { component, site, places } = net.slots[slot];
    const declared = layouts.model.components[component];
    const assignments = all.filter(({ action }) => action.kind === "assign");
    const named = circuit.some((assignments.length > 0 ? assignments : all).map(({ when }) => when));
    for (const { action, when } of assignments.length > 0 ? all : [])
      if (action.kind === "test")
        conditions.push(
          circuit.implies(
            when,
            circuit.some(
              action.states.map((state) => (observer as Observer).statesAt(component, site)[state]),
            ),
          ),
        );
    const moves =
      assignments.length > 0
        ? movesOfCell(net, (declared.variable as VariableDeclaration).type, places, assignments, named)
        : movesOfMember(net, declared, places, all, conditions);
    return [{ slot, named, moves: moves.filter(({ allowed }) => allowed !== NO) }];
  });
  const exists = circuit.all([
    ...conditions,
    circuit.some([...namings.values()].flat().map(({ when }) => when)),
  ]);
  return exists === NO ? undefined : { interaction, arguments: given, exists, participants };
}

/** A static interaction needs no observer. */
export function firingsOf(net: Net, interaction: number, observer?: Observer): SymbolicFiring[] {
  const head = net.layouts.model.interactions[interaction];
  const values = head.parameters.map((_, parameter) =>
    net.layouts.valuesOf(typeOfParameter(head, parameter)),
  );
  const firings: SymbolicFiring[] = [];
  const choose = (given: readonly number[]): void => {
    if (given.length < values.length)
      return values[given.length].forEach((_, index) => choose([...given, index]));
    const firing = firingOf(
      net,
      interaction,
      given,
      new Map(head.parameters.map((name, at) => [name, values[at][given[at]]])),
      observer,
    );
    if (firing) limitFirings(firings.push(firing));
  };
  choose([]);
  return firings;
}
