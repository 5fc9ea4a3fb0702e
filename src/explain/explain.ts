// Invariants as reasons that a person can read.
import type { Checker } from "../checker/checker.js";
import { cached } from "../collections/numbering.js";
import type { Tree } from "../collections/tree.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { readingOrder, shapeOf } from "../instance/shape.js";
import type { AnyInvariant, PlaceLetter, SetKind, Table, View } from "../logic/invariant.js";
import type { System } from "../logic/system.js";
import { ELSEWHERE, HERE } from "../logic/tracks.js";
import type { Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import { placementsIn } from "../prover/views/placements.js";
import type { Task } from "../runtime/budget.js";
import { ifCheap } from "../runtime/task.js";
import { TUNING } from "../runtime/tuning.js";
import { explainClauses } from "./clauses.js";
import { describeLayout, describePlace, placeText } from "./describe.js";
import { patternOf } from "./pattern.js";
import type { Reason } from "./results.js";

const SHOWN_MARKINGS = 8;

const CLAIMS: Readonly<Record<SetKind, (places: string) => string>> = {
  traps: (places) => `one of ${places} always holds`,
  siphons: (places) => `none of ${places} ever holds`,
  flows: (places) => `exactly one of ${places} always holds`,
};

export function describeSet(model: Model, set: Tree<PlaceLetter>): NonNullable<Reason["example"]> {
  const shape = shapeOf(model.topology, set);
  const constants = model.constants.map((_, constant) =>
    set.findIndex(({ letter }) => (letter.marks >> constant) & 1),
  );
  const places = model.components.flatMap((_, component) =>
    readingOrder(shape)
      .map((position) =>
        describePlace(model, component, shape.names[position], set[position].letter.states[component]),
      )
      .filter((place) => place.states.length > 0),
  );
  return { ...describeLayout(model, { shape, constants }), places };
}

export const listPlaces = ({ places }: NonNullable<Reason["example"]>): string =>
  places.map(placeText).join(", ");

/** Where the window lies in a small instance, with the states that its members show. */
function* placementOf({ model, budget }: System, { window, markings }: View): Task<Reason["example"]> {
  for (let size = Math.max(model.leastSize, 3); size <= 5; size++)
    for (const layout of layoutsOf(model, size, budget)) {
      const instance = instantiate(model, layout, budget);
      const [placed] = placementsIn(instance, window);
      if (budget.due()) yield;
      if (!placed) continue;
      const places = placed.map((member, index) => {
        const { component, position } = instance.members[member];
        const states = [...model.components[component].states.keys()].filter((state) =>
          markings.some((marking) => marking[index] === state),
        );
        return describePlace(model, component, layout.shape.names[position], states);
      });
      return { ...describeLayout(model, layout), places };
    }
  return undefined;
}

function explainView(model: Model, { window, markings }: View, example: Reason["example"]): Reason {
  const printer = new Printer(model);
  const shows = (state: number, member: number): string => {
    const { component, index } = window.members[member];
    const { states, variable } = model.components[component];
    return variable
      ? placeText(describePlace(model, component, index ? printer.term(index) : "", [state]))
      : states[state];
  };
  const names = markings.map((marking) => `(${marking.map(shows).join(", ")})`);
  const shown = names.slice(0, SHOWN_MARKINGS).join(" ") + (names.length > SHOWN_MARKINGS ? " ..." : "");
  const place = printer.window(window).replace(/^window /, "");
  return {
    kind: "windows",
    example,
    text: `${place} only ever shows ${names.length} combination${names.length === 1 ? "" : "s"}: ${shown}`,
  };
}

function explainAutomaton(model: Model, { states, letters, edges, accepting }: Table): Reason {
  const spelt = letters.map(
    (letter) =>
      [
        ...model.constants.filter((_, constant) => (letter.marks >> constant) & 1).map((name) => `@${name}`),
        ...letter.states.flatMap((own, component) => {
          const { name, states: names, variable } = model.components[component];
          if (variable?.type.kind === "position")
            return own.flatMap((state) =>
              state === ELSEWHERE ? [] : state === HERE ? `@${name}` : `${name}=none`,
            );
          if (variable) return own.map((state) => `${name}=${names[state]}`);
          return own.map((state) => (model.components.length > 1 ? `${name}.${names[state]}` : names[state]));
        }),
      ].join("+") || "nobody",
  );
  const bundles = new Map<string, { from: number[]; to: number; letters: string[] }>();
  for (const [left, right, letter, to] of edges) {
    const from = model.topology === "tree" ? [left, right] : [left];
    cached(bundles, `${from.join()} ${to}`, () => ({ from, to, letters: [] })).letters.push(spelt[letter]);
  }
  const direction = model.topology === "tree" ? "from the leaves up" : "from the first position on";
  return {
    kind: "regular",
    text: `an automaton with ${states} states, reading ${direction}, accepts every reachable configuration`,
    automaton: {
      states,
      accepting,
      edges: [...bundles.values()].sort((a, b) => a.from[0] - b.from[0] || a.to - b.to),
    },
  };
}

export function* explain(
  system: System,
  checker: Checker,
  invariants: readonly AnyInvariant[],
): Task<Reason[]> {
  const { model, budget } = system;
  const reasons: Reason[] = [];
  for (const invariant of invariants) {
    if (invariant.kind === "clauses") reasons.push(...explainClauses(system.source, invariant));
    else if (invariant.kind === "windows")
      for (const view of invariant.views)
        reasons.push(
          explainView(model, view, yield* ifCheap(budget, TUNING.patternWork, placementOf(system, view))),
        );
    else if (invariant.kind === "regular") reasons.push(explainAutomaton(model, invariant.automaton));
    else
      for (const set of invariant.examples) {
        const { kind } = invariant;
        const example = describeSet(model, set);
        const pattern = yield* ifCheap(
          budget,
          TUNING.patternWork,
          patternOf(model, checker, kind, set, CLAIMS[kind]),
        );
        if (
          pattern !== undefined &&
          reasons.some((reason) => reason.kind === kind && reason.pattern === pattern)
        )
          continue;
        reasons.push({
          kind,
          text: CLAIMS[kind](listPlaces(example)),
          example,
          ...(pattern !== undefined && { pattern }),
        });
      }
  }
  return reasons;
}
