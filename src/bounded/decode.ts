// From a solution of the solver to the plain data that the referee understands.
import type { Configuration } from "../instance/instance.js";
import type { Step } from "../instance/replay.js";
import type { Layout } from "../instance/terms.js";
import { arityOf, typeOfParameter } from "../model/model.js";
import type { Type } from "../model/types.js";
import type { Bit } from "../sat/circuit.js";
import type { Marking, Net, Slot, StepRelation } from "./net.js";

export class Solution {
  readonly layout: Layout;
  /** For each position as the solver numbers it, the referee's number. */
  private readonly positions: readonly number[];
  /** The slots of the chosen instance, in the referee's order. */
  private readonly members: readonly (Slot & { readonly slot: number })[];

  constructor(
    private readonly net: Net,
    private readonly value: (bit: Bit) => boolean,
  ) {
    const { layout, origins } = net.layouts.decode(value);
    const { model, size } = net.layouts;
    this.layout = layout;
    const positions = (this.positions = origins.map((_, position) => origins.indexOf(position)));
    const rank = ({ component, site }: Slot): number[] =>
      arityOf(model.components[component]) === 2
        ? [positions[Math.floor(site / size)], component, positions[site % size]]
        : [positions[site], component, 0];
    this.members = net.slots
      .map((slot, index) => ({ ...slot, slot: index, rank: rank(slot) }))
      .filter(({ exists }) => value(exists))
      .sort((a, b) => a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1] || a.rank[2] - b.rank[2]);
  }

  private renumbered(index: number, type: Type | undefined): number {
    return type?.kind === "position" ? (this.positions[index] ?? index) : index;
  }

  configuration(marking: Marking): Configuration {
    const { components } = this.net.layouts.model;
    return this.members.map(({ places, component }) =>
      this.renumbered(
        places.findIndex((place) => this.value(marking[place])),
        components[component].variable?.type,
      ),
    );
  }

  /** The firings of one step of an unrolling, one after the other. */
  steps(before: Marking, { firings, fires }: StepRelation, after: Marking): Step[] {
    const end = this.configuration(after);
    let configuration = this.configuration(before);
    return firings
      .filter((_, index) => this.value(fires[index]))
      .map(({ interaction, arguments: given, participants }) => {
        const head = this.net.layouts.model.interactions[interaction];
        const named = new Set(
          participants.filter((participant) => this.value(participant.named)).map(({ slot }) => slot),
        );
        configuration = configuration.map((state, member) =>
          named.has(this.members[member].slot) ? end[member] : state,
        );
        return {
          interaction,
          arguments: given.map((index, at) => this.renumbered(index, typeOfParameter(head, at))),
          configuration,
        };
      });
  }
}
