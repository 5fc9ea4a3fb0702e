// Writes the table of verdicts in models/README.md. With --check, fails if the table there is stale.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { prove } from "../dist/index.js";

const PAGE = "models/README.md";
const MARK = "<!-- The rest of this page is written by `npm run verdicts`. -->";

function verdictOf(result) {
  if (result.verdict === "proved") return `proved (${result.using.join(", ") || "no configuration is bad"})`;
  return result.verdict === "violated"
    ? `**violated** at size ${result.size} in ${result.trace.length - 1} steps`
    : `unknown (${result.reason})`;
}

const rows = [];
for (const name of readdirSync("models", { recursive: true })
  .filter((file) => file.endsWith(".ptm"))
  .sort()) {
  const text = readFileSync(`models/${name}`, "utf8");
  const about = text
    .match(/^(\/\/.*\n)*/)[0]
    .replaceAll("//", "")
    .replace(/\s+/g, " ")
    .trim();
  const { results } = await prove(`models/${name}`);
  const verdicts = results.map((result) => `\`${result.property}\`: ${verdictOf(result)}`).join("<br>");
  rows.push(`| [${name}](${name}) | ${/^topology (\w+)/m.exec(text)[1]} | ${about} | ${verdicts} |`);
}

const page = readFileSync(PAGE, "utf8");
const table = [
  "<!-- prettier-ignore -->",
  "| Model | Topology | What it shows | Verdicts |",
  "| --- | --- | --- | --- |",
  ...rows,
].join("\n");
const fresh = await format(`${page.slice(0, page.indexOf(MARK))}${MARK}\n\n${table}\n`, {
  ...(await resolveConfig(PAGE)),
  parser: "markdown",
});
if (!process.argv.includes("--check")) writeFileSync(PAGE, fresh);
else if (fresh !== page) {
  console.error(`${PAGE} is stale; run npm run verdicts`);
  process.exitCode = 1;
}
