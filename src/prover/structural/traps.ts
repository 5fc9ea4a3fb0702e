// In the witness's own instance, a trap or a siphon that rules it out.
import {
  type Direction,
  markedPlaces,
  type PlaceSet,
  TrapFinder,
  unmarkedPlaces,
} from "../../instance/greatestTrap.js";
import type { Instance } from "../../instance/instance.js";
import type { Witness } from "../witness.js";

const finders = { traps: new WeakMap<Instance, TrapFinder>(), siphons: new WeakMap<Instance, TrapFinder>() };

/** A minimal trap that starts marked and is empty in the witness, or a minimal siphon the other way round. */
export function findTrap(
  { instance, configuration }: Witness,
  direction: Direction,
  among: PlaceSet,
): PlaceSet | undefined {
  const finder = finders[direction].get(instance) ?? new TrapFinder(instance, direction);
  finders[direction].set(instance, finder);
  const [empty, marked] =
    direction === "traps" ? [configuration, instance.initial] : [instance.initial, configuration];
  return finder.minimalTrap(
    unmarkedPlaces(instance, empty).map((free, place) => free & among[place]),
    markedPlaces(instance, marked),
  );
}
