// That a set of places is an initially marked trap of one instance, without quantifiers.
import { type Diagram, Diagrams, FALSE, TRUE } from "../automata/diagrams.js";
import { cached } from "../collections/numbering.js";
import { type Bit, bitOf, gateOf, neg, NO, YES } from "../sat/circuit.js";
import type { Marking, Net } from "./net.js";

function isTrapOfNet(net: Net, set: Marking): Bit {
  const { circuit } = net;
  const leaks = net.firingsIn(net.initial).map((firing) => {
    const exits = firing.participants.flatMap(({ moves }) =>
      moves.map(({ from, to, allowed }) => circuit.and(allowed, set[from], neg(set[to]))),
    );
    const someExit = circuit.some(exits);
    return someExit === NO
      ? NO
      : circuit.and(
          someExit,
          net.everyMemberHas(firing, (_, to) => neg(set[to])),
        );
  });
  return neg(circuit.some(leaks));
}

/** What a variable of the circuit says: that a track has a value. */
type Meaning = readonly [track: number, width: number, value: number];

/**
 * With variables, the transitions of a firing are the solutions of a formula. That formula becomes a decision
 * diagram, with two tracks for each slot, and a pass over the diagram speaks of all its paths at once.
 */
class Solutions {
  private readonly diagrams: Diagrams;
  private readonly meanings = new Map<number, Meaning>();
  private readonly converted = new Map([[0, FALSE]]);
  private readonly slotsBelow = new Map<number, ReadonlySet<number>>([[0, new Set()]]);
  readonly before: Marking;
  readonly after: Marking;

  constructor(private readonly net: Net) {
    const { parameters } = net.layouts;
    this.diagrams = new Diagrams(net.circuit.budget);
    [this.before, this.after] = ["before", "after"].map((label) => net.freshMarking(label));
    parameters.forEach((bit, index) => this.meanings.set(gateOf(bit), [index - parameters.length, 2, 1]));
    // The value one past the last is that of a member that does not exist.
    for (const [side, marking] of [this.before, this.after].entries())
      net.slots.forEach(({ places }, slot) =>
        places.forEach((place, state) =>
          this.meanings.set(gateOf(marking[place]), [2 * slot + side, places.length + 1, state]),
        ),
      );
  }

  private diagramOf(root: Bit): Diagram {
    const { diagrams, converted, slotsBelow } = this;
    const { circuit } = this.net;
    const signed = (bit: Bit): Diagram =>
      bit & 1 ? diagrams.not(converted.get(gateOf(bit)) as Diagram) : (converted.get(gateOf(bit)) as Diagram);
    circuit.bottomUp(
      root,
      (gate) => converted.has(gate),
      (gate) => {
        const inputs = circuit.gates[gate];
        const [track, width, value] = this.meanings.get(gate) ?? [-1, 0, 0];
        converted.set(
          gate,
          typeof inputs === "string"
            ? diagrams.test(track, width, [value])
            : inputs.reduce((all, input) => diagrams.and(all, signed(input)), TRUE),
        );
        slotsBelow.set(
          gate,
          new Set(
            typeof inputs === "string"
              ? track < 0
                ? []
                : [track >> 1]
              : inputs.flatMap((input) => [...(slotsBelow.get(gateOf(input)) ?? [])]),
          ),
        );
      },
    );
    return signed(root);
  }

  /** Whether some solution ends outside the set, and whether one of those starts inside. Only `written` slots change. */
  emptying(
    solutions: Bit,
    written: readonly number[],
    set: Marking,
    onAllSlots = false,
  ): readonly [ends: Bit, leaks: Bit] {
    const { diagrams } = this;
    const { circuit, layouts } = this.net;
    const root = this.diagramOf(solutions);
    const slots = [
      ...new Set([
        ...written,
        ...(onAllSlots ? this.net.slots.keys() : (this.slotsBelow.get(gateOf(solutions)) ?? [])),
      ]),
    ].sort((a, b) => a - b);
    const memos = [...slots, 0].map(() => new Map<Diagram, readonly [Bit, Bit]>());
    const from = (at: Diagram, next: number): readonly [Bit, Bit] =>
      cached(memos[next], at, () => {
        const track = diagrams.track(at);
        const options: (readonly [Bit, Bit])[] = [];
        if (at === FALSE || (at === TRUE && next === slots.length)) return [bitOf(at === TRUE), NO];
        if (track < 0)
          for (const value of [0, 1]) {
            const chosen = (layouts.parameters.at(track) as Bit) ^ (1 - value);
            options.push(
              from(diagrams.child(at, track, value), next).map((bit) => circuit.and(chosen, bit)) as [
                Bit,
                Bit,
              ],
            );
          }
        else {
          const slot = slots[next];
          const { places, exists } = this.net.slots[slot];
          for (let source = 0; source <= places.length; source++)
            for (const target of written.includes(slot) && source < places.length
              ? places.keys()
              : [source]) {
              const [ends, leaks] = from(
                diagrams.child(diagrams.child(at, 2 * slot, source), 2 * slot + 1, target),
                next + 1,
              );
              const isOutside =
                source < places.length ? circuit.and(exists, neg(set[places[target]])) : neg(exists);
              options.push([
                circuit.and(isOutside, ends),
                circuit.and(isOutside, circuit.or(leaks, circuit.and(set[places[source]] ?? NO, ends))),
              ]);
            }
        }
        return [circuit.some(options.map(([ends]) => ends)), circuit.some(options.map(([, leaks]) => leaks))];
      });
    return from(root, 0);
  }
}

const solutionsOf = new WeakMap<Net, Solutions>();

function isMarkedTrapWithVariables(net: Net, set: Marking): Bit {
  const { circuit, layouts } = net;
  const solutions = cached(solutionsOf, net, () => new Solutions(net));
  const { before, after } = solutions;
  const leaks = net.firingsIn(before).map((firing) => {
    const stays = firing.participants.flatMap(({ slot, named }) =>
      net.slots[slot].places.map((place) => circuit.or(named, circuit.iff(before[place], after[place]))),
    );
    const moves = net.everyMemberHas(firing, (from, to) => circuit.and(before[from] ?? YES, after[to]));
    return solutions.emptying(
      circuit.all([moves, ...stays]),
      firing.participants.map(({ slot }) => slot),
      set,
    )[1];
  });
  const starts = circuit.all([
    net.startsAsDeclared(before),
    ...layouts.model.initial.map(({ formula }) => net.satisfies(formula, before)),
  ]);
  return neg(circuit.some([solutions.emptying(starts, [], set, true)[0], ...leaks]));
}

export function isMarkedTrap(net: Net, set: Marking): Bit {
  return net.isPetriNet
    ? net.circuit.and(isTrapOfNet(net, set), net.circuit.some(net.common(set, net.initial)))
    : isMarkedTrapWithVariables(net, set);
}
