// The files that a verdict rests on: all that its entry points import at run time.
// It writes their table in docs/architecture.md. With --check, it fails if that table is stale.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const PARTS = {
  "Reading a model": ["src/model/readModel.ts"],
  "`proved`: the checker": ["src/checker/checker.ts"],
  "`proved`: reading its invariants": ["src/certificate/check.ts"],
  "`violated`: the replay": ["src/instance/replay.ts"],
};

/** Each part, with the files that no earlier part has. */
export async function trustedFiles() {
  const seen = new Set();
  const parts = [];
  for (const [part, entryPoints] of Object.entries(PARTS)) {
    const { metafile } = await build({
      entryPoints,
      bundle: true,
      write: false,
      metafile: true,
      packages: "external",
    });
    const files = Object.keys(metafile.inputs)
      .filter((file) => !seen.has(file))
      .sort();
    for (const file of files) seen.add(file);
    parts.push({ part, files });
  }
  return parts;
}

function rowOf({ part, files }) {
  const lines = files.reduce((sum, file) => sum + readFileSync(file, "utf8").split("\n").length - 1, 0);
  const folders = new Map();
  for (const [, folder, name] of files.map((file) => /^src\/(.*\/)(.*)\.ts$/.exec(file)))
    folders.set(folder, [...(folders.get(folder) ?? []), name]);
  const names = [...folders].map(([folder, names]) => `\`${folder}\` ${names.join(", ")}`);
  return `| ${part} | ${files.length} | ${Math.round(lines / 100) * 100} | ${names.join("; ")} |\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const PAGE = "docs/architecture.md";
  const head = "| Part | Files | Lines, about | Which |\n| --- | --- | --- | --- |\n";
  const page = readFileSync(PAGE, "utf8");
  const rows = (await trustedFiles()).map(rowOf).join("");
  const fresh = page.replace(/^\| Part .*\n(\|.*\n)*/m, () => head + rows);
  if (!process.argv.includes("--check")) writeFileSync(PAGE, fresh);
  else if (fresh !== page) {
    console.error(`${PAGE} is stale; run node scripts/trusted.js`);
    process.exitCode = 1;
  }
}
