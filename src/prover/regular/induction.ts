// Properties as their own invariants: the largest set of them that is inductive together, given what is
// known already (Houdini; Flanagan and Leino 2001). This is how a user's lemma helps a proof. At most one
// check of induction for each property.
import { acceptsTree, type Automaton } from "../../automata/automaton.js";
import { complement } from "../../automata/complement.js";
import type { Letter } from "../../automata/diagrams.js";
import { minimize } from "../../automata/minimize.js";
import { intersect } from "../../automata/product.js";
import { admittedBy } from "../../checker/admitted.js";
import { findInductionFailure } from "../../checker/inductive.js";
import type { Edge, Invariant } from "../../logic/invariant.js";
import type { System } from "../../logic/system.js";
import { configurationWidths } from "../../logic/tracks.js";
import { badFormula } from "../../model/miniscope.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import { LIMITS } from "../../syntax/limits.js";
import type { Engine } from "../engine.js";
import { adopt } from "../refinement.js";
import { tableOf } from "./learning.js";

function listed({ model, space }: System, automaton: Automaton): Invariant | undefined {
  const widths = configurationWidths(model);
  const states = Array.from({ length: automaton.size() }, (_, state) => state);
  const rights = space.branching ? states : [0];
  if (
    states.length > LIMITS.certificateStates ||
    widths.reduce((edges, width) => edges * width, states.length * rights.length) > TUNING.listedEdges
  )
    return undefined;
  const letters = widths.reduce<Letter[]>(
    (starts, width) =>
      starts.flatMap((start) => Array.from({ length: width }, (_, value) => [...start, value])),
    [[]],
  );
  const edges = states.flatMap((left) =>
    rights.flatMap((right) =>
      letters.map((letter, index): Edge => [
        left,
        right,
        index,
        space.diagrams.evaluate(automaton.step(left, right), letter),
      ]),
    ),
  );
  space.budget.spend(edges.length);
  return {
    kind: "regular",
    automaton: tableOf(model, { letters, edges, accepting: states.map(automaton.accepts) }),
  };
}

/** An invariant within `known` that excludes as many of the sets of bad configurations as induction can. */
export function* houdini(
  system: System,
  bad: readonly Automaton[],
  known: readonly Invariant[],
): Task<Invariant | undefined> {
  let background = yield* system.configurations();
  for (const invariant of known)
    background = yield* minimize(intersect(background, yield* admittedBy(system, invariant)));
  for (let kept = bad; kept.length > 0;) {
    let candidate = background;
    for (const each of kept) candidate = yield* minimize(intersect(candidate, complement(each)));
    const failure = yield* findInductionFailure(system, candidate);
    if (!failure) return listed(system, candidate);
    const survivors = kept.filter((each) => !acceptsTree(each, failure.outside));
    kept = survivors.length < kept.length ? survivors : [];
  }
  return undefined;
}

export const induction: Engine = {
  finds: "proofs",
  supports: (goal) => goal.allows("regular"),
  /** First the property alone, which is cheap; then with the lemmas, and within all that is known. */
  *run(goal) {
    const { system } = goal.store;
    const bad = [yield* goal.bad()];
    const alone = yield* adopt(goal, yield* houdini(system, bad, []));
    if (alone || !goal.lemmas) return alone;
    for (const lemma of goal.lemmas) bad.push(yield* system.satisfying(badFormula(lemma)));
    return yield* adopt(goal, yield* houdini(system, bad, goal.lemmaInvariants()));
  },
};
