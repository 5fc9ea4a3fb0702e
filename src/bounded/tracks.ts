// A marking of one instance, read as the automata read it.
import type { Automaton } from "../automata/automaton.js";
import type { Diagram, Diagrams } from "../automata/diagrams.js";
import { skeletons, type Tree } from "../collections/tree.js";
import type { Clauses } from "../logic/invariant.js";
import { absentState, HERE, POINTS_NOWHERE, withTracks } from "../logic/tracks.js";
import { isPointer, type Model } from "../model/model.js";
import { type Bit, neg, NO } from "../sat/circuit.js";
import { booleanizeAutomaton, booleanizeDiagram, type Structure } from "./booleanize.js";
import { satisfiesClauses } from "./clauses.js";
import type { Marking, Net, Slot } from "./net.js";

/** A set of configurations: of every size, or of the shape at hand. */
export type Configurations = Automaton | Clauses | { readonly diagrams: Diagrams; readonly set: Diagram };

export class Tracks {
  /** With pointers as tracks. */
  readonly model: Model;

  /** Without a skeleton, the shape is the solver's. */
  constructor(
    private readonly net: Net,
    private readonly skeleton?: Tree<unknown>,
  ) {
    this.model = withTracks(net.layouts.model);
  }

  /** The constants' tracks, followed by those that `rest` describes. */
  structure(rest: Structure["has"]): Structure {
    const { constants, circuit } = this.net.layouts;
    const has: Structure["has"] = (track, value, position) =>
      track < constants.length ? constants[track][position] ^ (1 - value) : rest(track, value, position);
    if (this.skeleton) return { circuit, skeleton: this.skeleton, has };
    const [word] = skeletons(this.net.layouts.size, false);
    return {
      circuit,
      skeleton: word,
      has,
      children: this.model.topology === "tree" ? this.net.layouts.child : undefined,
    };
  }

  /** The component's track has this value at the position. */
  has(marking: Marking, component: number, position: number, state: number): Bit {
    const { net, model } = this;
    const { anchor, size } = net.layouts;
    if (!isPointer(model.components[component])) {
      const slot = net.slotOf(component, position);
      return state === absentState(model, component)
        ? neg(slot?.exists ?? NO)
        : (marking[slot?.places[state] ?? -1] ?? NO);
    }
    const { places } = net.slotOf(component, anchor) as Slot;
    const [here, nowhere] = [
      marking[places[position]],
      position === anchor ? (marking[places[size]] ?? NO) : NO,
    ];
    return state === HERE ? here : state === POINTS_NOWHERE ? nowhere : neg(net.circuit.or(here, nowhere));
  }

  admit(admitted: Configurations, marking: Marking): Bit {
    if ("cubes" in admitted) return satisfiesClauses(this.net, admitted, marking);
    const structure = this.structure((track, state, position) =>
      this.has(marking, track - this.model.constants.length, position, state),
    );
    return "set" in admitted
      ? booleanizeDiagram(admitted.diagrams, admitted.set, structure)
      : booleanizeAutomaton(admitted, structure);
  }
}
