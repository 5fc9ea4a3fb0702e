import type { Result, SizeReport } from "../explain/results.js";
import { escapeMarkup } from "../export/markup.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { formatDiagnostic } from "./diagnostics.js";
import { detailLines, headline, toneOf } from "./text.js";

export interface TestCase {
  readonly group: string;
  readonly name: string;
  readonly seconds?: number;
  readonly problem?: {
    readonly kind: "failure" | "error" | "skipped";
    readonly message: string;
    readonly detail?: string;
  };
}

/** An undecided property is an error and not a skip: CI must not show it green. */
export function caseOfResult(result: Result): TestCase {
  const tone = toneOf(result);
  return {
    group: result.file,
    name: "inductive" in result ? `${result.property} at size ${result.size}` : result.property,
    seconds: result.seconds,
    ...(tone !== "good" && {
      problem: {
        kind: tone === "bad" ? "failure" : "error",
        message: headline(result),
        detail: detailLines(result).join("\n"),
      },
    }),
  };
}

export function casesOfSize(group: string, { size, checks, skipped, undecided }: SizeReport): TestCase[] {
  return [
    ...checks.map(({ name, ok, failure }): TestCase => ({
      group,
      name: `size ${size}: ${name}`,
      ...(!ok && {
        problem: { kind: "failure", message: "the engines disagree", detail: JSON.stringify(failure) },
      }),
    })),
    ...undecided.map((name): TestCase => ({
      group,
      name: `size ${size}: ${name}`,
      problem: { kind: "error", message: "out of budget" },
    })),
    ...skipped.map((name): TestCase => ({
      group,
      name: `size ${size}: ${name}`,
      problem: { kind: "skipped", message: name },
    })),
  ];
}

export function toJunit(
  suite: string,
  results: readonly TestCase[],
  diagnostics: readonly Diagnostic[],
): string {
  const errors = diagnostics
    .filter(({ severity }) => severity === "error")
    .map((error): TestCase => ({
      group: error.file ?? "paratrap",
      name: "input",
      problem: { kind: "error", message: error.message, detail: formatDiagnostic(error) },
    }));
  const cases = [...results, ...errors];
  const count = (kind: string): number => cases.filter(({ problem }) => problem?.kind === kind).length;
  const totals = `name="${suite}" tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}"`;
  const element = ({ group, name, seconds = 0, problem }: TestCase): string => {
    const open = `    <testcase classname="${escapeMarkup(group)}" name="${escapeMarkup(name)}" time="${seconds}"`;
    if (!problem) return `${open}/>`;
    return `${open}>\n      <${problem.kind} message="${escapeMarkup(problem.message)}">${escapeMarkup(problem.detail ?? "")}</${problem.kind}>\n    </testcase>`;
  };
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${count("skipped")}">`,
  ];
  return [...head, ...cases.map(element), "  </testsuite>", "</testsuites>\n"].join("\n");
}
