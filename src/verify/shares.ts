// How the engines share the work on one goal, by what its model looks like and what earlier properties needed.
import { beyondNets } from "../model/model.js";
import type { Goal } from "../prover/goal.js";
import type { Share } from "../runtime/scheduler.js";
import { NET_REFINEMENT, SHARES, TUNING } from "../runtime/tuning.js";

type EngineName = keyof typeof SHARES;

/** These do not build automata over all variables. */
const LIGHT: readonly EngineName[] = ["localization", "randomWalks", "backwardReachability"];

export function shareOf(name: EngineName, running: readonly EngineName[], { model, store }: Goal): Share {
  if (name === "refinement" && !beyondNets(model))
    return NET_REFINEMENT[store.invariants().every((invariant) => "family" in invariant) ? "first" : "later"];
  const share: Share = SHARES[name];
  const waits = running.includes("localization") && !LIGHT.includes(name);
  return { ...share, delay: share.delay + (waits ? TUNING.localizationHeadStart : 0) };
}
