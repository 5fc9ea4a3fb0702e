// Preloaded by the benchmark, in a run that is not timed.
process.on("exit", () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS}\n`));
