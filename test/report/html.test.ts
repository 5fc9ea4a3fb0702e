import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { needs, paratrap, scratch } from "../support.js";

const file = scratch();
const HOSTILE = "</script><img src=x onerror=alert(1)>&amp;\\N'";
const hostileModel = file(
  "<b>&'.sys",
  `Component A <a> { a -> go -> b } Formula { go(i) } property "${HOSTILE}\n(check-sat)" { "0 in b" }`,
);

async function inBrowser(use) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-component-update"],
  });
  try {
    await use(await browser.newPage());
  } finally {
    await browser.close();
  }
}

async function open(page, ...models) {
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url().startsWith("file:") || problems.push(request.url()));
  paratrap("prove", ...models, "--report", file("page.html"));
  await page.goto(pathToFileURL(file("page.html")).href);
  return problems;
}

needs("chromium")("the page works offline, and the keyboard steps through a counterexample", () =>
  inBrowser(async (page) => {
    const problems = await open(
      page,
      "models/philosophers-left-first.ptm",
      "models/tree-token.ptm",
      "models/szymanski.ptm",
    );
    const shown = async (key) => {
      await page.locator(".run").press(key);
      return [
        await page.locator("output").textContent(),
        ...(await page.locator("td.current").allTextContents()),
      ].join(" ");
    };
    expect(await shown("ArrowRight")).toBe("Step 1 of 2: take_left(0) hungry waiting busy free");
    expect(await shown("End")).toBe("Step 2 of 2: take_left(1) hungry hungry busy busy");
    expect(await shown("Home")).toMatch(/^Step 0 of 2: start/);
    expect(await page.locator("svg.example").count()).toBeGreaterThan(3);
    expect(await page.locator("svg text", { hasText: "get_left" }).count()).toBe(1);
    expect(problems).toEqual([]);
  }),
);

needs("chromium")("names stay text in the page and in every XML format", () =>
  inBrowser(async (page) => {
    expect(await open(page, hostileModel)).toEqual([]);
    expect(await page.locator("img, script").count()).toBe(1);
    expect(await page.locator("a").last().textContent()).toContain(HOSTILE);
    paratrap("prove", hostileModel, "--junit", file("out.xml"));
    const documents = [
      readFileSync(file("out.xml"), "utf8"),
      ...["pnml", "svg"].map((to) => paratrap("export", hostileModel, "--to", to, "--size", "2").stdout),
    ];
    for (const xml of documents) {
      const read = await page.evaluate((text) => {
        const root = new (globalThis as any).DOMParser().parseFromString(text, "application/xml");
        return [
          root.querySelector("parsererror") !== null,
          root.querySelector("testcase")?.getAttribute("classname") ?? root.documentElement.textContent,
        ];
      }, xml);
      expect(read).toEqual([false, expect.stringContaining("<b>&'")]);
    }
  }),
);

test("names stay inside comments in MONA and SMT-LIB", () => {
  expect(paratrap("export", hostileModel, "--to", "mona").stdout.split("\n")[1]).toBe("ws1s;");
  expect(
    paratrap("export", hostileModel, "--to", "smtlib", "--size", "2").stdout.match(/^\(check-sat\)/gm),
  ).toHaveLength(2);
});

test("the net has a place for each member and state, and a transition for each choice of moves", () => {
  const { stdout } = paratrap("export", "models/mesi.ptm", "--to", "pnml", "--size", "2");
  // For each cache: 4 read misses, 1 read alone, 2 * 4 write misses, 1 write hit and 3 evictions.
  expect(["<place ", "<initialMarking>", "<transition "].map((tag) => stdout.split(tag).length - 1)).toEqual([
    8, 2, 34,
  ]);
  expect(paratrap("export", "models/semaphore.ptm", "--to", "dot").stdout).toMatch(
    /c0s0 -> c0s1 \[label="acquire"\]/,
  );
});
