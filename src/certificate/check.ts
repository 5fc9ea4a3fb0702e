// The one path to `proved`. `prove` and `certify` both hand over what a certificate holds, so that the checker
// never sees an object of a search's making.
import { Checker, type Rejection } from "../checker/checker.js";
import { cached } from "../collections/numbering.js";
import type { AnyInvariant } from "../logic/invariant.js";
import type { Model, Property } from "../model/model.js";
import type { Budget, Task } from "../runtime/budget.js";
import type { StoredInvariant } from "./format.js";
import { resolveInvariant } from "./resolve.js";
import { validateInvariant } from "./validate.js";

export class ProofChecker {
  readonly checker: Checker;
  /** Proofs that share an invariant have it checked once. */
  private readonly resolved = new Map<string, AnyInvariant>();

  constructor(
    private readonly model: Model,
    budget: Budget,
  ) {
    this.checker = new Checker(model, budget);
  }

  /** Why the invariants do not prove the property, if they do not. It throws Damaged or Mismatch if they cannot be read. */
  check(property: Property, stored: readonly StoredInvariant[]): Task<Rejection | undefined> {
    const invariants = stored
      .map((invariant) => JSON.stringify(invariant))
      .map((text) =>
        cached(this.resolved, text, () =>
          resolveInvariant(this.model, validateInvariant(JSON.parse(text), "invariant")),
        ),
      );
    return this.checker.checkProof(property, invariants);
  }
}
