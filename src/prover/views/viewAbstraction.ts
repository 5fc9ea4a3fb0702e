// The strongest form of windows (view abstraction; Abdulla, Haziza and Holík 2013): take the combinations of
// states that a few positions show in small instances, and widen them until they are inductive. Exponential
// in the members of a window.
import { admittedBy, smallestAdmitted } from "../../checker/admitted.js";
import { findInductionFailure } from "../../checker/inductive.js";
import { Numbering } from "../../collections/numbering.js";
import { tuples } from "../../instance/evaluate.js";
import { layoutsOf } from "../../instance/instance.js";
import type { Invariant } from "../../logic/invariant.js";
import type { System } from "../../logic/system.js";
import {
  compare,
  endsOf,
  type Formula,
  junction,
  negation,
  shift,
  type Term,
  truth,
  variable,
} from "../../model/formula.js";
import { isEverywhere, type Window } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import type { Engine } from "../engine.js";
import type { Teacher } from "../reachability/teacher.js";
import { adopt } from "../refinement.js";
import type { Witness } from "../witness.js";
import { placementsIn } from "./placements.js";

/** Windows on everything at the given positions. A component that is not everywhere needs windows of its own. */
function windowsOver(
  { model, visible }: System,
  name: string,
  parameters: string[],
  where: Formula,
  terms: readonly Term[],
): Window[] {
  const components = [...model.components.keys()].filter((component) => visible?.has(component) ?? true);
  const singles = components.filter((component) => model.components[component].index === undefined);
  const everywhere = components.filter((component) => isEverywhere(model.components[component]));
  const partial = components.filter(
    (component) => !singles.includes(component) && !everywhere.includes(component),
  );
  const choices = [...tuples(terms.length, 1 + Math.min(partial.length, 3))].map((choice) => [
    ...singles.map((component) => ({ component })),
    ...terms.flatMap((index, site) =>
      [...everywhere, ...partial.slice(choice[site] - 1, choice[site])].map((component) => ({
        component,
        index,
      })),
    ),
  ]);
  return choices
    .filter((members) => members.length > 0)
    .map((members) => ({ name, parameters, where, members }));
}

/** Sets of windows, each stronger and dearer than the one before, with the number of positions that they span. */
function windowLevels(system: System): { windows: Window[]; span: number }[] {
  const { model } = system;
  const { topology } = model;
  const [i, j, k] = ["i", "j", "k"].map(variable);
  const before = (a: Term, b: Term): Formula => compare(a, topology === "clique" ? "!=" : "<", b);

  const next: Term[] =
    topology === "clique"
      ? []
      : topology === "tree"
        ? [
            { kind: "left", of: i },
            { kind: "right", of: i },
          ]
        : [shift(i, 1)];
  const special = [
    ...endsOf(topology),
    ...model.constants.map((_, index): Term => ({ kind: "constant", index })),
  ];
  const single = [truth(true), ...special.map((term) => compare(i, "==", term))].flatMap((where) =>
    windowsOver(system, "one", ["i"], where, [i]),
  );
  const adjacent = next.flatMap((term) => windowsOver(system, "neighbours", ["i"], truth(true), [i, term]));
  const unrelated = junction("and", [negation(compare(i, "<=", j)), negation(compare(j, "<=", i))]);
  const pairs = [before(i, j), ...(topology === "tree" ? [unrelated] : [])].flatMap((where) =>
    windowsOver(system, "pairs", ["i", "j"], where, [i, j]),
  );
  const ordered = junction("and", [before(i, j), before(j, k), before(i, k)]);
  const triples =
    topology === "tree" ? [] : windowsOver(system, "triples", ["i", "j", "k"], ordered, [i, j, k]);
  return [
    { windows: single, span: 1 },
    ...(adjacent.length > 0 ? [{ windows: [...single, ...adjacent], span: 2 }] : []),
    { windows: [...single, ...adjacent, ...pairs], span: 2 },
    ...(triples.length > 0 ? [{ windows: [...single, ...adjacent, ...pairs, ...triples], span: 3 }] : []),
  ].filter(({ windows }) => windows.length > 0);
}

/** An inductive invariant on these windows that rules out the witness, if sampling and widening find one. */
function* sampleViews(
  system: System,
  teacher: Teacher,
  windows: readonly Window[],
  span: number,
  witness: Witness,
): Task<Invariant | undefined> {
  const { model, budget } = system;
  const seen = windows.map(() => new Numbering<string, readonly number[]>());
  const shownBy = ({ instance, configuration }: Witness): number[][][] =>
    windows.map((window) =>
      placementsIn(instance, window).map((members) => members.map((member) => configuration[member])),
    );
  const telling = witness.instance.shape.size <= TUNING.tellingWitness && shownBy(witness);
  const cannotExclude = (): boolean =>
    telling &&
    telling.every((markings, index) =>
      markings.every((marking) => seen[index].find(marking.join()) !== undefined),
    );

  // Where all positions are alike, one placement shows what every other does. Widening mends a wrong guess at that.
  const placements = model.topology === "clique" && model.constants.length === 0 ? 1 : Infinity;
  let size = model.leastSize;
  for (let widenings = 0; widenings <= TUNING.widenings; widenings++) {
    // A larger instance is sampled only once the smaller ones have proved too few.
    for (; size <= Math.max(model.leastSize, span + 1) + Math.min(widenings, 2); size++)
      for (const layout of layoutsOf(model, size, budget))
        for (const [index, window] of windows.entries())
          for (const members of placementsIn(teacher.instanceAt(layout), window).slice(0, placements)) {
            for (const marking of yield* teacher.combinations(layout, members, TUNING.markings + 1))
              seen[index].of(marking.join(), marking);
            if (seen[index].values.length > TUNING.markings) return undefined;
            if (budget.due()) yield;
          }
    if (cannotExclude()) return undefined;
    const candidate: Invariant = {
      kind: "windows",
      views: windows.map((window, index) => ({ window, markings: [...seen[index].values] })),
    };
    const failure = yield* findInductionFailure(system, yield* admittedBy(system, candidate));
    if (!failure) return candidate;
    shownBy(teacher.witnessOf(failure.outside)).forEach((markings, index) =>
      markings.forEach((marking) => seen[index].of(marking.join(), marking)),
    );
  }
  return undefined;
}

export const viewAbstraction: Engine = {
  finds: "proofs",
  supports: (goal) => goal.allows("windows"),
  *run(goal) {
    const { system, teacher } = goal.store;
    const bad = yield* goal.bad();
    for (const { windows, span } of windowLevels(system)) {
      const invariants = goal.lemmaInvariants();
      const tree = yield* smallestAdmitted(system, bad, invariants);
      if (!tree) return { kind: "proof", invariants };
      const conclusion = yield* adopt(
        goal,
        yield* sampleViews(system, teacher, windows, span, teacher.witnessOf(tree)),
      );
      if (conclusion) return conclusion;
    }
    return undefined;
  },
};
