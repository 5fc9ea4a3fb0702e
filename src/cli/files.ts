import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { fileError } from "../verify/load.js";
import { usageError } from "../verify/options.js";

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** An output must replace neither an input nor another output, nor anything that is named like a model. */
export function clashes(inputs: readonly string[], outputs: readonly (string | undefined)[]): Diagnostic[] {
  const named = outputs.filter((output) => output !== undefined);
  const taken = new Set(named.length > 0 ? inputs.map(realPath) : []);
  return named.flatMap((output) => {
    if (output === "") return [usageError("the name of an output file is empty")];
    const isTaken = taken.size === taken.add(realPath(output)).size || /\.(ptm|sys)$/i.test(output);
    return isTaken
      ? [usageError(`will not write to '${output}': it names a model, an input or another output`)]
      : [];
  });
}

/** A reader sees the old file or the new one, never a part. Returns the error, if there is one. */
export function writeAtomically(path: string, text: string): Diagnostic[] {
  const target = realPath(path);
  const temporary = `${target}.${process.pid}.tmp`;
  let isStarted = false;
  try {
    // A device or a pipe cannot be replaced, only written to.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, text);
    else {
      isStarted = true;
      writeFileSync(temporary, text, { flush: true });
      renameSync(temporary, target);
    }
    return [];
  } catch (error) {
    if (isStarted) rmSync(temporary, { force: true });
    const { message } = fileError(path, error);
    return [{ severity: "error", file: path, message: `cannot be written: ${message}` }];
  }
}
