// Lemmas under renamings of positions (Clarke, Filkorn and Jha 1993). On a clique every renaming of a true lemma
// is true. Elsewhere, and from one size to another, those that keep the order are good guesses.
import { injections } from "../collections/injections.js";
import { arityOf, isPointer } from "../model/model.js";
import { TUNING } from "../runtime/tuning.js";
import { NO } from "../sat/circuit.js";
import type { Lemma } from "./lemmas.js";
import type { Net } from "./net.js";

/** A lemma as the configurations that it forbids: each of these members is in one of these states. */
export type Pattern = readonly {
  readonly component: number;
  readonly positions: readonly number[];
  /** For a pointer, the positions. */
  readonly states: readonly number[];
}[];

const isPointerAt = (net: Net, component: number): boolean =>
  isPointer(net.layouts.model.components[component]);

export function patternOfLemma(net: Net, { places }: Lemma): Pattern {
  const { model, size } = net.layouts;
  const allowed = new Set(places);
  return net.slots
    .filter((slot) => slot.places.some((place) => allowed.has(place)))
    .map(({ component, site, places: own }) => ({
      component,
      positions: [[], [site], [Math.floor(site / size), site % size]][arityOf(model.components[component])],
      states: [...own.keys()].filter((state) => !allowed.has(own[state])),
    }));
}

/** The positions that the pattern singles out. A pointer's values do where they are the fewer, or else the others. */
function positionsIn(net: Net, pattern: Pattern): { named: number[]; allowsOthers: boolean[] } {
  const { positions: all } = net.layouts;
  const indices = new Set(pattern.flatMap(({ positions }) => positions));
  const others = all.filter((position) => !indices.has(position));
  const allowsOthers = pattern.map(
    ({ states }) => 2 * others.filter((position) => states.includes(position)).length > others.length,
  );
  const pointed = pattern.flatMap(({ component, states }, at) =>
    isPointerAt(net, component)
      ? others.filter((position) => states.includes(position) !== allowsOthers[at])
      : [],
  );
  return { named: [...new Set([...indices, ...pointed])].sort((a, b) => a - b), allowsOthers };
}

/** The lemma's images in `to`, which may be larger. Nothing if they are more than `limit`. */
export function imagesOf(from: Net, lemma: Lemma, to: Net, limit: number): Lemma[] | undefined {
  const pattern = patternOfLemma(from, lemma);
  const { named, allowsOthers } = positionsIn(from, pattern);
  const { size, model } = to.layouts;
  const images = new Map<string, Lemma>();
  let count = 0;
  for (const targets of injections(named.length, size, model.topology !== "clique")) {
    if (++count > limit) return undefined;
    const places = pattern.flatMap(({ component, positions, states }, at) => {
      const site =
        positions.length === 0
          ? to.layouts.anchor
          : positions.reduce((sum, position) => sum * size + targets[named.indexOf(position)], 0);
      const isForbidden = (state: number): boolean =>
        !isPointerAt(to, component)
          ? states.includes(state)
          : state === size
            ? states.includes(from.layouts.size)
            : targets.includes(state)
              ? states.includes(named[targets.indexOf(state)])
              : allowsOthers[at];
      return to.slotOf(component, site)?.places.filter((_, state) => !isForbidden(state)) ?? [];
    });
    to.circuit.budget.spend(places.length);
    images.set(places.sort((a, b) => a - b).join(), { places, unless: NO });
  }
  return [...images.values()];
}

/** One of each set of lemmas that are renamings of each other. */
export function upToRenaming(net: Net, lemmas: readonly Lemma[]): Lemma[] {
  const covered = new Set<string>();
  const keyOf = ({ places }: Lemma): string => places.toSorted((a, b) => a - b).join();
  const present = new Set(lemmas.map(keyOf));
  return lemmas
    .toSorted(
      (a, b) =>
        a.places.length - b.places.length || a.places[a.places.length - 1] - b.places[b.places.length - 1],
    )
    .filter((lemma) => {
      if (covered.has(keyOf(lemma))) return false;
      const images = imagesOf(net, lemma, net, TUNING.liftedImages)?.map(keyOf) ?? [];
      for (const key of images.every((each) => present.has(each))
        ? [keyOf(lemma), ...images]
        : [keyOf(lemma)])
        covered.add(key);
      return true;
    });
}
