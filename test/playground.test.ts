import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { spawnSync } from "node:child_process";
import { LAMPS, needs, paratrap, scratch } from "./support.js";

const file = scratch();
const SAFE = `${LAMPS}property one: always count(i: Lamp[i] is lit) <= 1\n`;

needs("chromium")(
  "a model is typed, proved, broken, stepped through, run by hand, kept, shared and stopped",
  async () => {
    expect(paratrap("playground", "--out", file("page.html")).status).toBe(0);
    expect(statSync(file("page.html")).size).toBeLessThan(2_000_000);
    const executablePath = spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout.trim();
    const browser = await chromium.launch({
      executablePath,
      args: ["--disable-background-networking", "--disable-component-update"],
    });
    try {
      const page = await browser.newPage({ viewport: { width: 380, height: 740 } });
      const trouble: string[] = [];
      page
        .on("pageerror", ({ message }) => trouble.push(message))
        .on("request", (request) => /^(file|blob|data):/.test(request.url()) || trouble.push(request.url()));
      const shows = (text) => page.locator("#answers").getByText(text).first().waitFor();
      const type = async (text) => {
        await page.focus(".cm-content");
        await page.keyboard.press("Control+a");
        await page.keyboard.insertText(text);
      };
      await page.goto(pathToFileURL(file("page.html")).href);
      await type(SAFE);
      await shows(/always holds|only ever shows|automaton/);
      await type(`${SAFE}<img src=x onerror="throw Error('ran')">`);
      await shows(/error: /);

      await type(SAFE.replace("<= 1", "<= 0"));
      await shows("violated at size 2 in 1 step");
      await page.getByRole("button", { name: "Next" }).press("Enter");
      await shows(/Step 1 of 1: light/);
      await page.getByText("Run it by hand").press("Enter");
      await page.getByRole("button", { name: "light(2)" }).press("Enter");
      await shows("This breaks one.");
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(380);

      await page.reload();
      await shows("violated at size 2");
      await page.click("#share");
      const other = await browser.newPage();
      await other.goto(page.url());
      await other.getByText("violated at size 2").waitFor();

      await type(
        SAFE.replace("<= 1", "<= 9000 or Lamp[900000] is lit or count(i: Lamp[i] is dark) % 997 == 1"),
      );
      await shows("checking…");
      await page.click("#stop");
      await shows("stopped");
      expect(trouble).toEqual([]);
    } finally {
      await browser.close();
    }
  },
);
