// The condition that a certificate is right, for another tool to decide: MONA for automata, SMT-LIB for clauses.
import type { Certificate } from "../certificate/format.js";
import { Mismatch } from "../certificate/mismatch.js";
import { proofsOf, resolverFor } from "../certificate/resolve.js";
import { BeyondClauses } from "../logic/clauses/cube.js";
import { Theory } from "../logic/clauses/theory.js";
import type { Model } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { certificateCondition, satisfiableCondition } from "./mona.js";
import { clauseQueries } from "./quantified.js";
import { type LeaveOut, Refusal } from "./refusal.js";
import { ascii } from "./smtlib.js";

const satisfiableQuery = (why: string): string =>
  `; the certificate does not fit the model: ${ascii(why)}\n(set-logic QF_UF)\n(check-sat)\n`;

export function exportCertificate(
  to: "mona" | "smtlib",
  model: Model,
  certificate: Certificate,
  wanted: readonly string[],
  budget: Budget,
  omit: LeaveOut,
): string {
  const invariantsOf = resolverFor(model, certificate);
  const chosen = proofsOf(certificate, wanted);
  const missing = wanted.find((name) => !chosen.some(({ property }) => property === name));
  if (missing !== undefined) throw new Refusal(`the certificate has no proof of '${missing}'`);
  try {
    const proofs = chosen.flatMap((proof) => {
      const property = model.properties.find(
        ({ name, unsupported }) => name === proof.property && unsupported === undefined,
      );
      if (!property) throw new Mismatch(`the model has no property '${proof.property}'`);
      const all = invariantsOf(proof);
      const [clauses, invariants] = [
        all.filter((each) => each.kind === "clauses"),
        all.filter((each) => each.kind !== "clauses"),
      ];
      if ((to === "mona" ? clauses : invariants).length === 0)
        return [{ property, invariants, cubes: clauses.flatMap(({ cubes }) => cubes) }];
      omit(
        property,
        to === "mona"
          ? "its proof has clauses; export it --to smtlib"
          : "its proof has automata; export it --to mona",
      );
      return [];
    });
    if (proofs.length === 0) return "";
    if (to === "mona") return certificateCondition(model, proofs, budget);
    const theory = new Theory(model, budget);
    return `${[`; ${ascii(model.name)}: the certificate is right if every check-sat answers unsat`, ...proofs.flatMap(({ property, cubes }) => clauseQueries(theory, property, cubes))].join("\n")}\n`;
  } catch (error) {
    if (error instanceof BeyondClauses)
      throw new Refusal(`clauses cannot speak of this model or property: ${error.message}`);
    if (error instanceof Mismatch)
      return (to === "mona" ? satisfiableCondition : satisfiableQuery)(error.message);
    throw error;
  }
}
