// Each command here would run for minutes at least. That it ends is the test; how soon is for the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { COMMAND, LAMPS, paratrap, scratch } from "../support.js";

const file = scratch();
const FOREVER = ["--timeout", "100000", "--json"];
// The warning on `quick` says that it is done.
const modelWith = (name, rest) => file(name, `${LAMPS}property quick: never false ${rest}`);
const ONE_LARGE_STEP = modelWith(
  "large.ptm",
  "size >= 40 interaction idle(a, b, c, d, e, f, g) where g + 1 == g { Lamp[a].dim } property slow: never Lamp[1000000] is lit",
);

async function interrupted(signal, args, when = (child) => once(child.stderr, "data")) {
  const child = spawn(process.execPath, [COMMAND, ...args]);
  let stdout = "";
  child.stdout.on("data", (piece) => (stdout += piece));
  const closed = once(child, "close");
  await when(child);
  setTimeout(() => child.kill(signal), 300);
  return [(await closed)[0], JSON.parse(stdout)];
}

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s keeps the results so far in every output", async (signal, code) => {
  const [junit, page, proof] = ["out.xml", "page.html", "proof.json"].map((name) => file(signal + name));
  const outputs = ["--junit", junit, "--report", page, "--certificate", proof];
  expect(await interrupted(signal, ["prove", ONE_LARGE_STEP, ...FOREVER, ...outputs])).toMatchObject([
    code,
    { interrupted: true, results: [{ property: "quick", verdict: "proved" }] },
  ]);
  expect(readFileSync(junit, "utf8")).toMatch(/name="quick"[^]*interrupted/);
  expect(readFileSync(page, "utf8")).toMatch(/cut short[^]*slow<\/td><td class="open">not checked/);
  expect(paratrap("certify", ONE_LARGE_STEP, proof).status).toBe(0);
});

test.each([
  `check ${ONE_LARGE_STEP} --size 40`,
  `check ${ONE_LARGE_STEP} --size 40 --engine explicit`,
  `crosscheck ${ONE_LARGE_STEP} --size 40`,
  `export ${ONE_LARGE_STEP} --to pnml --size 40`,
  "export models/burns.ptm --to svg --size 5",
])("'%s' hears a signal, and its time limit", async (line) => {
  const started = () => new Promise<any>((resolve) => setTimeout(resolve, 1500));
  expect(await interrupted("SIGTERM", [...line.split(" "), ...FOREVER], started)).toMatchObject([
    143,
    { interrupted: true },
  ]);
  expect([2, 3]).toContain(paratrap(...line.split(" "), "--timeout", "0.3").status);
});
