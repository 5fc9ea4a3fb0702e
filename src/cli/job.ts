// The work of a command on one model, as a stream of events. It runs on either thread.
import type { Proof } from "../certificate/format.js";
import type { FuzzReport } from "../differential/fuzz.js";
import type { Result, SizeReport } from "../explain/results.js";
import type { Source } from "../model/readModel.js";
import type { Supervision } from "../runtime/driver.js";
import type { Progress } from "../runtime/options.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { load, type Loaded } from "../verify/load.js";
import type { SizeRange } from "../verify/options.js";
import { proveModel } from "../verify/prove.js";
import type { Simulation } from "../verify/simulate.js";
import type { Arguments } from "./options.js";
import { otherCoreFor } from "./otherCore.js";

export interface Job {
  readonly args: Arguments;
  /** The model, and then the certificate if the command reads one. For `fuzz`, all models. */
  readonly sources: readonly Source[];
  readonly secondsSpent?: number;
}

export interface JobEvent {
  readonly progress?: Progress;
  readonly result?: Result;
  readonly diagnostics?: readonly Diagnostic[];
  readonly proof?: Proof;
  readonly size?: SizeReport;
  readonly campaign?: FuzzReport;
  /** The command's own fields of the JSON document. */
  readonly fields?: {
    readonly agree?: boolean;
    readonly text?: string;
    readonly simulation?: Simulation;
    readonly omitted?: readonly string[];
  };
}

export type Send = (event: JobEvent) => void;

export async function runJob(
  { args, sources, secondsSpent }: Job,
  send: Send,
  here: Supervision & { signal?: AbortSignal; loaded?: Loaded } = {},
): Promise<void> {
  const { properties, timeout, memory, using } = args;
  const [source, certificate] = sources;
  const size = args.size as SizeRange;
  const onProgress = (progress: Progress): void => send({ progress });
  const onResult = (result: Result): void => send({ result });
  const options = { properties, timeout, memory, secondsSpent, onProgress, onResult, ...here };
  const model = (): Loaded => here.loaded ?? load(source, properties).loaded[0];
  switch (args.command) {
    case "prove":
      await proveModel(model(), {
        ...options,
        otherCore: otherCoreFor(source, args),
        using,
        certificate: args.certificate !== undefined,
        explain: args.explain === true || args.report !== undefined,
        onProof: args.certificate === undefined ? undefined : (proof): void => send({ proof }),
        onDiagnostic: (diagnostic) => send({ diagnostics: [diagnostic] }),
      });
      return;
    case "check": {
      const { checkModel } = await import("../verify/check.js");
      return send({ diagnostics: (await checkModel(model(), { ...args, ...options, size })).diagnostics });
    }
    case "crosscheck": {
      const { crosscheck } = await import("../verify/crosscheck.js");
      const onSize = (report: SizeReport): void => send({ size: report });
      const { diagnostics, agree } = await crosscheck(source, { ...args, ...options, size, onSize });
      return send({ diagnostics, fields: { agree } });
    }
    case "simulate": {
      const { simulate } = await import("../verify/simulate.js");
      const { diagnostics, simulation } = await simulate(source, { ...args, ...options, size: size.from });
      return send({ diagnostics, fields: { simulation } });
    }
    case "certify": {
      const { certify } = await import("../verify/certify.js");
      const { diagnostics, omitted } = await certify(source, certificate, { ...options, all: args.all });
      return send({ diagnostics, fields: { omitted } });
    }
    case "export": {
      const { exportModel } = await import("../export/exportModel.js");
      const { diagnostics, text, omitted } = await exportModel(source, {
        ...args,
        ...options,
        to: args.to ?? "ptm",
        size: args.size?.from,
        certificate,
      });
      return send({ diagnostics, fields: { text, omitted } });
    }
    case "fuzz": {
      const [{ fuzz }, { SOLVERS }, { DEFAULT_TRIAL_TIMEOUT }, { startSolvers }] = await Promise.all([
        import("../differential/fuzz.js"),
        import("../differential/secondOpinions.js"),
        import("../differential/trial.js"),
        import("./solvers.js"),
      ]);
      const { solvers, stop } = startSolvers(2 * (timeout ?? DEFAULT_TRIAL_TIMEOUT));
      const diagnostics = SOLVERS.filter((name) => !solvers[name]).map((name): Diagnostic => ({
        severity: "warning",
        message: `${name} is not installed, so its opinion is skipped`,
      }));
      send({ diagnostics });
      const report = (campaign: FuzzReport): void => send({ campaign });
      const isShipped = args.files.length === 0;
      return report(
        await fuzz({ ...args, models: sources, isShipped, solvers, onProgress: report }).finally(stop),
      );
    }
  }
}
