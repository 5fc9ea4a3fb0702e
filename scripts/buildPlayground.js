// The playground as one page: its script, its worker's script, its style and the bundled models.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

const FOLDER = "src/editor/playground";

const withoutZ3 = {
  name: "without-z3",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/loadZ3\.js$/ }, () => ({ path: resolve(FOLDER, "withoutZ3.ts") })),
};

async function bundle(entry, define) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${FOLDER}/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2023",
    logLevel: "error",
    plugins: [withoutZ3],
    external: ["z3-solver"],
    define,
  });
  return { text: outputFiles[0].text, metafile };
}

export async function buildPlayground() {
  const names = readdirSync("models", { recursive: true })
    .filter((name) => name.endsWith(".ptm"))
    .sort();
  const models = Object.fromEntries(
    names.map((name) => [name.slice(0, -4).replaceAll("\\", "/"), readFileSync(`models/${name}`, "utf8")]),
  );
  const worker = await bundle("worker.ts");
  const main = await bundle("main.ts", {
    WORKER_SOURCE: JSON.stringify(worker.text),
    BUNDLED_MODELS: JSON.stringify(models),
  });
  return readFileSync(`${FOLDER}/page.html`, "utf8")
    .replace(
      '<link rel="stylesheet" href="page.css" />',
      () => `<style>${readFileSync(`${FOLDER}/page.css`, "utf8")}</style>`,
    )
    .replace(
      '<script src="main.js"></script>',
      () => `<script>${main.text}</script>\n<!--\n${licencesOf(main.metafile).replaceAll("--", "- -")}-->`,
    );
}
