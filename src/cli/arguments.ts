import yargs, { type Argv, type Options } from "yargs";
import { type Format, FORMATS } from "../export/formats.js";
import { type Kind, KINDS } from "../logic/invariant.js";
import { LIMITS } from "../syntax/limits.js";
import type { SizeRange } from "../verify/options.js";

export class UsageError extends Error {}

export interface Arguments {
  readonly command: "prove" | "check" | "crosscheck" | "fuzz" | "certify" | "export";
  readonly files: readonly string[];
  readonly json?: boolean;
  readonly properties?: readonly string[];
  readonly using?: readonly Kind[];
  readonly timeout?: number;
  readonly memory?: number;
  readonly jobs?: number;
  readonly explain?: boolean;
  readonly size?: SizeRange;
  readonly engine?: "z3" | "explicit";
  readonly induction?: boolean;
  readonly to?: Format;
  readonly certificate?: string;
  readonly report?: string;
  readonly junit?: string;
  readonly trace?: string;
  readonly runs?: number;
  readonly seed?: number;
  readonly timeLimit?: number;
  readonly shard?: { readonly index: number; readonly of: number };
  readonly topology?: "words" | "trees";
  readonly out?: string;
  readonly replay?: boolean;
}

/** An option with one value. If it is repeated, the last one counts. */
function valued<T>(describe: string, read: (text: string) => T): Options {
  return {
    describe,
    type: "string",
    requiresArg: true,
    coerce: (given: string | string[]) => read([given].flat().at(-1) ?? ""),
  };
}

function number(name: string, text: string, least: number, limit: number, pattern = /^\d+$/): number {
  if (!pattern.test(text) || Number(text) < least)
    throw new UsageError(
      `--${name} needs a ${pattern.test("0.5") ? "" : "whole "}number${least > 0 ? " above 0" : ""}, not '${text}'`,
    );
  if (Number(text) > limit) throw new UsageError(`--${name} is too large: the limit is ${limit}`);
  return Number(text);
}

const whole = (name: string, describe: string, least: number, limit: number): Options =>
  valued(describe, (text) => number(name, text, least, limit));
const seconds = (name: string, describe: string): Options =>
  valued(describe, (text) => number(name, text, Number.MIN_VALUE, LIMITS.number, /^\d*\.?\d+$/));
const path = (describe: string): Options => valued(describe, (text) => text);
const oneOf = (describe: string, choices: readonly string[]): Options => ({ ...path(describe), choices });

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

const list = (describe: string, split: (text: string) => string[]): Options => ({
  describe,
  type: "string",
  requiresArg: true,
  coerce: (given: string | string[]) => [given].flat().flatMap(split),
});

const OPTIONS = {
  json: { describe: "Print one JSON document", type: "boolean" },
  property: list("Only this property; may be repeated", (name) => [name]),
  using: list(`Only these kinds of invariant: ${KINDS.join(",")}`, (text) =>
    text.split(",").map((kind) => kind.trim()),
  ),
  timeout: seconds("timeout", "Seconds for each property (default 60; in fuzz 1.5)"),
  memory: whole("memory", "Megabytes of heap for each model (default 1024)", 1, LIMITS.number),
  jobs: whole("jobs", "Work on this many files at once", 1, 64),
  explain: { describe: "Say why each property holds, or what to try next", type: "boolean" },
  size: valued("One size N, or the sizes A..B", readSize),
  engine: oneOf("How to decide (default z3)", ["z3", "explicit"]),
  induction: { describe: "Show the step that breaks induction", type: "boolean" },
  to: oneOf("The format", FORMATS),
  certificate: path("The file of a certificate: prove writes it, export reads it"),
  report: path("Also write an HTML page"),
  junit: path("Also write JUnit XML"),
  trace: path("Also write the first counterexample as ITF"),
  runs: whole("runs", "How many models (default 100)", 1, 2 ** 31 - 1),
  seed: whole("seed", "Selects the campaign (default 1)", 0, 2 ** 32 - 1),
  "time-limit": seconds("time-limit", "Start no further model after so many seconds"),
  shard: valued("k/m: run the k-th of m parts of the campaign", readShard),
  topology: oneOf("Only rings, lines and cliques, or only trees", ["words", "trees"]),
  out: path("The folder for failures (default fuzz-failures)"),
  replay: { describe: "Run the laws on the given files as they are", type: "boolean" },
} satisfies Record<string, Options>;

type OptionName = keyof typeof OPTIONS;
const COMMON: OptionName[] = ["property", "timeout", "memory", "json"];

interface Command {
  readonly usage: string;
  readonly job: string;
  readonly options: readonly OptionName[];
  readonly required?: OptionName;
  readonly example: string;
}

const COMMANDS: readonly Command[] = [
  {
    usage: "prove <files..>",
    job: "Decide each property for all sizes",
    options: [...COMMON, "using", "explain", "jobs", "certificate", "report", "junit", "trace"],
    example: "prove models/burns.ptm --explain",
  },
  {
    usage: "check <files..>",
    job: "Decide each property at some sizes",
    options: ["size", ...COMMON, "engine", "induction", "jobs", "report", "junit", "trace"],
    required: "size",
    example: "check models/burns.ptm --size 2..5",
  },
  {
    usage: "crosscheck <file>",
    job: "Hold the prover's invariants against z3",
    options: ["size", ...COMMON, "using", "junit"],
    required: "size",
    example: "crosscheck models/burns.ptm --size 2..3",
  },
  {
    usage: "fuzz [files..]",
    job: "Set the engines against each other on random models",
    options: ["runs", "seed", "time-limit", "timeout", "shard", "topology", "out", "replay", "json", "junit"],
    example: "fuzz --runs 200 --seed 7",
  },
  {
    usage: "certify <file> <proof>",
    job: "Check a saved proof without searching",
    options: [...COMMON, "junit"],
    example: "certify models/burns.ptm burns.json",
  },
  {
    usage: "export <file>",
    job: "Write a model in another format",
    options: ["to", "size", "certificate", ...COMMON],
    required: "to",
    example: "export models/burns.ptm --to mona",
  },
];

function describeCommand(parser: Argv, { usage, options, required, example }: Command): Argv {
  for (const name of usage.match(/(?<=[<[])\w+/g) ?? [])
    parser.positional(name, {
      type: "string",
      describe: name === "proof" ? "A certificate" : "A .ptm or .sys model",
    });
  for (const name of options) parser.option(name, { ...OPTIONS[name], demandOption: name === required });
  return parser.example(`$0 ${example}`, "");
}

/** The arguments, or the text of `--help` or `--version`. Throws a UsageError. */
export function parseArguments(argv: readonly string[], version: string): Arguments | string {
  const parser = yargs()
    .scriptName("paratrap")
    .locale("en")
    .usage("$0 <command> [options]\n\nProves properties of systems of any number of identical components.")
    .parserConfiguration({
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
      "boolean-negation": false,
    })
    .demandCommand(1, "name a command, such as 'paratrap prove model.ptm'")
    .strict()
    .recommendCommands()
    .version(version)
    .alias("help", "h")
    .wrap(Math.min(100, process.stdout.columns || 100))
    .epilogue("Exit codes: 0 all proved, 1 violated or rejected, 2 bad input, 3 undecided, 4 internal fault.")
    .fail((message, error) => {
      throw new UsageError(message || error.message);
    });
  let parsed: Record<string, unknown> | undefined;
  for (const command of COMMANDS)
    parser
      .command(
        command.usage,
        command.job,
        (inner) => describeCommand(inner, command),
        (given) => void (parsed = given),
      )
      .example(`$0 ${command.example}`, "");
  let text = "";
  void parser.parse([...argv], {}, (_error, _argv, output) => void (text = output));
  if (!parsed) return text;
  const [command, ...afterDashes] = parsed._ as string[];
  const files = [parsed.files ?? [], parsed.file ?? [], parsed.proof ?? [], afterDashes].flat() as string[];
  return { ...parsed, command, files, properties: parsed.property as string[] | undefined } as Arguments;
}
