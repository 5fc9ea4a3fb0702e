// Each command is a short chain: read, run the job, print, save. What only some runs need is loaded late.
import { readFileSync } from "node:fs";
import type { Proof } from "../certificate/format.js";
import { writeCertificate } from "../certificate/write.js";
import type { SizeReport } from "../explain/results.js";
import { printable } from "../report/diagnostics.js";
import type { TestCase } from "../report/junit.js";
import { formatSimulation, formatSize } from "../report/text.js";
import { optimizeLater } from "../runtime/host.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { isOutOfBudget } from "../verify/exitCode.js";
import { load, type Loaded } from "../verify/load.js";
import { usageError } from "../verify/options.js";
import { prepare } from "../verify/prove.js";
import type { Invocation } from "./invocation.js";
import type { Send } from "./job.js";
import { type Arguments, UsageError } from "./options.js";

const notWritten = (file: string, why: string): Diagnostic => ({
  severity: "warning",
  file,
  message: `not written: ${why}`,
});

async function proveOrCheck(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const { loaded, diagnostics } = prepare(
    args.files,
    { ...args, certificate: args.certificate !== undefined },
    invocation.sourceOf,
  );
  invocation.diagnose(diagnostics);
  const proofs: Proof[] = [];
  const receive: Send = (event) => (event.proof ? void proofs.push(event.proof) : invocation.receive(event));
  await invocation.interruptibly(async (workers) => {
    const jobs = loaded.map(({ source }) => ({ args, sources: [source] }));
    const count = Math.min(args.jobs ?? 1, jobs.length);
    if (args.command === "check" || count > 1) return workers.runAll(jobs, count, receive);
    optimizeLater();
    // Node would first free the whole heap, piece by piece.
    process.once("beforeExit", () => process.exit());
    for (const [index, job] of jobs.entries()) await workers.runHereFirst(job, loaded[index], receive);
  });
  if (args.certificate !== undefined) {
    if (proofs.length > 0) invocation.save(args.certificate, writeCertificate(loaded[0].model, proofs));
    else invocation.diagnose([notWritten(args.certificate, "there is no finished proof")]);
  }
  await saveRuns(invocation, loaded);
}

async function saveRuns(invocation: Invocation, loaded: readonly Loaded[]): Promise<void> {
  const { args, results, fields } = invocation;
  if (args.trace !== undefined) {
    const violation = results.find((result) => result.verdict === "violated");
    const run = violation ?? (fields?.simulation && { ...fields.simulation.run, file: args.files[0] });
    if (run) invocation.save(args.trace, (await import("../report/itf.js")).toItf(run));
    else invocation.diagnose([notWritten(args.trace, "there is no counterexample")]);
  }
  if (args.report !== undefined)
    await (await import("./saveReport.js")).saveReport(invocation, args.report, loaded);
  await invocation.finish();
}

async function simulate(invocation: Invocation): Promise<void> {
  const { args, results } = invocation;
  if (args.size?.from !== args.size?.to) throw new UsageError("simulate takes one size, not a range");
  const source = invocation.read(args.files[0]);
  if (source)
    await invocation.interruptibly((workers) => workers.run({ args, sources: [source] }, invocation.receive));
  const simulation = invocation.fields?.simulation;
  if (simulation)
    invocation.say(formatSimulation(simulation, !results.some(({ verdict }) => verdict === "violated")));
  await saveRuns(
    invocation,
    source && args.report !== undefined ? load(source, args.properties, false).loaded : [],
  );
}

async function playground(invocation: Invocation): Promise<void> {
  const out = invocation.args.out as string;
  invocation.save(out, readFileSync(new URL("playground.html", import.meta.url), "utf8"));
  if (!hasErrors(invocation.diagnostics)) invocation.say(`Open ${printable(out)} in a browser.\n`);
  await invocation.finish();
}

/** Runs the command's one job, if its model and its certificate can be read. */
async function runOnModel(
  invocation: Invocation,
  certificate?: string,
  receive = invocation.receive,
): Promise<void> {
  const { args } = invocation;
  const sources = [
    invocation.read(args.files[0]),
    ...(certificate === undefined ? [] : [invocation.read(certificate, LIMITS.certificateBytes)]),
  ];
  if (sources.every((source) => source !== undefined))
    await invocation.interruptibly((workers) => workers.run({ args, sources }, receive));
}

async function crosscheck(invocation: Invocation): Promise<void> {
  const { args, terminal, results } = invocation;
  const sizes: SizeReport[] = [];
  await runOnModel(invocation, undefined, (event) => {
    if (!event.size) return invocation.receive(event);
    sizes.push(event.size);
    invocation.say(formatSize(event.size, terminal.paint));
  });
  const agree = invocation.fields?.agree ?? sizes.every(({ checks }) => checks.every(({ ok }) => ok));
  const undecided = results.filter(isOutOfBudget);
  const isPartial =
    invocation.signal.aborted ||
    undecided.length > 0 ||
    sizes.some((size) => size.undecided.length + size.skipped.length > 0);
  if (sizes.length > 0)
    invocation.say(
      agree
        ? `The engines agree${isPartial ? " on the checks that ended" : ""}.\n`
        : "The engines DISAGREE. Please report this, with the model.\n",
    );
  const { caseOfResult, casesOfSize } = await import("../report/junit.js");
  await invocation.finish({ agree, sizes }, [
    ...undecided.map(caseOfResult),
    ...sizes.flatMap((size) => casesOfSize(args.files[0], size)),
  ]);
}

async function certify(invocation: Invocation): Promise<void> {
  const [group, certificate] = invocation.args.files;
  await runOnModel(invocation, certificate);
  const problem = { kind: "skipped", message: "the certificate has no proof of it" } as const;
  await invocation.finish(
    {},
    invocation.fields?.omitted?.map((name): TestCase => ({ group, name, problem })),
  );
}

async function exportModel(invocation: Invocation): Promise<void> {
  const { size, certificate } = invocation.args;
  if (size && size.from !== size.to) invocation.diagnose([usageError("export takes one size, not a range")]);
  else await runOnModel(invocation, certificate);
  invocation.say(invocation.fields?.text ?? "");
  await invocation.finish();
}

export const HANDLERS: Readonly<Record<Arguments["command"], (invocation: Invocation) => Promise<void>>> = {
  prove: proveOrCheck,
  check: proveOrCheck,
  crosscheck,
  certify,
  export: exportModel,
  simulate,
  playground,
  lsp: async ({ args }) => (await import("./languageServer.js")).serveEditor(args.timeout),
  fuzz: async (invocation) => (await import("./fuzzCommand.js")).fuzzCommand(invocation),
};
