// Bundles the command and the library into dist/. One file starts far sooner than a hundred modules.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildPlayground } from "./buildPlayground.js";
import { licencesOf } from "./licences.js";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "error",
};

// Every start loads the whole cache, so it holds only what the quickest proofs need.
const WARM_UP = ["philosophers-alternating", "szymanski", "tree-token"].map((name) => `models/${name}.ptm`);

// yargs measures its help text with string-width, which takes longer to load than a proof takes. Ours is ASCII.
const asciiWidth = {
  name: "ascii-width",
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, namespace: "ascii" }));
    bundler.onLoad({ filter: /./, namespace: "ascii" }, () => ({
      contents: "export default (text) => text.length;",
    }));
  },
};

rmSync("dist/bundle.cache", { force: true });
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/bundle.cjs",
  format: "cjs",
  metafile: true,
  // Every start reads the whole file, and takes its checksum.
  minify: !process.argv.includes("--readable"),
  plugins: [asciiWidth],
  supported: { "dynamic-import": false },
  define: { PARATRAP_VERSION: JSON.stringify(version), "import.meta.url": "bundleUrl" },
  // The launcher calls the bundle as a function.
  banner: {
    js: '(function (require, launcher) {"use strict"; const bundleUrl = require("node:url").pathToFileURL(launcher).href;',
  },
  footer: { js: "})" },
});
await build({
  ...common,
  entryPoints: ["src/cli/launch.ts"],
  outfile: "dist/paratrap.cjs",
  format: "cjs",
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync("dist/paratrap.cjs", 0o755);

// V8 caches only the functions that have run, so some proofs run first. It would refuse a cache made under other flags.
const warmUp = `process.argv = ["node", "paratrap", "prove", ...${JSON.stringify(WARM_UP)}];
  require("node:v8").setFlagsFromString = () => {};
  process.on("exit", require("./dist/paratrap.cjs").writeCache);`;
if (!process.argv.includes("--no-cache")) spawnSync(process.execPath, ["-e", warmUp]);

await build({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm" });
await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.cjs",
  format: "cjs",
  // A default jest project has no import().
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
});

writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(metafile));
writeFileSync("dist/playground.html", await buildPlayground());

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
  cpSync("dist/types", "dist/types-cjs", { recursive: true });
  writeFileSync("dist/types-cjs/package.json", '{ "type": "commonjs" }\n');
}
