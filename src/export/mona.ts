// Verification conditions for MONA. Each program is unsatisfiable exactly when the proof is right.
import type { Invariant } from "../logic/invariant.js";
import type { Places } from "../logic/tracks.js";
import { all, and, some, type Wss } from "../logic/wss.js";
import type { Model, Property } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { Conditions } from "./monaConditions.js";
import { oneLine } from "./refusal.js";

export function trapCondition(model: Model, properties: readonly Property[], budget: Budget): string {
  const conditions = new Conditions(model, budget);
  const isBad = (marked: Places): Wss =>
    some(properties.map((property) => conditions.isBad(property, marked)));
  const admitted = conditions.existsConfigurations(1, (marked) =>
    and(isBad(marked), conditions.trapInvariant(marked)),
  );
  return conditions.program(
    `Unsatisfiable exactly when traps prove ${properties.map(({ name }) => name).join(", ")} of ${model.name}.`,
    [admitted],
  );
}

export function certificateCondition(
  model: Model,
  proofs: readonly { property: Property; invariants: readonly Invariant[] }[],
  budget: Budget,
): string {
  const conditions = new Conditions(model, budget);
  const admitted = proofs.map(({ property, invariants }) =>
    conditions.existsConfigurations(1, (marked) =>
      all([
        conditions.isBad(property, marked),
        ...invariants.map((invariant) => conditions.admits(invariant, marked)),
      ]),
    ),
  );
  const failures = [...new Set(proofs.flatMap(({ invariants }) => invariants))].flatMap((invariant) =>
    conditions.failures(invariant),
  );
  const names = proofs.map(({ property }) => property.name).join(", ");
  return conditions.program(`Unsatisfiable exactly when the certificate proves ${names} of ${model.name}.`, [
    ...failures,
    ...admitted,
  ]);
}

/** For a certificate that does not even speak of this model. */
export function satisfiableCondition(why: string): string {
  return `# Satisfiable, because the certificate does not fit the model: ${oneLine(why)}\nws1s;\nvar1 End;\nEnd = 0;\n`;
}
