import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { withRealOutput } from "../scripts/pages.js";

const PAGES = [
  "README.md",
  "models/README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(path, "utf8");

// `node scripts/pages.js PAGE` brings a page up to date.
test.each(PAGES.filter((path) => read(path).includes("```console")))(
  "the commands in %s print what it says",
  (path) => {
    expect(read(path)).toBe(withRealOutput(read(path)));
  },
);

test("every link leads somewhere", () => {
  const targets = PAGES.flatMap((path) =>
    [...read(path).matchAll(/\]\((?!https:)([^)#]+)/g)].map((link) => join(dirname(path), link[1])),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
