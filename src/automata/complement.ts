import type { Automaton } from "./automaton.js";

/** Swaps accepting and rejecting states, in constant time. */
export function complement(automaton: Automaton): Automaton {
  const { order } = automaton;
  return {
    space: automaton.space,
    size: automaton.size,
    step: automaton.step,
    accepts: (state) => !automaton.accepts(state),
    sinkVerdict(state) {
      const sinkVerdict = automaton.sinkVerdict(state);
      return sinkVerdict === undefined ? undefined : !sinkVerdict;
    },
    order: order && { group: order.group, covers: (a, b) => order.covers(b, a) },
  };
}
