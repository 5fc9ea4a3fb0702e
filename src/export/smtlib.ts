// The query that decides a property at one size, so that another solver can repeat it.
import { SizeProblem } from "../bounded/decide.js";
import { withZ3 } from "../bounded/z3.js";
import { instanceText, valuesIn } from "../explain/describe.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import { giveUp, OutOfBudget } from "../runtime/budget.js";
import type { Driver } from "../runtime/driver.js";
import { type Bit, type Circuit, gateOf } from "../sat/circuit.js";
import { Hints } from "../verify/hints.js";
import { type LeaveOut, Refusal } from "./refusal.js";

/** cvc5 reads nothing else, even in a quoted symbol. */
export const ascii = (text: string): string => text.replace(/[^ -~]/g, "_");

function assertion(circuit: Circuit, root: Bit): string[] {
  const names = new Map([[0, "false"]]);
  const lines: string[] = [];
  const signed = (bit: Bit): string =>
    bit & 1 ? `(not ${names.get(gateOf(bit))})` : `${names.get(gateOf(bit))}`;
  circuit.bottomUp(
    root,
    (gate) => names.has(gate),
    (gate) => {
      const inputs = circuit.gates[gate];
      const name =
        typeof inputs === "string" ? `|${ascii(inputs).replace(/[|\\]/g, "_")} #${gate}|` : `g${gate}`;
      names.set(gate, name);
      lines.push(`(declare-const ${name} Bool)`);
      if (typeof inputs !== "string")
        lines.push(`(assert (= ${name} (and ${inputs.map(signed).join(" ")})))`);
    },
  );
  return [...lines, `(assert ${signed(root)})`];
}

function queryFor(
  model: Model,
  property: Property,
  size: number,
  driver: Driver,
  hints: Hints,
  values?: number,
): Promise<string[]> {
  driver.begin(`size ${size}`, property.name);
  return withZ3(driver, async (job) => {
    const problem = new SizeProblem(job, model, badFormula(property), size, {}, values);
    const decision = await problem.decide({ needsLemmas: true, propose: hints.proposer(property, size) });
    if (decision.verdict === "no-instance") throw new Refusal(`the model has no instance of size ${size}`);
    if (decision.verdict === "unknown") throw new OutOfBudget(decision.reason);
    const [question, query] =
      decision.verdict === "holds"
        ? [
            "does the invariant fail to prove it? unsat: it holds for runs of every length",
            job.circuit.some(problem.obligations(decision.invariant)),
          ]
        : [
            `is there a violation within ${decision.trace.steps.length} rounds of firings? sat: it is violated`,
            problem.bmc.query(decision.trace.steps.length),
          ];
    // With `reset` in the place of `push` and `pop`, no solver needs an option.
    return [
      `; ${ascii(property.name)} at ${instanceText({ size, constants: {}, ...valuesIn(model, values) })}: ${question}`,
      "(set-logic QF_UF)",
      ...assertion(job.circuit, query),
      "(check-sat)",
      "(reset)",
    ];
  });
}

export async function toSmtlib(
  model: Model,
  properties: readonly Property[],
  size: number,
  driver: Driver,
  omit: LeaveOut,
  values?: number,
): Promise<string> {
  const hints = new Hints(model, driver, values);
  const sections = [[`; ${ascii(model.name)}: one check-sat for each property that is decided`]];
  for (const property of properties)
    sections.push(
      await queryFor(model, property, size, driver, hints, values).catch((error: unknown) => {
        const { reason, detail = reason } = giveUp(error);
        omit(property, `it is undecided at size ${size} (${detail}), so no query decides it`);
        return [`; ${ascii(property.name)} is left out: it is undecided`];
      }),
    );
  return `${sections.flat().join("\n")}\n`;
}
