// Each command is a short chain: call the library, print, save. What only some runs need is loaded late.
import { formatSize } from "../report/text.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { type SizeRange, usageError } from "../verify/options.js";
import { prepare } from "../verify/prove.js";
import type { SizeReport } from "../verify/results.js";
import type { Arguments } from "./options.js";
import { decideModel } from "./decideModel.js";
import type { Invocation } from "./invocation.js";

const notWritten = (file: string, why: string): Diagnostic => ({
  severity: "warning",
  file,
  message: `not written: ${why}`,
});

async function proveOrCheck(invocation: Invocation): Promise<void> {
  const { args, results } = invocation;
  const { loaded, diagnostics } = prepare(args.files, {
    ...invocation.options(),
    using: args.using,
    certificate: args.certificate !== undefined,
  });
  invocation.diagnose(diagnostics);
  let certificate: string | undefined;
  await invocation.interruptibly(async () => {
    if ((args.jobs ?? 1) > 1 && loaded.length > 1)
      return (await import("./jobs.js")).decideInParallel(loaded, invocation, args.jobs ?? 1);
    for (const model of loaded) {
      const run = await decideModel(model, args, invocation.options());
      invocation.diagnose(run.diagnostics);
      certificate = run.certificate;
    }
  });
  if (args.certificate !== undefined) {
    if (certificate !== undefined) invocation.save(args.certificate, certificate);
    else invocation.diagnose([notWritten(args.certificate, "there is no finished proof")]);
  }
  if (args.trace !== undefined) {
    const violation = results.find((result) => result.verdict === "violated");
    if (violation) invocation.save(args.trace, (await import("../report/itf.js")).toItf(violation));
    else invocation.diagnose([notWritten(args.trace, "there is no counterexample")]);
  }
  if (args.report !== undefined) {
    const models = new Map(loaded.map(({ source, model }) => [source.file, model]));
    const chapters = [...models].map(([file, model]) => ({
      file,
      model,
      results: results.filter((result) => result.file === file),
    }));
    invocation.save(
      args.report,
      await (await import("../report/html.js")).toHtml(chapters, invocation.diagnostics),
    );
  }
  await invocation.finish();
}

async function crosscheck(invocation: Invocation): Promise<void> {
  const { args, terminal } = invocation;
  const [file] = args.files;
  const sizes: SizeReport[] = [];
  const onSize = (size: SizeReport): void => {
    sizes.push(size);
    invocation.say(formatSize(size, terminal.paint));
  };
  const library = await import("../verify/crosscheck.js");
  const report = await invocation.interruptibly(() =>
    library.crosscheck(file, {
      ...invocation.options(),
      size: args.size as SizeRange,
      using: args.using,
      onSize,
    }),
  );
  invocation.diagnose(report?.diagnostics ?? []);
  const agree = report?.agree ?? sizes.every(({ checks }) => checks.every(({ ok }) => ok));
  const proviso = sizes.some(({ undecided }) => undecided.length > 0) ? " on the checks that ended" : "";
  if (sizes.length > 0)
    invocation.say(
      agree
        ? `The engines agree${proviso}.\n`
        : "The engines DISAGREE. Please report this, with the model.\n",
    );
  const { casesOfSize } = await import("../report/junit.js");
  await invocation.finish(
    { agree, sizes },
    sizes.flatMap((size) => casesOfSize(file, size)),
  );
}

async function certify(invocation: Invocation): Promise<void> {
  const [file, certificate] = invocation.args.files;
  const library = await import("../verify/certify.js");
  invocation.diagnose(
    (await invocation.interruptibly(() => library.certify(file, certificate, invocation.options())))
      ?.diagnostics ?? [],
  );
  await invocation.finish();
}

async function exportModel(invocation: Invocation): Promise<void> {
  const { files, to = "ptm", size, certificate } = invocation.args;
  const library = await import("../export/exportModel.js");
  const report =
    size && size.from !== size.to
      ? { diagnostics: [usageError("export takes one size, not a range")], text: undefined }
      : await invocation.interruptibly(() =>
          library.exportModel(files[0], { ...invocation.options(), to, size: size?.from, certificate }),
        );
  invocation.diagnose(report?.diagnostics ?? []);
  invocation.say(report?.text ?? "");
  await invocation.finish({ text: report?.text });
}

export const HANDLERS: Readonly<Record<Arguments["command"], (invocation: Invocation) => Promise<void>>> = {
  prove: proveOrCheck,
  check: proveOrCheck,
  crosscheck,
  certify,
  export: exportModel,
  fuzz: async (invocation) => (await import("./fuzzCommand.js")).fuzzCommand(invocation),
};
