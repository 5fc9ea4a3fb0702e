// The executable. It starts the bundle from V8's bytecode cache, which the build has filled with the
// functions that a proof runs. V8 ignores a cache that another version of it has written.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const bundle = join(__dirname, "bundle.cjs");
const cache = join(__dirname, "bundle.cache");

export const script = new Script(readFileSync(bundle, "utf8"), {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
(script.runInThisContext() as (load: NodeJS.Require, launcher: string) => void)(require, __filename);
