import { cached } from "../collections/numbering.js";
import type { Model, Window } from "../model/model.js";
import type { View } from "./invariant.js";
import type { Places } from "./tracks.js";
import { type Environment, Translation } from "./translate.js";
import { all, and, not, type Predicate, some, TOP, type Variable, type Wss } from "./wss.js";

/** The window's members differ. */
export function membersDiffer(translation: Translation, { members }: Window, environment: Environment): Wss {
  const coincide = members.flatMap((a, index) =>
    members
      .slice(0, index)
      .filter((b) => a.component === b.component)
      .map((b) => translation.atMember(a, environment, (x) => translation.isMember(b, environment, x))),
  );
  return not(some(coincide));
}

type Markings = readonly (readonly number[])[];

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}

const cut = (marking: readonly number[], members: readonly number[]): string =>
  members.map((member) => marking[member]).join();

/**
 * The Ashcroft invariant of a view: every placement shows one of its markings. It is written as one
 * conjunct for each way to leave the view, with the members of one position tested together, because
 * those tests compile to a single diagram.
 */
export function windowInvariant(model: Model, { window, markings }: View, marked: Places): Wss {
  const translation = new Translation(model);
  const { members } = window;
  const sites = groupBy([...members.keys()], (member) => JSON.stringify(members[member].index) ?? "");

  /** The members of a site, from the given one on, are as in one of the markings. */
  const shows = (site: readonly number[], options: Markings, x: Variable): Wss => {
    if (site.length === 0) return some(options.slice(0, 1).map(() => TOP));
    const [member, ...rest] = site;
    const branches = groupBy(options, (marking) => marking[member]);
    return some(
      branches.map((branch) =>
        and(marked(members[member].component, [branch[0][member]], x), shows(rest, branch, x)),
      ),
    );
  };

  const placementWith = (tests: readonly Predicate[]): Wss =>
    translation.someArguments(window, (environment) => {
      const atSites = sites.map((site, index) =>
        translation.at(members[site[0]].index, environment, (x) => {
          const present = site
            .filter((member) => members[member].index)
            .map((member) => translation.hasMember(members[member].component, x));
          return all([...present, tests[index]?.(x) ?? TOP]);
        }),
      );
      return all([...atSites, membersDiffer(translation, window, environment)]);
    });

  const exits: Wss[] = [];
  const descend = (tests: readonly Predicate[], options: Markings): void => {
    const site = sites[tests.length];
    exits.push(placementWith([...tests, (x): Wss => not(shows(site, options, x))]));
    const later = sites.slice(tests.length + 1).flat();
    if (later.length === 0) return;
    // Combinations at this site that allow the same markings further on need not be told apart.
    const future = (group: Markings): string =>
      group
        .map((marking) => cut(marking, later))
        .sort()
        .join(" ");
    for (const alike of groupBy(
      groupBy(options, (marking) => cut(marking, site)),
      future,
    ))
      descend(
        [
          ...tests,
          (x): Wss =>
            shows(
              site,
              alike.map((group) => group[0]),
              x,
            ),
        ],
        alike[0],
      );
  };
  descend([], markings);
  return all(exits.map(not));
}
