import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { startMona } from "./mona.js";

import { fileURLToPath } from "node:url";
import { fuzz, type FuzzReport } from "../differential/fuzz.js";

import { printable } from "../report/diagnostics.js";
import type { TestCase } from "../report/junit.js";
import { counted } from "../report/text.js";
import { fileError } from "../verify/load.js";
import type { Invocation } from "./invocation.js";

function shippedModels(): string[] {
  const folder = fileURLToPath(new URL("../models/", import.meta.url));
  return readdirSync(folder)
    .filter((name) => name.endsWith(".ptm"))
    .sort()
    .map((name) => join(folder, name));
}

const quoted = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
const tally = (counts: Readonly<Record<string, number>>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(", ");

export async function fuzzCommand(invocation: Invocation): Promise<void> {
  const { args, terminal } = invocation;
  const { runs, seed, timeLimit, timeout, shard, topology, files, replay, out = "fuzz-failures" } = args;
  const { mona, stop } = startMona() ?? {};
  if (!mona)
    invocation.diagnose([
      { severity: "warning", message: "mona is not installed, so its opinion is skipped" },
    ]);
  let latest: FuzzReport | undefined;
  const onProgress = (sofar: FuzzReport): void =>
    terminal.status(`${counted((latest = sofar).runs, "model")}: ${tally(sofar.verdicts)}`);
  const models = files.length > 0 || replay ? files : shippedModels();
  const { signal } = invocation.options();
  const campaign = (): Promise<FuzzReport> =>
    fuzz({
      runs,
      seed,
      timeLimit,
      timeout,
      shard,
      topology,
      models,
      replay,
      mona,
      onProgress,
      signal,
    }).finally(stop);
  const report = (await invocation.interruptibly(campaign)) ?? latest;
  if (!report) return invocation.finish();
  invocation.diagnose(report.diagnostics);

  const failures = report.failures.map((failure) => {
    const file = replay ? files[failure.run] : join(out, `seed-${report.seed}-run-${failure.run}.ptm`);
    const command = `paratrap fuzz --replay ${quoted(file)}`;
    try {
      if (!replay) mkdirSync(out, { recursive: true });
      if (!replay) invocation.save(file, `// Reproduce with: ${printable(command)}\n${failure.model}`);
    } catch (error) {
      invocation.diagnose([fileError(out, error)]);
    }
    invocation.say(
      `${terminal.paint("bad", "FAILED")} ${failure.law}: ${printable(failure.message)}\n  ${printable(command)}\n`,
    );
    return { ...failure, file, command };
  });
  if (report.runs > 0)
    invocation.say(
      `${counted(report.runs, "model")}, seed ${report.seed}: ${report.agree ? "the engines agree" : "the engines DISAGREE"}.\n` +
        `Verdicts: ${tally(report.verdicts)}\nOf those proved, ${report.beyondTraps} are beyond traps.\nLaws: ${tally(report.laws)}\nConstructs: ${tally(report.constructs)}\n`,
    );
  const cases = [...new Set([...Object.keys(report.laws), ...failures.map(({ law }) => law)])].map(
    (law): TestCase => {
      const failure = failures.find((each) => each.law === law);
      return {
        group: "fuzz",
        name: law,
        ...(failure && {
          problem: {
            kind: "failure",
            message: failure.message,
            detail: `${failure.command}\n${failure.model}`,
          },
        }),
      };
    },
  );
  await invocation.finish({ ...report, diagnostics: invocation.diagnostics, failures }, cases);
}
