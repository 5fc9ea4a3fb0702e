import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { build } from "esbuild";

const FORBIDDEN = [
  ["checker/a.ts", "../prover/goal.js"],
  ["checker/deep/er/a.ts", "../../../prover/structural/pool.js"],
  ["checker/a.ts", "./../prover/goal.js"],
  ["checker/a.ts", "../bounded/z3.js"],
  ["checker/a.ts", "../index.js"],
  ["certificate/a.ts", "../prover/goal.js"],
  ["prover/views/a.ts", "../../bounded/net.js"],
  ["bounded/a.ts", "../prover/goal.js"],
  ["instance/a.ts", "../model/miniscope.js"],
  ["syntax/ptm/a.ts", "../../model/model.js"],
  ["prover/a.ts", "z3-solver"],
  ["verify/a.ts", "node:fs"],
  ["runtime/a.ts", "fs"],
];
const ALLOWED = [
  ["prover/views/a.ts", "../../checker/admitted.js"],
  ["cli/a.ts", "node:fs"],
];

test("the linter refuses an import against the layers, at any depth and in either form", () => {
  const program = `import { ESLint } from "eslint";
    const eslint = new ESLint();
    for (const [file, path] of ${JSON.stringify([...FORBIDDEN, ...ALLOWED])}) {
      const text = 'import "' + path + '";\\nvoid import("' + path + '");\\n';
      const [{ messages }] = await eslint.lintText(text, { filePath: "src/" + file });
      console.log(file, path, messages.filter(({ message }) => message.includes("layering")).map(({ line }) => line).join());
    }`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect(stdout.split("\n").slice(0, -1)).toEqual([
    ...FORBIDDEN.map((each) => `${each.join(" ")} 1,2`),
    ...ALLOWED.map((each) => `${each.join(" ")} `),
  ]);
});

test("the prover bundles for a browser", async () => {
  const { errors, outputFiles } = await build({
    entryPoints: ["src/verify/prove.ts"],
    bundle: true,
    write: false,
    format: "esm",
    external: ["z3-solver"],
  });
  expect([errors, outputFiles[0].text.match(/^import .*/gm)]).toEqual([[], null]);
});

test("a test in a folder is named after the file that it tests", () => {
  const tests = (readdirSync("test", { recursive: true }) as string[]).filter((path) =>
    /\/.*\.test\.ts$/.test(path),
  );
  expect(tests.filter((path) => !existsSync(`src/${path.replace(".test", "")}`))).toEqual([]);
});
