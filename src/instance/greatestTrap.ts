// The greatest trap or siphon within a set of places, by the fixpoint of Commoner (1972). Each firing is
// looked at again once for each place that it loses.
import { type Configuration, hasTransitions, type Instance } from "./instance.js";

export type PlaceSet = Uint8Array;
/** A siphon is a trap of the net with its moves reversed. */
export type Direction = "traps" | "siphons";

export function markedPlaces(instance: Instance, configuration: Configuration): number[] {
  return instance.members.map(({ firstPlace }, member) => firstPlace + configuration[member]);
}

/** The places that the configuration leaves empty. */
export function unmarkedPlaces(instance: Instance, configuration: Configuration): PlaceSet {
  const places = new Uint8Array(instance.places).fill(1);
  for (const place of markedPlaces(instance, configuration)) places[place] = 0;
  return places;
}

/** For each firing and each of its members, the places that its moves leave and enter, in turn. */
type Arcs = number[][][];

function arcsOf(instance: Instance, direction: Direction): Arcs {
  return instance
    .firings()
    .filter(hasTransitions)
    .map(({ participants }) =>
      participants.map(({ member, moves }) => {
        const { firstPlace } = instance.members[member];
        const ends: number[] = [];
        for (const { from, to } of moves)
          ends.push(
            firstPlace + (direction === "traps" ? from : to),
            firstPlace + (direction === "traps" ? to : from),
          );
        return ends;
      }),
    );
}

export class TrapFinder {
  private readonly arcs: Arcs;
  /** The firings that can put a token on each place. */
  private readonly feeders: number[][];

  constructor(
    private readonly instance: Instance,
    direction: Direction,
  ) {
    this.arcs = arcsOf(instance, direction);
    this.feeders = Array.from({ length: instance.places }, () => []);
    this.arcs.forEach((members, firing) => {
      for (const ends of members) for (let i = 1; i < ends.length; i += 2) this.feeders[ends[i]].push(firing);
    });
  }

  /** Removes places until what is left is a trap. Only `suspects`, and firings that lose a target, can offend. */
  private shrink(places: PlaceSet, suspects: number[]): PlaceSet {
    const escapes = (ends: number[]): boolean => {
      for (let i = 1; i < ends.length; i += 2) if (!places[ends[i]]) return true;
      return false;
    };
    for (let firing = suspects.pop(); firing !== undefined; firing = suspects.pop()) {
      const members = this.arcs[firing];
      this.instance.budget.spend(1);
      if (!members.every(escapes)) continue;
      for (const ends of members)
        for (let i = 0; i < ends.length; i += 2) {
          if (!places[ends[i]] || places[ends[i + 1]]) continue;
          places[ends[i]] = 0;
          for (const feeder of this.feeders[ends[i]]) suspects.push(feeder);
        }
    }
    return places;
  }

  /** The greatest trap among these places. */
  greatestTrap(among: PlaceSet): PlaceSet {
    return this.shrink(among.slice(), [...this.arcs.keys()]);
  }

  /** A minimal trap among these places that holds one of `wanted`, if there is any. */
  minimalTrap(among: PlaceSet, wanted: readonly number[]): PlaceSet | undefined {
    let trap = this.greatestTrap(among);
    const isWanted = (places: PlaceSet): boolean => wanted.some((place) => places[place]);
    if (!isWanted(trap)) return undefined;
    for (let place = trap.length - 1; place >= 0; place--) {
      if (!trap[place]) continue;
      const smaller = trap.slice();
      smaller[place] = 0;
      if (isWanted(this.shrink(smaller, this.feeders[place].slice()))) trap = smaller;
    }
    return trap;
  }
}
