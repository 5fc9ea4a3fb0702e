// The executable. It starts the bundle from V8's bytecode cache, which the build has filled with the
// functions that a proof runs. V8 itself checks only its version and the source's length, and crashes on
// the cache of another patch release, so the cache carries a stamp of its own.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

const bundle = join(__dirname, "bundle.cjs");
const cache = join(__dirname, "bundle.cache");
const source = readFileSync(bundle);

function stampFor(bytecode: Buffer): string {
  const { versions, platform, arch, execPath } = process;
  const executable = statSync(execPath, { throwIfNoEntry: false })?.size;
  return [versions.node, versions.v8, platform, arch, executable, crc32(source), crc32(bytecode)].join();
}

function readCache(): Buffer | undefined {
  if (!existsSync(cache)) return undefined;
  const stored = readFileSync(cache);
  const end = stored.indexOf("\n");
  const bytecode = stored.subarray(end + 1);
  return stored.toString("utf8", 0, end) === stampFor(bytecode) ? bytecode : undefined;
}

const script = new Script(source.toString(), { filename: bundle, cachedData: readCache() });

export const usesCache = script.cachedDataRejected === false;

export function writeCache(): void {
  const bytecode = script.createCachedData();
  writeFileSync(cache, Buffer.concat([Buffer.from(`${stampFor(bytecode)}\n`), bytecode]));
}

(script.runInThisContext() as (load: NodeJS.Require, launcher: string) => void)(require, __filename);
