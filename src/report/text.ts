// Results as the lines that a person reads.
import { instanceText } from "../explain/describe.js";
import type { CheckResult, Reason, Result, SizeReport, Unknown, Violated } from "../explain/results.js";
import { formatOf } from "../model/readModel.js";
import type { Simulation } from "../verify/simulate.js";
import { printable } from "./diagnostics.js";
import { stateLines, stepLines } from "./runText.js";

export type Tone = "good" | "bad" | "open";
export type Paint = (tone: Tone, text: string) => string;
export const PLAIN: Paint = (_, text) => text;

export const toneOf = ({ verdict }: Result): Tone =>
  verdict === "proved" || verdict === "holds" ? "good" : verdict === "unknown" ? "open" : "bad";

export const counted = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? "" : "s"}`;
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function culpritText({ culprits }: Violated): string {
  return Object.entries(culprits)
    .map(([variable, positions]) => `${variable} = ${positions.join(", ")}`)
    .join("; ");
}

function violationLines(result: Violated): string[] {
  const { trace } = result;
  return [
    "Start:",
    ...indented(stateLines(trace[0].state, result)),
    ...(trace.length > 1
      ? [...stepLines(trace), "Last state:", ...indented(stateLines(trace[trace.length - 1].state, result))]
      : []),
    ...(culpritText(result) ? [`Broken at ${culpritText(result)}.`] : []),
  ];
}

export const KIND_NOUNS = {
  traps: "trap",
  siphons: "siphon",
  flows: "flow",
  windows: "window",
  regular: "regular",
  clauses: "clause",
} as const;
const SHOWN_EDGES = 60;

function reasonLines({ kind, text, pattern, example, automaton }: Reason): string[] {
  const nodes = example?.positions ? `, nodes ${example.positions.join(" ")}` : "";
  const lines = [
    `${KIND_NOUNS[kind]}${example && kind !== "windows" ? ` at ${instanceText(example)}${nodes}` : ""}: ${text}`,
  ];
  if (pattern !== undefined) lines.push(`  at every size: ${pattern}`);
  if (!automaton) return lines;
  const { edges, accepting } = automaton;
  const shown = edges
    .slice(0, SHOWN_EDGES)
    .map(({ from, to, letters }) => `${from.join(", ")} -> ${to} on ${letters.join(" | ")}`);
  const rest =
    edges.length > SHOWN_EDGES ? [`and ${edges.length - SHOWN_EDGES} more; --json lists them all`] : [];
  return [...lines, ...indented([`start 0, accepting ${accepting.join(", ")}`, ...shown, ...rest])];
}

function adviceFor({ file, reason, searched, detail }: Unknown & Pick<Result, "file">): string {
  const next = (searched?.to ?? 1) + 1;
  return {
    "too-weak": `allow every kind of invariant (no --using), declare a window on the members that make the configuration impossible, or run check --size ${next}..${next + 3}`,
    simulated: "run prove, or check at this size",
    timeout: "raise --timeout, or run check at single sizes",
    memory:
      "raise --memory, use fewer variables or smaller numbers in one formula, or run check at single sizes",
    unsupported: detail?.startsWith("the model is wide")
      ? "run check at single sizes"
      : formatOf(file) === "cub"
        ? "write the model in the .ptm language, with a finite range for each counter"
        : "state the property in the .ptm language; export --to ptm converts the rest of the file",
  }[reason];
}

function searchedText({ searched }: Unknown): string[] {
  if (searched?.sizes) return [`No violation at size ${searched.sizes.join(", ")}.`];
  return searched
    ? [`No violation at size ${searched.from}${searched.to > searched.from ? ` to ${searched.to}` : ""}.`]
    : [];
}

function unknownLines(result: Unknown & Pick<Result, "file">, explain: boolean): string[] {
  const { witness, size = 0, constants = {} } = result;
  const admitted = `The invariants admit this bad configuration (${instanceText({ size, constants })}). It may be unreachable:`;
  return [
    ...(witness ? [admitted, ...indented(stateLines(witness, result))] : []),
    ...searchedText(result),
    ...(result.depth === undefined ? [] : [`No violation within ${counted(result.depth, "step")}.`]),
    ...(explain ? [`Next: ${adviceFor(result)}.`] : []),
  ];
}

const REASONS = {
  "too-weak": "the invariants are too weak",
  timeout: "timeout",
  memory: "out of memory",
  unsupported: "unsupported",
  simulated: "no simulated run breaks it",
} as const;

/** The verdict and what goes with it, in one line. */
export function headline(result: Result): string {
  const atSize =
    "inductive" in result
      ? ` at ${instanceText({ size: result.size, constants: {}, values: result.values })}`
      : "";
  const assumed = "assuming" in result ? (result.assuming ?? []) : [];
  const assuming = assumed.length > 0 ? `, assuming ${assumed.join("; ")}` : "";
  switch (result.verdict) {
    case "proved":
      return `proved for all n >= ${result.leastSize}${result.using.length > 0 ? `, using ${result.using.join(", ")}` : ""}${assuming}`;
    case "holds":
      return `holds${atSize}${result.inductive === null ? "" : result.inductive ? ", and is inductive" : ", but is not inductive"}${assuming}`;
    case "violated":
      return `violated at ${instanceText(result)} in ${counted(result.trace.length - 1, "step")}${result.shortest ? "" : " (a shorter run may exist)"}`;
    case "unknown":
      return `unknown${atSize}: ${REASONS[result.reason]}${result.detail === undefined ? "" : ` (${result.detail})`}`;
    case "rejected":
      return `rejected: ${result.detail}`;
  }
}

function inductionLines({ inductionStep: step }: Pick<CheckResult, "inductionStep">): string[] {
  if (!step) return [];
  return [
    "From this configuration, which may be unreachable, one step breaks it:",
    ...indented(stateLines(step.trace[0].state, step)),
    ...stepLines(step.trace),
  ];
}

const WITHOUT_LEMMAS = {
  induction: "The property is its own inductive invariant.",
  enumeration: "No reachable configuration is bad.",
  "state-equation": "No bad configuration solves the state equation.",
  traps: "No configuration is bad.",
  reachability: "z3 confirmed an invariant that is too large to explain.",
} as const;

export function detailLines(result: Result, explain = false): string[] {
  const induction = "inductive" in result ? inductionLines(result) : [];
  if (result.verdict === "violated") return [...violationLines(result), ...induction];
  if (result.verdict === "unknown") return [...unknownLines(result, explain), ...induction];
  if (result.verdict === "holds" && explain) {
    const reasons = [
      ...(result.lemmas ?? []).map((lemma) => `lemma: ${lemma}`),
      ...(result.explanation ?? []).flatMap(reasonLines),
    ];
    return [...(reasons.length > 0 ? reasons : [WITHOUT_LEMMAS[result.by]]), ...induction];
  }
  if (result.verdict !== "proved" || !explain) return induction;
  return result.using.length === 0
    ? ["No configuration is bad, so no invariant is needed."]
    : (result.explanation ?? []).flatMap(reasonLines);
}

const asText = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");

export function formatResult(result: Result, paint: Paint, explain = false): string {
  const first = `  ${printable(result.property)}: ${printable(headline(result)).replace(/^\w+/, (verdict) => paint(toneOf(result), verdict))}`;
  return asText([first, ...indented(indented(detailLines(result, explain)))]);
}

export function formatSimulation(
  { seed, runs, steps, deadlocks, fired, run }: Simulation,
  showsRun: boolean,
): string {
  const counts = Object.entries(fired);
  const [width, never] = [
    String(Math.max(0, ...Object.values(fired))).length,
    counts.filter(([, count]) => count === 0),
  ];
  const shown = [
    `The first run, at ${instanceText(run)}, begins:`,
    ...indented([...stateLines(run.trace[0].state, run), ...stepLines(run.trace)]),
  ];
  return asText(
    indented([
      ...(showsRun ? shown : []),
      `${counted(runs, "run")} with seed ${seed}, ${counted(steps, "step")} in all${deadlocks > 0 ? `; ${deadlocks} ended in a deadlock` : ""}:`,
      ...indented(
        counts
          .filter(([, count]) => count > 0)
          .map(([name, count]) => `${String(count).padStart(width)}  ${printable(name)}`),
      ),
      ...(never.length > 0 ? [`Never fired: ${printable(never.map(([name]) => name).join(", "))}.`] : []),
    ]),
  );
}

export function formatSize(
  { size, values, reachable, trapInvariant, construction, admitted, checks, skipped, undecided }: SizeReport,
  paint: Paint,
): string {
  const amount = (count: number | null): string => (count === null ? "uncounted" : String(count));
  const lines = checks.flatMap(({ name, ok, failure }) => [
    `${ok ? `${paint("good", "ok")}    ` : paint("bad", "FAILED")}  ${printable(name)}`,
    ...indented(
      failure
        ? [
            ...stateLines(failure.configuration, failure),
            ...(failure.set ? [`the set: ${failure.set.join(", ")}`] : []),
          ]
        : [],
    ),
  ]);
  const counts = `${instanceText({ size, constants: {}, values })}: ${amount(reachable)} reachable, ${amount(trapInvariant)} in the trap invariant${construction === "fixed-size" ? " (built for this size alone)" : ""}, ${amount(admitted)} admitted by the invariants found`;
  return asText(
    indented([
      counts,
      ...indented([
        ...lines,
        ...skipped.map((name) => `${paint("open", "skipped")} ${name}`),
        ...undecided.map((name) => `${paint("open", "unknown")} ${printable(name)}: out of budget`),
      ]),
    ]),
  );
}
