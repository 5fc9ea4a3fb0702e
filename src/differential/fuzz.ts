// A campaign: run number r of seed s is always the same case, so shards and reruns fit together.
import fc from "fast-check";
import type { Model, Topology } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { readModel } from "../model/readModel.js";
import { decode } from "../syntax/decode.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { type Input, load, type Loaded } from "../verify/load.js";
import { usageError } from "../verify/options.js";
import { constructsOf } from "./constructs.js";
import { picks, sketches } from "./formulaSketch.js";
import { type Mona, runLaws } from "./laws.js";
import { mutants } from "./mutate.js";
import { randomModels } from "./randomModel.js";
import { BrokenLaw, type Case, Trial } from "./trial.js";

export interface FuzzOptions {
  readonly runs?: number;
  readonly seed?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  /** In seconds, for each property. */
  readonly timeout?: number;
  readonly shard?: { readonly index: number; readonly of: number };
  readonly topology?: "words" | "trees";
  /** Models to mutate, or with `replay` to run as they are. */
  readonly models?: readonly Input[];
  readonly replay?: boolean;
  readonly mona?: Mona;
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

/** Larger models spend their time in the laws' budgets. They are mutated only if there is nothing else. */
const MAX_PLACES = 13;
const HEADER = /^\/\/ case: (\d+(?: \d+)*)$/m;

function cases(originals: readonly Model[], topology: FuzzOptions["topology"]): fc.Arbitrary<Case> {
  const topologies: Topology[] =
    topology === "trees" ? ["tree"] : ["ring", "line", "clique", ...(topology ? [] : (["tree"] as const))];
  const fitting = originals.filter((model) => topologies.includes(model.topology));
  const small = fitting.filter(
    ({ components }) => components.flatMap(({ states }) => states).length <= MAX_PLACES,
  );
  const models =
    fitting.length === 0
      ? randomModels(topologies)
      : fc.oneof(randomModels(topologies), mutants(small.length > 0 ? small : fitting));
  return fc.record({
    text: models.map(printModel),
    variant: fc.nat(5039),
    formula: sketches(3),
    noise: picks(9),
  });
}

/** A case as a model file: what is not the model goes into a comment, as a list of numbers. */
function saved({ text, variant, formula, noise }: Case): string {
  const flat = (sketch: Case["formula"]): number[] => [
    ...sketch.picks,
    sketch.children.length,
    ...sketch.children.flatMap(flat),
  ];
  return `// case: ${[variant, ...noise, ...flat(formula)].join(" ")}\n${text}`;
}

function restored({ source, model }: Loaded): Case {
  const text = typeof source.text === "string" ? source.text : (decode(source.text) ?? "");
  const numbers = (HEADER.exec(text)?.[1] ?? "").split(" ").map((number) => Number(number) % 5040);
  const take = (length: number): number[] => Array.from({ length }, () => numbers.shift() ?? 0);
  const sketch = (depth: number): Case["formula"] => ({
    picks: take(6),
    children: Array.from({ length: Math.min(take(1)[0], depth, 2) }, () => sketch(depth - 1)),
  });
  return { text: printModel(model), variant: take(1)[0], noise: take(9), formula: sketch(3) };
}

export async function fuzz(options: FuzzOptions = {}): Promise<FuzzReport> {
  const {
    seed = 1,
    shard = { index: 1, of: 1 },
    timeLimit = Infinity,
    mona,
    signal,
    replay,
    shrinkFor = 20,
  } = options;
  const { loaded, diagnostics } = load(options.models ?? [], undefined, replay === true);
  if (replay && options.models?.length === 0)
    diagnostics.push(usageError("--replay needs the files to replay"));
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
  const attempt = async (given: Case, counts: boolean): Promise<BrokenLaw | undefined> => {
    const { model, diagnostics: found } = readModel({ file: "fuzz.ptm", text: given.text });
    if (!model) return new BrokenLaw("a printed model can be read", found.list[0].message);
    const trial = new Trial(given, model, options.timeout);
    try {
      const outcomes = await runLaws(trial, mona);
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

  const arbitrary = cases(
    loaded.map(({ model }) => model),
    options.topology,
  );
  const deadline = Date.now() + 1000 * timeLimit;
  const runs = hasErrors(diagnostics) ? 0 : replay ? loaded.length : (options.runs ?? 100);
  for (
    let run = shard.index - 1;
    run < runs && failures.length === 0 && Date.now() < deadline;
    run += shard.of
  ) {
    let smallest: { given: Case; broken: BrokenLaw } | undefined;
    let shrinkUntil = Infinity;
    const holds = async (given: Case): Promise<boolean> => {
      if (Date.now() > shrinkUntil || signal?.aborted) return true;
      const broken = await attempt(given, !smallest);
      if (broken)
        [smallest, shrinkUntil] = [{ given, broken }, Math.min(shrinkUntil, Date.now() + 1000 * shrinkFor)];
      return !broken;
    };
    const property = fc.asyncProperty(replay ? fc.constant(restored(loaded[run])) : arbitrary, holds);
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
        model: saved(smallest.given),
      });
    totals.runs++;
    options.onProgress?.(report());
    await new Promise((resolve) => setImmediate(resolve));
    signal?.throwIfAborted();
  }
  return report();
}
