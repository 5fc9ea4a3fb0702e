import { withGraphviz } from "../export/graphviz.js";
import { type Draw, toHtml } from "../report/html.js";
import { giveUp } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Loaded } from "../verify/load.js";
import type { Invocation } from "./invocation.js";

/** For all pictures together, whatever `--timeout` says. */
const DRAWING_SECONDS = { least: 1.5, most: 10 };

/** Writes the HTML page. Pictures that take too long, or that come after a signal, are given as text. */
export async function saveReport(
  invocation: Invocation,
  path: string,
  models: readonly Loaded[],
): Promise<void> {
  const { args, results, signal } = invocation;
  const chapters = [...new Map(models.map((each) => [each.source.file, each]))].map(
    ([file, { model, properties }]) => {
      const own = results.filter((result) => result.file === file);
      const isFinished = (name: string): boolean =>
        own.some(
          (result) => result.property === name && (!("inductive" in result) || result.size === args.size?.to),
        );
      const unfinished = signal.aborted
        ? properties.map(({ name }) => name).filter((name) => !isFinished(name))
        : [];
      return { file, model, results: own, unfinished };
    },
  );
  const timeout = Math.max(DRAWING_SECONDS.least, Math.min(args.timeout ?? Infinity, DRAWING_SECONDS.most));
  let html = "";
  await invocation.interruptibly(() =>
    withGraphviz(new Driver(path, { timeout, signal }), async (graphviz) => {
      let hasFailed = false;
      const draw: Draw = async (dot) => {
        try {
          return hasFailed || signal.aborted ? undefined : await graphviz(dot);
        } catch (error) {
          hasFailed = true;
          const why = signal.aborted ? "interrupted" : (giveUp(error).detail ?? "they take too long");
          invocation.diagnose([
            { severity: "warning", file: path, message: `pictures are left out: ${why}` },
          ]);
          return undefined;
        }
      };
      html = await toHtml(chapters, invocation.diagnostics, draw);
    }),
  );
  invocation.save(path, html);
}
