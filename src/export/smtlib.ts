// The query that decides a property at one size, so that another solver can repeat it.
import { giveUp } from "../automata/budget.js";
import { type Bit, type Circuit, gateOf } from "../bounded/circuit.js";
import { type Findings, SizeProblem } from "../bounded/decide.js";
import { withZ3 } from "../bounded/z3.js";
import { badFormula } from "../model/miniscope.js";
import type { Model, Property } from "../model/model.js";
import type { Driver } from "../verify/driver.js";
import { oneLine, Refusal } from "./refusal.js";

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
        typeof inputs === "string" ? `|${oneLine(inputs).replace(/[|\\]/g, "_")} #${gate}|` : `g${gate}`;
      names.set(gate, name);
      lines.push(`(declare-const ${name} Bool)`);
      if (typeof inputs !== "string")
        lines.push(`(assert (= ${name} (and ${inputs.map(signed).join(" ")})))`);
    },
  );
  return [...lines, `(assert ${signed(root)})`];
}

function queryFor(model: Model, property: Property, size: number, driver: Driver): Promise<string[]> {
  driver.begin(`size ${size}`, property.name);
  return withZ3(driver, async (job) => {
    const findings: Findings = {};
    const problem = new SizeProblem(job, model, badFormula(property), size, findings);
    const decision = await problem.decide({ needsLemmas: true }).catch(giveUp);
    driver.budget.allow(Infinity);
    if (decision.verdict === "no-instance") throw new Refusal(`the model has no instance of size ${size}`);
    const depth = decision.verdict === "violated" ? decision.trace.steps.length : (findings.depth ?? 0);
    const [question, query] =
      decision.verdict === "holds"
        ? [
            "does the invariant fail to prove it? unsat: it holds for runs of every length",
            problem.proofFails(decision.lemmas),
          ]
        : [
            `is there a violation within ${depth} rounds of firings? sat: it is violated; unsat says nothing of longer runs`,
            problem.unrolling.query(depth),
          ];
    return [
      `; ${oneLine(property.name)} at size ${size}: ${question}`,
      "(push 1)",
      ...assertion(job.circuit, query),
      "(check-sat)",
      "(pop 1)",
    ];
  });
}

export async function toSmtlib(
  model: Model,
  properties: readonly Property[],
  size: number,
  driver: Driver,
): Promise<string> {
  const sections = [[`; ${oneLine(model.name)}: one check-sat for each property`, "(set-logic QF_UF)"]];
  for (const property of properties) sections.push(await queryFor(model, property, size, driver));
  return `${sections.flat().join("\n")}\n`;
}
