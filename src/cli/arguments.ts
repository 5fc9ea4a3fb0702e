// Every argument has an effect, or is an error. yargs only lays out the help: its parser drops a lone `-`,
// takes an operand's name as an option, and lets a last `help` cancel the command.
import { suggestion } from "../syntax/diagnostic.js";
import {
  type Arguments,
  type Command,
  COMMANDS,
  type Option,
  type OptionName,
  OPTIONS,
  UsageError,
} from "./options.js";

export type Request = Arguments | { readonly help: string | undefined } | "version";

const isOption = (word: string): boolean => /^-(?!$|\d)/.test(word);
const isTruth = (word: string | undefined): boolean => word === "true" || word === "false";
const isCommand = (word: string): word is Arguments["command"] => Object.hasOwn(COMMANDS, word);
const fieldOf = (name: string): string =>
  name === "property" ? "properties" : name.replace(/-(\w)/, (_, letter: string) => letter.toUpperCase());

interface Words {
  readonly operands: string[];
  readonly given: { readonly word: string; readonly name: OptionName | undefined; readonly text?: string }[];
}

function split(argv: readonly string[]): Words {
  const words: Words = { operands: [], given: [] };
  const rest = [...argv];
  for (let next = rest.shift(); next !== undefined; next = rest.shift()) {
    if (next === "--") words.operands.push(...rest.splice(0));
    else if (!isOption(next)) words.operands.push(next);
    else {
      const [word, attached] = next.split(/=(.*)/s) as [string, string?];
      const name = (Object.keys(OPTIONS) as OptionName[]).find(
        (each) => `--${each}` === word.replace("timeLimit", "time-limit"),
      );
      const option: Option | undefined = name && OPTIONS[name];
      const takesNext = option && rest.length > 0 && (option.read ? !isOption(rest[0]) : isTruth(rest[0]));
      words.given.push({ word, name, text: attached ?? (takesNext ? rest.shift() : undefined) });
    }
  }
  return words;
}

function valueOf(name: OptionName, text: string | undefined): unknown {
  const { read, choices }: Option = OPTIONS[name];
  if (!read) {
    if (text !== undefined && !isTruth(text))
      throw new UsageError(`--${name} takes no value but true or false, not '${text}'`);
    return text !== "false";
  }
  if (text === undefined) throw new UsageError(`--${name} needs a value`);
  if (choices && !choices.includes(text))
    throw new UsageError(`--${name} is one of ${choices.join(", ")}, not '${text}'`);
  return read(text, name);
}

function readOptions(command: Arguments["command"], given: Words["given"]): Record<string, unknown> {
  const { options, required }: Command = COMMANDS[command];
  const values: Record<string, unknown> = {};
  for (const { word, name, text } of given) {
    if (!name || !options.includes(name))
      throw new UsageError(
        `${command} has no option ${word}${suggestion(
          word,
          options.map((each) => `--${each}`),
        )}`,
      );
    const [field, value] = [fieldOf(name), valueOf(name, text)];
    const earlier = values[field];
    if (earlier !== undefined && !Array.isArray(value) && JSON.stringify(earlier) !== JSON.stringify(value))
      throw new UsageError(`${word} is given twice, with different values`);
    values[field] = Array.isArray(value) ? [earlier ?? [], value].flat() : value;
  }
  if (required && !(required in values)) throw new UsageError(`${command} needs --${required}`);
  return values;
}

/** Throws a UsageError. */
export function parseArguments(argv: readonly string[]): Request {
  const { operands, given } = split(argv);
  const [command = "", ...files] = operands;
  const has = (...words: string[]): boolean => given.some(({ word }) => words.includes(word));
  if (has("--help", "-h") || command === "help" || (files.length === 1 && files[0] === "help"))
    return { help: [command, ...files].find(isCommand) };
  if (has("--version") && files.length === 0) return "version";
  if (command === "") throw new UsageError("name a command, such as 'paratrap prove model.ptm'");
  if (!isCommand(command))
    throw new UsageError(`'${command}' is no command${suggestion(command, Object.keys(COMMANDS))}`);
  const values = readOptions(command, given);
  const usage = COMMANDS[command].operands;
  const least = usage.split("<").length - 1;
  if (files.length < least) throw new UsageError(`a file is missing: write '${command} ${usage}'`);
  if (files.length > least && !usage.includes(".."))
    throw new UsageError(`'${files[least]}' is one argument too many for ${command}`);
  return { ...values, command, files };
}
