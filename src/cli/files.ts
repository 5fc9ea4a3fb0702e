// Writing a file changes its content and nothing else about it.
import {
  accessSync,
  appendFileSync,
  chmodSync,
  chownSync,
  constants,
  fstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { fileError } from "../verify/load.js";
import { usageError } from "../verify/options.js";

const MAX_LINKS = 40;
const DESCRIPTOR = /^\/(dev\/(fd\/\d+|stdout|stderr)|proc\/\w+\/fd\/\d+)$/;

function unlessItFails<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

const statOf = (path: string): Stats | undefined => unlessItFails(() => statSync(path));
const identityOf = ({ dev, ino }: Stats): string => `${dev} ${ino}`;

/** Where a write to this path lands. A link is followed even if its target does not exist yet. */
function targetOf(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MAX_LINKS && !DESCRIPTOR.test(target); links++) {
    const next = unlessItFails(() => resolve(realpathSync(dirname(target)), readlinkSync(target)));
    if (next === undefined) break;
    target = next;
  }
  return target;
}

/** An output must replace neither an input nor another output, nor anything that is named like a model. */
export function clashes(inputs: readonly string[], outputs: readonly (string | undefined)[]): Diagnostic[] {
  const named = outputs.filter((output) => output !== undefined);
  const keyOf = (path: string): string => {
    const stats = statOf(path);
    return stats ? identityOf(stats) : targetOf(path);
  };
  const taken = new Set(named.length > 0 ? inputs.map(keyOf) : []);
  return named.flatMap((output) => {
    if (output === "") return [usageError("the name of an output file is empty")];
    if (statOf(output)?.isFile() === false || DESCRIPTOR.test(targetOf(output))) return [];
    const isModel = [output, targetOf(output)].some((path) => /\.(ptm|sys|cub)$/i.test(path));
    return taken.size === taken.add(keyOf(output)).size || isModel
      ? [usageError(`will not write to '${output}': it names a model, an input or another output`)]
      : [];
  });
}

/** A reader sees the old file or the new one, never a part. False if a new file cannot stand in for the old. */
function replace(target: string, old: Stats | undefined, text: string): boolean {
  const temporary = join(dirname(target), `.paratrap-${process.pid}.tmp`);
  try {
    writeFileSync(temporary, text, { flush: true, flag: "wx", mode: old ? 0o600 : 0o666 });
    if (old) {
      chownSync(temporary, old.uid, old.gid);
      chmodSync(temporary, old.mode);
    }
    // The copy has shown that there is room, and the file's other names must see the new text too.
    if (old && old.nlink > 1) return false;
    renameSync(temporary, target);
    return true;
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (old && ["EACCES", "EPERM", "EBUSY", "EROFS"].includes(code)) return false;
    throw error;
  } finally {
    unlessItFails(() => rmSync(temporary));
  }
}

/** Returns the error, if there is one. */
export function writeOutput(path: string, text: string): Diagnostic[] {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    const target = targetOf(path);
    const own =
      old && [1, 2].find((stream) => unlessItFails(() => identityOf(fstatSync(stream))) === identityOf(old));
    if (own && (old.isFile() || DESCRIPTOR.test(target)))
      (own === 1 ? process.stdout : process.stderr).write(text);
    else if (old?.isFile() === false || DESCRIPTOR.test(target)) appendFileSync(path, text);
    else {
      if (old) accessSync(path, constants.W_OK);
      if (path.endsWith("/") || !replace(target, old, text)) writeFileSync(path, text);
    }
    return [];
  } catch (error) {
    return [
      { severity: "error", file: path, message: `cannot be written: ${fileError(path, error).message}` },
    ];
  }
}
