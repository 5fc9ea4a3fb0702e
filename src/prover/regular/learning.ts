// Regular invariants: learn the reachable configurations, and stop at the first hypothesis that is inductive
// and leaves no bad configuration (Chen, Hong, Lin and Rümmer 2017). Each round is one check of induction.
import type { Automaton } from "../../automata/automaton.js";
import type { Letter } from "../../automata/diagrams.js";
import { admittedBy, smallestAdmitted } from "../../checker/admitted.js";
import { findInductionFailure } from "../../checker/inductive.js";
import { mapTree, type Tree } from "../../collections/tree.js";
import type { Invariant, Table } from "../../logic/invariant.js";
import type { System } from "../../logic/system.js";
import { absentState, configurationWidths, marksOf, stateTrack } from "../../logic/tracks.js";
import type { Visible } from "../../logic/transducer.js";
import type { Model } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import type { Engine } from "../engine.js";
import type { Teacher } from "../reachability/teacher.js";
import { trim } from "../trim.js";
import { type Hypothesis, Learner } from "./learner.js";

export function tableOf(model: Model, { letters, edges, accepting }: Hypothesis, visible?: Visible): Table {
  const statesOf = (letter: Letter): number[][] =>
    model.components.map((_, component) =>
      [letter[stateTrack(model, component)]].filter(
        (state) => state !== absentState(model, component) && visible?.has(component) !== false,
      ),
    );
  return trim({
    states: accepting.length,
    letters: letters.map((letter) => ({ marks: marksOf(model, letter), states: statesOf(letter) })),
    edges,
    accepting: [...accepting.keys()].filter((state) => accepting[state]),
    ...(visible && { reads: [...visible].sort((a, b) => a - b) }),
  });
}

export type Learnt = { readonly invariants: readonly Invariant[] } | { readonly reachableBadSize: number };

/** Invariants that exclude `bad`: those that `help` offers, and a learnt one. Nothing if learning gives up. */
function* learnInvariant(
  system: System,
  teacher: Teacher,
  bad: Automaton,
  help: () => readonly Invariant[],
): Task<Learnt | undefined> {
  const { model, space } = system;
  const widths = configurationWidths(model);
  const isHidden = (component: number): boolean => component >= 0 && system.visible?.has(component) === false;
  const whole = (tree: Tree<Letter>): Tree<Letter> =>
    mapTree(tree, (letter) =>
      widths.map((_, track) => (isHidden(track - model.constants.length) ? 0 : (letter[track] ?? 0))),
    );
  const learner = new Learner(space.branching, (tree) => teacher.isReachable(tree));
  let lastOffender = 0;
  while (learner.states <= TUNING.learntStates[space.branching ? "trees" : "words"]) {
    const hypothesis = yield* learner.hypothesis();
    space.budget.spend(hypothesis.edges.length);
    const candidate: Invariant = { kind: "regular", automaton: tableOf(model, hypothesis, system.visible) };
    const invariants = [...help(), candidate];
    let wrong = yield* smallestAdmitted(system, bad, invariants);
    if (wrong && wrong.length <= TUNING.learntExample && (yield* teacher.isReachable(whole(wrong))))
      return { reachableBadSize: wrong.length };
    if (!wrong) {
      const failure = yield* findInductionFailure(system, yield* admittedBy(system, candidate), lastOffender);
      if (!failure) return { invariants };
      const { outside, step } = failure;
      lastOffender = step?.interaction ?? lastOffender;
      wrong =
        !step || outside.length > TUNING.learntExample || (yield* teacher.isReachable(whole(outside)))
          ? outside
          : step.inside;
    }
    if (wrong.length > TUNING.learntExample) break;
    const example = whole(wrong);
    // A round for each letter would be most of the rounds.
    if (!learner.canRead(example) && (yield* teacher.isReachable(example)))
      for (const letter of yield* teacher.lettersAround(example, TUNING.lettersAtOnce))
        learner.addLetter(letter);
    yield* learner.correct(example);
  }
  return undefined;
}

export const learning: Engine = {
  finds: "proofs",
  supports: (goal) => goal.allows("regular"),
  *run(goal) {
    const { store } = goal;
    const learnt = yield* learnInvariant(store.system, store.teacher, yield* goal.bad(), () =>
      goal.lemmaInvariants(),
    );
    if (learnt && "invariants" in learnt) {
      store.add(learnt.invariants[learnt.invariants.length - 1]);
      return { kind: "proof", invariants: learnt.invariants };
    }
    goal.reachableAt = learnt?.reachableBadSize;
    return undefined;
  },
};
