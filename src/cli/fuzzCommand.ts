import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";

import { fileURLToPath } from "node:url";
import type { FuzzReport } from "../differential/fuzz.js";

import { printable } from "../report/diagnostics.js";
import type { TestCase } from "../report/junit.js";
import { counted } from "../report/text.js";
import { fileError } from "../verify/load.js";
import type { Invocation } from "./invocation.js";

function shippedModels(): string[] {
  const folder = fileURLToPath(new URL("../models/", import.meta.url));
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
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
  const { files, replay, out = "fuzz-failures" } = args;
  const paths = files.length > 0 || replay ? files : shippedModels();
  const sources = paths.flatMap((path) => invocation.read(path) ?? []);
  let latest: FuzzReport | undefined;
  if (sources.length === paths.length)
    await invocation.interruptibly((workers) =>
      workers.run({ args, sources }, (event) => {
        if (!event.campaign) return invocation.receive(event);
        latest = event.campaign;
        terminal.status(`${counted(latest.runs, "model")}: ${tally(latest.verdicts)}`);
      }),
    );
  const report = latest;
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
  if (report.runs === 0) invocation.say("No model was run.\n");
  else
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
