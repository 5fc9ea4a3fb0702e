import { isMainThread, workerData } from "node:worker_threads";
import { usageError } from "../verify/options.js";
import { parseArguments } from "./arguments.js";
import { HANDLERS } from "./commands.js";
import { clashes } from "./files.js";
import { Invocation } from "./invocation.js";
import { type Arguments, UsageError } from "./options.js";
import { type SearchJob, serveSearch } from "./otherCore.js";
import { Terminal } from "./terminal.js";
import { serveJobs } from "./workers.js";

/** Filled in from package.json by the build. */
declare const PARATRAP_VERSION: string;

async function main(argv: readonly string[]): Promise<void> {
  const terminal = new Terminal();
  // Even a run whose arguments cannot be read owes its caller JSON.
  const bare: Arguments = {
    command: "prove",
    files: [],
    json: argv.some((word) => /^--json(=(?!false$)|$)/.test(word)),
  };
  let invocation = new Invocation(bare, terminal);
  try {
    const args = parseArguments(argv);
    if (args === "version") return terminal.out(`${PARATRAP_VERSION}\n`);
    if ("help" in args) return terminal.out(`${(await import("./help.js")).helpText(args.help)}\n`);
    const errors = clashes(
      args.files.map((file) => (file === "-" ? "/dev/stdin" : file)),
      [
        args.junit,
        args.report,
        args.trace,
        args.command === "playground" ? args.out : undefined,
        args.command === "prove" ? args.certificate : undefined,
      ],
    );
    if (errors.length === 0)
      return await HANDLERS[args.command]((invocation = new Invocation(args, terminal)));
    invocation.diagnose(errors);
  } catch (error) {
    const message = (error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, " ");
    invocation.diagnose([
      error instanceof UsageError
        ? usageError(`${message} (see paratrap --help)`)
        : { severity: "error", message: `internal fault: ${message}`, internal: true },
    ]);
  }
  await invocation.finish();
}

if (isMainThread) void main(process.argv.slice(2));
else if (workerData) serveSearch(workerData as SearchJob);
else serveJobs();
