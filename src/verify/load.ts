import type { Certificate } from "../certificate/format.js";
import { parseCertificate } from "../certificate/validate.js";
import type { NoInstance } from "../checker/checker.js";
import { type Model, type Property, wideBecause } from "../model/model.js";
import { readModel, type Source, tooLarge } from "../model/readModel.js";
import { readFile } from "../runtime/host.js";
import { TUNING } from "../runtime/tuning.js";
import { type Diagnostic, type Diagnostics, type Location, suggestion } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { usageError } from "./options.js";

/** A path, or a text with its name. */
export type Input = string | Source;

/** A model to work on, with the properties that were asked for. */
export interface Loaded {
  readonly source: Source;
  readonly model: Model;
  readonly properties: readonly Property[];
  readonly locate: (
    severity: Diagnostic["severity"],
    at: Location | undefined,
    message: string,
  ) => Diagnostic;
}

const FILE_ERRORS = new Map([
  ["ENOENT", "no such file or folder"],
  ["ENOTDIR", "no such file or folder"],
  ["EISDIR", "this is a folder, not a file"],
  ["EACCES", "permission denied"],
  ["ENOSPC", "the disk is full"],
]);

export function fileError(file: string, error: unknown): Diagnostic {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return { severity: "error", file, message: FILE_ERRORS.get(code) ?? message };
}

/** With a `descriptor`, the path is only a name. */
export function readInput(input: Input, limit: number, descriptor?: number): Source | Diagnostic {
  if (typeof input !== "string") return input.text.length > limit ? tooLarge(input.file, limit) : input;
  try {
    const text = readFile(descriptor ?? input, limit);
    return text ? { file: input, text } : tooLarge(input, limit);
  } catch (error) {
    return fileError(input, error);
  }
}

function locator(diagnostics: Diagnostics): Loaded["locate"] {
  return (severity, at, message) =>
    at ? diagnostics.locate(severity, at, message) : { severity, file: diagnostics.file, message };
}

/** The models that can be read. A property in `wanted` must be in at least one of them. */
export function load(
  inputs: Input | readonly (Input | Diagnostic)[],
  wanted?: readonly string[],
  needsProperty = true,
): { loaded: Loaded[]; diagnostics: Diagnostic[] } {
  const loaded: Loaded[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const input of [inputs].flat()) {
    const source =
      typeof input === "object" && "severity" in input ? input : readInput(input, LIMITS.fileBytes);
    if ("severity" in source) {
      diagnostics.push(source);
      continue;
    }
    const { model, diagnostics: found } = readModel(source);
    diagnostics.push(...found.list);
    if (!model) continue;
    const locate = locator(found);
    if (needsProperty && model.properties.length === 0)
      diagnostics.push(
        locate(
          "error",
          { line: 1, column: 1 },
          "the model has no property; add one, such as 'property deadlock_free: never deadlock'",
        ),
      );
    else
      loaded.push({
        source,
        model,
        locate,
        properties: model.properties.filter(({ name }) => !wanted?.length || wanted.includes(name)),
      });
  }
  const names = loaded.flatMap(({ model }) => model.properties.map(({ name }) => name));
  for (const name of loaded.length > 0 ? (wanted ?? []) : [])
    if (!names.includes(name))
      diagnostics.push(usageError(`there is no property '${name}'${suggestion(name, names)}`));
  if (loaded.some(({ properties }) => properties.length > 0))
    for (const { locate } of loaded.filter(({ properties }) => needsProperty && properties.length === 0))
      diagnostics.push(
        locate("warning", undefined, "nothing was checked here: the file has none of the chosen properties"),
      );
  return { loaded, diagnostics };
}

export function noInstance(
  { model, locate }: Loaded,
  where = "",
  lacks: NoInstance["lacks"] = "instance",
): Diagnostic {
  if (lacks === "start") {
    const at = model.initial[0]?.at ?? model.components.find(({ variable }) => variable?.start)?.at;
    return locate(
      "error",
      at,
      `no instance${wideBecause(model) ? ` of the first ${TUNING.startSizes} sizes` : ""} has an initial configuration`,
    );
  }
  const cause =
    model.assumptions.length > 0
      ? "no instance satisfies the assumptions"
      : `the model has size >= ${model.leastSize}, so it has no instance`;
  return locate("error", model.assumptions[0]?.at, `${cause}${where}`);
}

export function readCertificate(input: Input): Certificate | Diagnostic {
  const source = readInput(input, LIMITS.certificateBytes);
  return "severity" in source ? source : parseCertificate(source);
}
