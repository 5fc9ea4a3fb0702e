// What each command and option is called, and how an option's text is read.
import { type Format, FORMATS } from "../export/formats.js";
import { type Kind, KINDS } from "../logic/invariant.js";
import { LIMITS } from "../syntax/limits.js";
import type { SizeRange } from "../verify/options.js";

export class UsageError extends Error {}

export interface Arguments {
  readonly command: keyof typeof COMMANDS;
  readonly files: readonly string[];
  readonly json?: boolean;
  readonly properties?: readonly string[];
  readonly using?: readonly Kind[];
  readonly timeout?: number;
  readonly memory?: number;
  readonly jobs?: number;
  readonly explain?: boolean;
  readonly size?: SizeRange;
  readonly values?: number;
  readonly engine?: "z3" | "explicit";
  readonly induction?: boolean;
  readonly all?: boolean;
  readonly to?: Format;
  readonly certificate?: string;
  readonly report?: string;
  readonly junit?: string;
  readonly trace?: string;
  readonly runs?: number;
  readonly thin?: number;
  readonly steps?: number;
  readonly seed?: number;
  readonly timeLimit?: number;
  readonly shard?: { readonly index: number; readonly of: number };
  readonly topology?: "words" | "trees";
  readonly out?: string;
  readonly replay?: boolean;
}

export interface Option {
  readonly describe: string;
  /** Missing for a flag. A value that is a list adds up when the option is repeated. */
  readonly read?: (text: string, name: string) => unknown;
  readonly choices?: readonly string[];
}

function number(name: string, text: string, least: number, limit: number, pattern = /^\d+$/): number {
  if (!pattern.test(text) || Number(text) < least)
    throw new UsageError(
      `--${name} needs a ${pattern.test("0.5") ? "" : "whole "}number${least > 0 ? " above 0" : ""}, not '${text}'`,
    );
  if (Number(text) > limit) throw new UsageError(`--${name} is too large: the limit is ${limit}`);
  return Number(text);
}

const whole = (describe: string, least: number, limit: number): Option => ({
  describe,
  read: (text, name) => number(name, text, least, limit),
});
const seconds = (describe: string): Option => ({
  describe,
  read: (text, name) => number(name, text, Number.MIN_VALUE, LIMITS.number, /^\d*\.?\d+$/),
});
const path = (describe: string): Option => ({ describe, read: (text) => text });
const oneOf = (describe: string, choices: readonly string[]): Option => ({ ...path(describe), choices });

function readSize(text: string): SizeRange {
  const [from, to = from, ...rest] = text.split("..").map((end) => number("size", end, 1, LIMITS.size));
  if (rest.length > 0 || from > to) throw new UsageError(`--size needs N or A..B with A <= B, not '${text}'`);
  return { from, to };
}

function readShard(text: string): Arguments["shard"] {
  const [index, of, ...rest] = text.split("/").map((part) => number("shard", part, 1, LIMITS.number));
  if (rest.length > 0 || !(index <= of))
    throw new UsageError(`--shard needs k/m with 1 <= k <= m, not '${text}'`);
  return { index, of };
}

export const OPTIONS = {
  json: { describe: "Print one JSON document" },
  property: { describe: "Only this property; may be repeated", read: (name): string[] => [name] },
  using: {
    describe: `Only these kinds of invariant: ${KINDS.join(",")}`,
    read: (text): string[] => text.split(",").map((kind) => kind.trim()),
  },
  timeout: seconds("Seconds for each property (default 60; in fuzz 1.5)"),
  memory: whole("Megabytes of heap for each model (default 1024)", 1, LIMITS.number),
  jobs: whole("Work on this many files at once", 1, 64),
  explain: { describe: "Say why each property holds, or what to try next" },
  size: { describe: "One size N, or the sizes A..B", read: readSize },
  values: whole("The number of values of each opaque type (default 2)", 1, LIMITS.values),
  engine: oneOf("How to decide (default z3)", ["z3", "explicit"]),
  induction: { describe: "Show the step that breaks induction" },
  all: { describe: "A property that the certificate does not cover is undecided" },
  to: oneOf("The format", FORMATS),
  certificate: path("The file of a certificate: prove writes it, export reads it"),
  report: path("Also write an HTML page"),
  junit: path("Also write JUnit XML"),
  trace: path("Also write the first counterexample as ITF"),
  runs: whole("How many models, or random runs (default 100)", 1, 2 ** 31 - 1),
  steps: whole("The most steps in one run (default 1000)", 1, 2 ** 31 - 1),
  seed: whole("Selects the campaign or the runs (default 1)", 0, 2 ** 32 - 1),
  "time-limit": seconds("Start no further model after so many seconds"),
  thin: whole("Try the costly laws on one model in this many (default 1)", 1, 1000),
  shard: { describe: "k/m: run the k-th of m parts of the campaign", read: readShard },
  topology: oneOf("Only rings, lines and cliques, or only trees", ["words", "trees"]),
  out: path("The page to write; in fuzz, the folder for failures (default fuzz-failures)"),
  stdio: { describe: "Talk on standard input and output, as is the default" },
  replay: { describe: "Run the laws on the given files as they are" },
} satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;
const COMMON: OptionName[] = ["property", "timeout", "memory", "json"];

export interface Command {
  /** As the help shows them: `<one>`, `<several..>` or `[any..]`. */
  readonly operands: string;
  readonly job: string;
  readonly options: readonly OptionName[];
  readonly required?: OptionName;
  readonly example: string;
}

export const COMMANDS = {
  prove: {
    operands: "<files..>",
    job: "Decide each property for all sizes",
    options: [...COMMON, "using", "explain", "jobs", "certificate", "report", "junit", "trace"],
    example: "models/burns.ptm --explain",
  },
  check: {
    operands: "<files..>",
    job: "Decide each property at some sizes",
    options: [
      "size",
      "values",
      ...COMMON,
      "engine",
      "induction",
      "explain",
      "jobs",
      "report",
      "junit",
      "trace",
    ],
    required: "size",
    example: "models/burns.ptm --size 2..5",
  },
  crosscheck: {
    operands: "<file>",
    job: "Hold the prover's invariants against z3",
    options: ["size", "values", ...COMMON, "using", "junit"],
    required: "size",
    example: "models/burns.ptm --size 2..3",
  },
  fuzz: {
    operands: "[files..]",
    job: "Set the engines against each other on random models",
    options: [
      "runs",
      "seed",
      "time-limit",
      "timeout",
      "thin",
      "shard",
      "topology",
      "out",
      "replay",
      "json",
      "junit",
    ],
    example: "--runs 200 --seed 7",
  },
  certify: {
    operands: "<file> <proof>",
    job: "Check a saved proof without searching",
    options: [...COMMON, "all", "junit"],
    example: "models/burns.ptm burns.json --all",
  },
  export: {
    operands: "<file>",
    job: "Write a model in another format",
    options: ["to", "size", "values", "certificate", ...COMMON],
    required: "to",
    example: "models/burns.ptm --to mona",
  },
  simulate: {
    operands: "<file>",
    job: "Try random runs at one size",
    options: ["size", "values", "steps", "runs", "seed", ...COMMON, "report", "junit", "trace"],
    required: "size",
    example: "models/burns.ptm --size 20 --seed 7",
  },
  lsp: {
    operands: "",
    job: "Serve an editor, on standard input and output",
    options: ["stdio", "timeout"],
    example: "--stdio",
  },
  playground: {
    operands: "",
    job: "Write the playground, as one page that works offline",
    options: ["out", "json"],
    required: "out",
    example: "--out playground.html",
  },
} satisfies Record<string, Command>;
