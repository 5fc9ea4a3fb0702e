// Why the checker rejects a proof, as a sentence.
import type { Letter } from "../automata/diagrams.js";
import type { Checker, Rejection } from "../checker/checker.js";
import type { Tree } from "../collections/tree.js";
import { witnessOf } from "../prover/witness.js";
import { clauseFailureText } from "./clauses.js";
import { describeLayout, describeState, instanceText } from "./describe.js";
import { describeSet, listPlaces } from "./explain.js";

export function rejectionText({ system, model: source }: Checker, rejection: Rejection): string {
  if (rejection.fault === "beyond") return rejection.why;
  if (rejection.fault === "clauses") return clauseFailureText(source, rejection.failure);
  const { model } = system;
  const shown = (tree: Tree<Letter>): string => {
    const { instance, configuration } = witnessOf(system, tree);
    const members = Object.entries(describeState(instance, configuration)).map(
      ([member, state]) => `${member} ${state}`,
    );
    return `{${members.join(", ")}} (${instanceText(describeLayout(model, instance))})`;
  };
  if (rejection.fault === "bad")
    return `its invariants admit the bad configuration ${shown(rejection.admitted)}`;
  if (rejection.fault === "failure") {
    const { outside, step } = rejection.failure;
    if (!step) return `its ${rejection.kind} invariant rejects the initial configuration ${shown(outside)}`;
    return `'${model.interactions[step.interaction].name}' leaves its ${rejection.kind} invariant, from ${shown(step.inside)} to ${shown(outside)}`;
  }
  const set = describeSet(model, rejection.set);
  const cause =
    rejection.interaction === undefined
      ? "it starts with the wrong number of tokens"
      : `'${model.interactions[rejection.interaction].name}' breaks it`;
  return `{${listPlaces(set)}} (${instanceText(set)}) does not serve as a ${rejection.kind.slice(0, -1)}: ${cause}`;
}
