// A campaign: run number r of seed s is always the same case, so shards and reruns fit together.
import fc from "fast-check";
import type { Model, Topology } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { readModel } from "../model/readModel.js";
import { yieldToHost } from "../runtime/host.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { type Input, load } from "../verify/load.js";
import { usageError } from "../verify/options.js";
import { constructsOf } from "./constructs.js";
import { picks, sketches } from "./formulaSketch.js";
import { runLaws } from "./laws.js";
import { mutants } from "./mutate.js";
import { randomModels } from "./randomModel.js";
import { modelsWithVariables } from "./randomVariables.js";
import { restored, saved } from "./savedCase.js";
import type { Solvers } from "./secondOpinions.js";
import { BrokenLaw, type Case, type Effort, Trial } from "./trial.js";

export interface FuzzOptions extends Effort {
  readonly runs?: number;
  readonly seed?: number;
  /** In seconds. */
  readonly timeLimit?: number;

  readonly shard?: { readonly index: number; readonly of: number };
  readonly topology?: "words" | "trees";
  /** Models to mutate, or with `replay` to run as they are. */
  readonly models?: readonly Input[];
  readonly replay?: boolean;
  /** The models are the package's own, so nobody needs to hear which are not mutated. */
  readonly isShipped?: boolean;
  readonly solvers?: Solvers;
  /** How long a failure may be shrunk, in seconds. */
  readonly shrinkFor?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (sofar: FuzzReport) => void;
}

export interface FuzzReport {
  readonly agree: boolean;
  readonly seed: number;
  readonly runs: number;
  readonly verdicts: Readonly<Record<string, number>>;
  /** How many proved properties traps alone do not prove. */
  readonly beyondTraps: number;
  /** On how many models each law ran to its end. */
  readonly laws: Readonly<Record<string, number>>;
  readonly constructs: Readonly<Record<string, number>>;
  readonly failures: readonly {
    readonly run: number;
    readonly law: string;
    readonly message: string;
    readonly model: string;
  }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Larger models spend their time in the laws' budgets. They are mutated only if the user names them. */
const MAX_PLACES = 13;

function topologiesOf({ topology }: FuzzOptions): Topology[] {
  return topology === "trees"
    ? ["tree"]
    : ["ring", "line", "clique", ...(topology ? [] : (["tree"] as const))];
}

function worthMutating(originals: readonly Model[], options: FuzzOptions): Model[] {
  const fitting = originals.filter((model) => topologiesOf(options).includes(model.topology));
  const small = fitting.filter(
    ({ components }) => components.flatMap(({ states }) => states).length <= MAX_PLACES,
  );
  return options.isShipped ? small : fitting;
}

function cases(originals: readonly Model[], topologies: readonly Topology[]): fc.Arbitrary<Case> {
  // A third of the models have variables, and half of those are wide.
  const plain = originals.length === 0 ? [] : [{ arbitrary: mutants(originals), weight: 2 }];
  const models = fc.oneof(
    { arbitrary: randomModels(topologies), weight: 4 - 2 * plain.length },
    ...plain,
    ...[false, true].map((isWide) => ({ arbitrary: modelsWithVariables(topologies, isWide), weight: 1 })),
  );
  return fc.record({
    text: models.map(printModel),
    variant: fc.nat(5039),
    formula: sketches(3),
    noise: picks(9),
  });
}

export async function fuzz(options: FuzzOptions = {}): Promise<FuzzReport> {
  const {
    seed = 1,
    shard = { index: 1, of: 1 },
    timeLimit = Infinity,
    solvers = {},
    signal,
    replay,
    shrinkFor = 20,
  } = options;
  const { loaded, diagnostics } = load(options.models ?? [], undefined, replay === true);
  if (replay && options.models?.length === 0)
    diagnostics.push(usageError("--replay needs the files to replay"));
  const originals = worthMutating(
    loaded.map(({ model }) => model),
    options,
  );
  const replayed = replay ? loaded.map(restored) : [];
  for (const [index, { model, locate }] of loaded.entries())
    if (replay && !replayed[index])
      diagnostics.push(locate("error", undefined, "its '// case:' line is damaged"));
    else if (!replay && !options.isShipped && !originals.includes(model))
      diagnostics.push(
        locate("warning", undefined, `not mutated: --topology leaves out a ${model.topology}`),
      );
  const verdicts: Record<string, number> = { proved: 0, violated: 0, unknown: 0 };
  const laws: Record<string, number> = {};
  const constructs: Record<string, number> = {};
  const failures: FuzzReport["failures"][number][] = [];
  const totals = { runs: 0, beyondTraps: 0 };
  const report = (): FuzzReport => ({
    agree: failures.length === 0,
    seed,
    ...totals,
    verdicts,
    laws,
    constructs,
    failures,
    diagnostics,
  });
  const tally = (counts: Record<string, number>, names: Iterable<string>): void => {
    for (const name of names) counts[name] = (counts[name] ?? 0) + 1;
  };

  /** `counts` is false while a failure is being shrunk. */
  const attempt = async (given: Case, counts: boolean, effort: Effort): Promise<BrokenLaw | undefined> => {
    const { model, diagnostics: found } = readModel({ file: "fuzz.ptm", text: given.text });
    if (!model) return new BrokenLaw("a printed model can be read", found.list[0].message);
    const trial = new Trial(given, model, effort);
    try {
      const outcomes = await runLaws(trial, solvers);
      if (!counts) return undefined;
      tally(
        verdicts,
        outcomes.map(({ verdict }) => verdict),
      );
      tally(laws, trial.passed);
      tally(constructs, constructsOf(model));
      totals.beyondTraps += outcomes.filter(({ beyondTraps }) => beyondTraps).length;
      return undefined;
    } catch (error) {
      if (error instanceof BrokenLaw) return error;
      throw error;
    }
  };

  const arbitrary = cases(originals, topologiesOf(options));
  const deadline = Date.now() + 1000 * timeLimit;
  const runs = hasErrors(diagnostics) ? 0 : replay ? loaded.length : (options.runs ?? 100);
  for (
    let run = shard.index - 1;
    run < runs && failures.length === 0 && Date.now() < deadline;
    run += shard.of
  ) {
    let smallest: { given: Case; broken: BrokenLaw } | undefined;
    let shrinkUntil = Infinity;
    const { timeout, thin, ...savedCase } = replayed[run] ?? {};
    const effort = { timeout: options.timeout ?? timeout, thin: options.thin ?? thin };
    const holds = async (given: Case): Promise<boolean> => {
      if (Date.now() > shrinkUntil || signal?.aborted) return true;
      const broken = await attempt(given, !smallest, effort);
      if (broken)
        [smallest, shrinkUntil] = [{ given, broken }, Math.min(shrinkUntil, Date.now() + 1000 * shrinkFor)];
      return !broken;
    };
    const property = fc.asyncProperty(replay ? fc.constant(savedCase as Case) : arbitrary, holds);
    const details = await fc.check(property, {
      seed: Math.imul(seed, 0x9e3779b1) ^ Math.imul(run + 1, 0x85ebca6b),
      numRuns: 1,
      unbiased: true,
    });
    if (details.failed && !smallest) throw details.errorInstance;
    if (smallest)
      failures.push({
        run,
        law: smallest.broken.law,
        message: smallest.broken.message,
        model: saved(smallest.given, effort),
      });
    totals.runs++;
    options.onProgress?.(report());
    await yieldToHost();
    signal?.throwIfAborted();
  }
  const asked = Math.max(0, Math.ceil((runs - shard.index + 1) / shard.of));
  const shortfall =
    totals.runs === 0
      ? "no model was run, so nothing was checked"
      : `the time limit ended the campaign after ${totals.runs} of ${asked} models`;
  if (failures.length === 0 && !hasErrors(diagnostics) && (totals.runs === 0 || totals.runs < asked))
    diagnostics.push({ severity: "warning", message: shortfall });
  return report();
}
