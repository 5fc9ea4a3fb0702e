// Runs the `$ paratrap` commands of a Markdown page. A `ptm` block that starts with `// name.ptm` is a file.
// Usage, to bring the pages' output up to date: node scripts/pages.js PAGE...
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The page, with what its commands really print. */
export function withRealOutput(page) {
  const folder = mkdtempSync(join(tmpdir(), "paratrap-page-"));
  symlinkSync(resolve("models"), join(folder, "models"));
  const run = (line) => {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [resolve("dist/paratrap.cjs"), ...line.split(" ").slice(2)],
      { cwd: folder, encoding: "utf8" },
    );
    return `${line}\n${stdout}${stderr}`;
  };
  const result = page.replace(/^```(ptm|console)\n([^]*?)^```$/gm, (block, language, body) => {
    if (language === "console")
      return `\`\`\`console\n${body
        .match(/^\$ paratrap .*/gm)
        .map(run)
        .join("")}\`\`\``;
    writeFileSync(join(folder, /^\/\/ (\S+)/.exec(body)[1]), body);
    return block;
  });
  rmSync(folder, { recursive: true });
  return result;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const path of process.argv.slice(2)) writeFileSync(path, withRealOutput(readFileSync(path, "utf8")));
