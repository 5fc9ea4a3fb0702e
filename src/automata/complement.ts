import type { Automaton } from "./automaton.js";

/** Swaps accepting and rejecting states, in constant time. */
export function complement(automaton: Automaton): Automaton {
  const { order } = automaton;
  return {
    space: automaton.space,
    size: automaton.size,
    step: automaton.step,
    accepts: (state) => !automaton.accepts(state),
    fate(state) {
      const fate = automaton.fate(state);
      return fate === undefined ? undefined : !fate;
    },
    order: order && { kin: order.kin, covers: (a, b) => order.covers(b, a) },
  };
}
