// Records what a release promises, for test/release.test.ts. Run it once, on the release's own build.
// Usage: node scripts/recordRelease.js DIST FIXTURES
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [dist, folder] = process.argv.slice(2).map((path) => resolve(path));
const run = (line) =>
  spawnSync(process.execPath, [join(dist, "paratrap.cjs"), ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
const library = await import(pathToFileURL(join(dist, "index.js")));

const commands = readFileSync(join(folder, "commands.txt"), "utf8")
  .trim()
  .split("\n")
  .map((line) => {
    const { status, stdout } = run(line.replaceAll("$OUT/", "/tmp/paratrap-record-"));
    return { line, status, json: JSON.parse(stdout) };
  });
const options = Object.fromEntries(
  [...run("--help").stdout.matchAll(/^ {2}paratrap (\w+) [<[]/gm)].map(([, command]) => [
    command,
    run(`${command} --help`).stdout.match(/(?<=^ +(-h, )?)--[a-z-]+/gm),
  ]),
);
const meanings = {};
for (const name of readdirSync(join(folder, "models"))) {
  const { results, sizes } = await library.crosscheck(join(folder, "models", name), {
    size: { from: 2, to: 3 },
  });
  meanings[name] = {
    verdicts: results.map(({ property, verdict, size, trace }) => ({
      property,
      verdict,
      size,
      states: trace?.length,
    })),
    counts: sizes.map(({ reachable, trapInvariant }) => [reachable, trapInvariant]),
  };
}
const record = { exports: Object.keys(library), options, meanings, commands };
writeFileSync(join(folder, "record.json"), `${JSON.stringify(record, null, 1)}\n`);
