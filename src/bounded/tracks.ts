// A marking of one instance, read as the automata read it.
import type { Tree } from "../collections/tree.js";
import { absentState, HERE, POINTS_NOWHERE, withTracks } from "../logic/tracks.js";
import { isPointer, type Model } from "../model/model.js";
import { type Bit, neg, NO } from "../sat/circuit.js";
import type { Structure } from "./booleanize.js";
import type { Marking, Net, Slot } from "./net.js";

export class Tracks {
  /** With pointers as tracks. */
  readonly model: Model;

  constructor(
    private readonly net: Net,
    private readonly skeleton: Tree<unknown>,
  ) {
    this.model = withTracks(net.layouts.model);
  }

  /** The constants' tracks, followed by those that `rest` describes. */
  structure(rest: Structure["has"]): Structure {
    const { constants, circuit } = this.net.layouts;
    const has: Structure["has"] = (track, value, position) =>
      track < constants.length ? constants[track][position] ^ (1 - value) : rest(track, value, position);
    return { circuit, skeleton: this.skeleton, has };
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

  of(marking: Marking): Structure {
    return this.structure((track, state, position) =>
      this.has(marking, track - this.model.constants.length, position, state),
    );
  }
}
