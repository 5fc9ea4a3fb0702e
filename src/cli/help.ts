import yargs, { type Argv } from "yargs";
import { type Command, COMMANDS, type Option, OPTIONS } from "./options.js";

function describe(parser: Argv, name: string, { operands, options, required, example }: Command): Argv {
  for (const operand of operands.match(/\w+/g) ?? [])
    parser.positional(operand, {
      type: "string",
      describe: operand === "proof" ? "A certificate" : "A model, or - for standard input",
    });
  for (const option of options) {
    const { describe, read, choices }: Option = OPTIONS[option];
    parser.option(option, {
      describe,
      choices,
      type: read ? "string" : "boolean",
      demandOption: option === required,
    });
  }
  return parser.example(`$0 ${name} ${example}`, "");
}

/** The help on one command, or on all. */
export function helpText(command: string | undefined): string {
  const parser = yargs()
    .scriptName("paratrap")
    .locale("en")
    .usage("$0 <command> [options]\n\nProves properties of systems of any number of identical components.")
    .version("")
    .alias("help", "h")
    .wrap(Math.min(100, process.stdout.columns || 100))
    .epilogue(
      "Exit codes: 0 all proved, 1 violated or rejected, 2 bad input, 3 undecided, 4 internal fault.",
    );
  for (const [name, each] of Object.entries<Command>(COMMANDS))
    parser
      .command(`${name} ${each.operands}`.trim(), each.job, (inner) => describe(inner, name, each))
      .example(`$0 ${name} ${each.example}`, "");
  let text = "";
  void parser.parse(
    [...(command ? [command] : []), "--help"],
    {},
    (_error, _argv, output) => void (text = output),
  );
  return text;
}
