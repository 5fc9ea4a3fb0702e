// Whole processes, as medians, beside a bare `node -e 0` in the same run.
// Usage: npm run bench -- [--runs N] [--cap SECONDS] [--suite models|z3|engines|simulate|growth|cores|limits]... [FILE | FOLDER]...
// Files and folders are timed beside MONA. Without any, every suite runs.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import {
  farReach,
  farReachOfVariables,
  largeCount,
  longToken,
  longCub,
  manyFlags,
  manyInteractions,
  manyProperties,
  manyTypes,
  manyVariables,
  rareFault,
  wideRange,
} from "./families.js";
import { hasMona, runMona } from "./mona.js";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const COMMAND = inProject("dist/paratrap.cjs");
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    cap: { type: "string", default: "60" },
    suite: { type: "string", multiple: true },
  },
});
// With this set, every start of Node reads a file of certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

const node = (args) => spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 });

/** The median seconds of each command. They take turns, so that a slow spell of the machine falls on all. */
function medians(runs, ...commands) {
  const rounds = Array.from({ length: runs }, () =>
    commands.map((args) => {
      const start = performance.now();
      node(args);
      return (performance.now() - start) / 1000;
    }),
  );
  return commands.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[runs >> 1]);
}

const BARE = ["-e", "0"];

function measure(args, runs = Number(options.runs)) {
  const start = performance.now();
  const { stdout, stderr } = node([
    "--require",
    inProject("scripts/peakMemory.cjs"),
    COMMAND,
    ...args,
    "--json",
  ]);
  const once = (performance.now() - start) / 1000;
  const { results } = JSON.parse(stdout);
  const verdicts = results.map((result) => result.reason ?? result.verdict).join(", ");
  const [seconds, ownBare] = runs === 0 ? [once, bare] : medians(runs, [COMMAND, ...args], BARE);
  return {
    seconds,
    bare: ownBare,
    megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024,
    results,
    verdicts,
  };
}

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
function table(title, ...heads) {
  console.log(`\n## ${title}\n`);
  row(...heads);
  row(...heads.map(() => "---"));
}
const cellsOf = ({ seconds, megabytes, bare }, unit = bare) => [
  seconds.toFixed(3),
  (seconds / unit).toFixed(1),
  megabytes.toFixed(0),
];
const modelsIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path, { recursive: true })
        .filter((name) => /\.(ptm|sys|cub)$/i.test(name))
        .map((name) => join(path, name))
    : [path];

const [bare] = medians(21, BARE);
const scratch = mkdtempSync(join(tmpdir(), "paratrap-bench-"));
function generated(text, name = "model.ptm") {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

function besideMona(files) {
  table(
    `Beside MONA, capped at ${options.cap} s for each property`,
    "Model",
    "Seconds",
    "Bare starts",
    "MB",
    "Traps only, seconds",
    "MB",
    "MONA, seconds",
    "MONA's answers",
  );
  let monaTotal = 0;
  for (const file of files) {
    const [ours, traps] = [measure(["prove", file]), measure(["prove", file, "--using", "traps"])];
    const answers = (hasMona ? traps.results : [])
      .filter(({ reason }) => reason !== "unsupported")
      .map(({ property, verdict }) => {
        const run = runMona(
          node([COMMAND, "export", file, "--to", "mona", "--property", property]).stdout,
          Number(options.cap),
        );
        if (run.answer !== (verdict === "proved" ? "satisfiable" : "unsatisfiable")) return run;
        process.exitCode = 1;
        return { ...run, answer: "DISAGREES" };
      });
    const mona = answers.reduce((sum, { seconds }) => sum + seconds, 0);
    monaTotal += mona;
    row(
      basename(file),
      ...cellsOf(ours),
      traps.seconds.toFixed(3),
      traps.megabytes.toFixed(0),
      mona.toFixed(2),
      answers.map(({ answer }) => answer).join(", "),
    );
  }
  const all = measure(["prove", ...files]);
  row(
    "All in one call",
    ...cellsOf(all),
    "",
    "",
    monaTotal.toFixed(2),
    hasMona ? `${(monaTotal / all.seconds).toFixed(1)} times ours` : "mona is not installed",
  );
}

const SUITES = {
  models() {
    table("prove, default options", "Model", "Seconds", "Bare starts", "MB", "Verdicts");
    for (const file of modelsIn(inProject("models"))) {
      const run = measure(["prove", file]);
      row(basename(file), ...cellsOf(run), run.verdicts);
    }
  },
  z3() {
    const trivial = measure([
      "check",
      generated("topology ring property trivial: always true"),
      "--size",
      "2",
    ]).seconds;
    table(
      `check, beside a trivial one (${trivial.toFixed(2)} s)`,
      "Model",
      "Size",
      "Seconds",
      "Trivial checks",
      "MB",
      "Verdicts",
    );
    const cases = [
      ["philosophers-remembering.ptm", 10, "deadlock_free"],
      ["philosophers-remembering.ptm", 40, "deadlock_free"],
      ["philosophers-remembering.ptm", 100, "deadlock_free"],
      ["burns.ptm", 20, "mutex"],
      ["philosophers-left-first.ptm", 30, "deadlock_free"],
      ["german.ptm", 3],
      ["german.ptm", 10],
      ["szymanski.ptm", 5],
      ["szymanski.ptm", 12],
      ["caches/german-data.ptm", 6],
      ["locks/mcs-lock.ptm", 6],
      ["locks/dijkstra-mutex.ptm", 12],
    ];
    for (const [name, size, property] of cases) {
      const run = measure(
        [
          "check",
          inProject(`models/${name}`),
          "--size",
          `${size}`,
          ...(property ? ["--property", property] : []),
        ],
        Math.min(3, Number(options.runs)),
      );
      row(name, size, ...cellsOf(run, trivial), run.verdicts);
    }
    const manyJobs = `import { check } from ${JSON.stringify(pathToFileURL(inProject("dist/index.js")))};
      for (let job = 1; job <= 2000; job++) {
        await check(${JSON.stringify(inProject("models/semaphore.ptm"))}, { size: 3, properties: ["mutex"] });
        if (job % 500 === 0) console.log(job + " checks: " + Math.round(process.memoryUsage().rss / 2 ** 20) + " MB");
      }`;
    console.log(
      `\nIn one process, after ${node([generated(manyJobs, "jobs.mjs")])
        .stdout.trim()
        .replaceAll("\n", ", ")}.`,
    );
  },
  engines() {
    table(
      `z3 beside enumeration (single runs, ${options.cap} s for each property)`,
      "Model",
      "Size",
      "z3, seconds",
      "Explicit, seconds",
    );
    for (const [name, sizes] of [
      ["german.ptm", [2, 3, 4]],
      ["szymanski.ptm", [3, 5, 6, 7]],
    ])
      for (const size of sizes) {
        const runs = ["z3", "explicit"].map((engine) =>
          measure(
            [
              "check",
              inProject(`models/${name}`),
              "--size",
              `${size}`,
              "--engine",
              engine,
              "--timeout",
              options.cap,
            ],
            0,
          ),
        );
        row(
          name,
          size,
          ...runs.map(({ seconds, verdicts }) =>
            /timeout|memory/.test(verdicts) ? verdicts : seconds.toFixed(2),
          ),
        );
      }
  },
  simulate() {
    table("simulate german-data.ptm, start-up included", "Size", "Steps a second");
    for (const [size, runs] of [
      [5, 500],
      [10, 300],
      [100, 40],
    ]) {
      const { seconds } = measure(
        ["simulate", inProject("models/caches/german-data.ptm"), "--size", `${size}`, "--runs", `${runs}`],
        0,
      );
      row(size, Math.round((1000 * runs) / seconds));
    }
  },
  growth() {
    table("Growth", "Family", "Parameter", "Seconds", "Bare starts", "MB", "Verdicts");
    for (const [family, usual] of [
      [longToken, 20],
      [manyTypes, 4],
      [manyFlags, 3],
      [wideRange, 5],
      [manyInteractions, 30],
      [manyProperties, 10],
      [manyVariables, 10],
      [longCub, 20],
    ])
      for (const parameter of [usual, 10 * usual]) {
        const run = measure([
          "prove",
          generated(family(parameter), family === longCub ? "model.cub" : "model.ptm"),
        ]);
        row(family.name, parameter, ...cellsOf(run), run.verdicts);
      }
    for (const count of [10, 100]) {
      const files = Array.from({ length: count }, (_, index) =>
        generated(manyVariables(2), `model${index}.ptm`),
      );
      row("files in one call", count, ...cellsOf(measure(["prove", ...files])), "");
    }
  },
  cores() {
    table("A hard property (single runs)", "Second core", "Seconds", "Bare starts", "MB", "Verdicts");
    const file = generated(rareFault(10));
    // With that many jobs allowed, no core counts as free.
    const runs = ["1", "64"].map((jobs) =>
      measure(["prove", file, "--jobs", jobs, "--timeout", options.cap], 0),
    );
    for (const [index, run] of runs.entries())
      row(["free", "not free"][index], ...cellsOf(run), run.verdicts);
    const [a, b] = runs.map(({ results }) => JSON.stringify({ ...results[0], seconds: 0 }));
    console.log(`\nThe results are ${a === b ? "the same" : "DIFFERENT"}.`);
  },
  limits() {
    table("Where it stops (single runs)", "Family", "Parameter", "Seconds", "Bare starts", "MB", "Verdicts");
    for (const [family, parameters] of [
      [farReach, [2, 4, 8, 12, 16, 24, 32, 48]],
      [farReachOfVariables, [2, 4, 6, 8, 10, 12, 16]],
      [largeCount, [10, 100, 300, 1000, 3000, 10000]],
    ])
      for (const parameter of parameters) {
        const run = measure(["prove", generated(family(parameter)), "--timeout", options.cap], 0);
        row(family.name, parameter, ...cellsOf(run), run.verdicts);
        if (run.verdicts !== "proved") break;
      }
  },
};

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}. A bare start takes ${(1000 * bare).toFixed(0)} ms.`,
);
// npm runs a script in the project's folder, and notes where it was called.
if (positionals.length > 0)
  besideMona(positionals.flatMap((path) => modelsIn(resolve(process.env.INIT_CWD ?? ".", path))));
for (const suite of options.suite ?? (positionals.length > 0 ? [] : Object.keys(SUITES))) SUITES[suite]();
rmSync(scratch, { recursive: true });
