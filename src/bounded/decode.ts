// From a solution of z3 to the plain data that the referee understands.
import type { Layout } from "../instance/evaluate.js";
import type { Configuration } from "../instance/instance.js";
import type { Step } from "../instance/replay.js";
import type { Bit } from "./circuit.js";
import type { Marking, Net, StepRelation } from "./net.js";

export class Solution {
  readonly layout: Layout;
  private readonly origins: readonly number[];
  /** The places of each member of the chosen instance, in the referee's order. */
  private readonly members: readonly { readonly slot: number; readonly places: readonly number[] }[];

  constructor(
    private readonly net: Net,
    private readonly value: (bit: Bit) => boolean,
  ) {
    ({ layout: this.layout, origins: this.origins } = net.layouts.decode(value));
    this.members = net.slots
      .map((slot, index) => ({ ...slot, slot: index }))
      .filter(({ exists }) => value(exists))
      .sort(
        (a, b) =>
          this.origins.indexOf(a.position) - this.origins.indexOf(b.position) || a.component - b.component,
      );
  }

  configuration(marking: Marking): Configuration {
    return this.members.map(({ places }) => places.findIndex((place) => this.value(marking[place])));
  }

  /** The firings of one step of an bmc, one after the other. */
  steps(before: Marking, { fires }: StepRelation, after: Marking): Step[] {
    const end = this.configuration(after);
    let configuration = this.configuration(before);
    return this.net.firings
      .filter((_, index) => this.value(fires[index]))
      .map(({ interaction, arguments: positions, participants }) => {
        const named = new Set(
          participants.filter((participant) => this.value(participant.named)).map(({ slot }) => slot),
        );
        configuration = configuration.map((state, member) =>
          named.has(this.members[member].slot) ? end[member] : state,
        );
        return {
          interaction,
          arguments: positions.map((position) => this.origins.indexOf(position)),
          configuration,
        };
      });
  }
}
