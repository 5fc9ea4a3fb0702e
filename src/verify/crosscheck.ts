// The prover's invariants for all sizes, held against z3 and enumeration at concrete ones.
import type { Proof } from "../certificate/format.js";
import { NoInstance } from "../checker/checker.js";
import type { CrosscheckReport, ProveResult, SizeReport } from "../explain/results.js";
import { layoutsOf } from "../instance/instance.js";
import type { Kind } from "../logic/invariant.js";
import type { Model } from "../model/model.js";
import { exhaustion } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import { emptySizes } from "./check.js";
import { Crosschecker } from "./crosschecker.js";
import { faultOf } from "./fault.js";
import { type Input, load, noInstance } from "./load.js";
import { optionErrors, rangeOf, sizeErrors, type SizeRange, sizesIn } from "./options.js";
import { Portfolio } from "./portfolio.js";

export interface CrosscheckOptions extends Options<ProveResult> {
  readonly size: number | SizeRange;
  readonly using?: readonly Kind[];
  /** Of each opaque type. 2 by default. */
  readonly values?: number;
  readonly onSize?: (size: SizeReport) => void;
}

/** In doubt it has: the checks at that size then run out of budget too, and say so. */
function hasInstance(model: Model, size: number, { budget }: Driver): boolean {
  try {
    return !layoutsOf(model, size, budget).next().done;
  } catch (error) {
    exhaustion(error);
    return true;
  }
}

/** Proves the model's properties, and has z3 confirm the invariants at each of the sizes. */
export async function crosscheck(input: Input, options: CrosscheckOptions): Promise<CrosscheckReport> {
  const errors = optionErrors({ ...options, size: options.size ?? 0 });
  const { loaded, diagnostics } =
    errors.length > 0 ? { loaded: [], diagnostics: errors } : load(input, options.properties, false);
  const results: ProveResult[] = [];
  const sizes: SizeReport[] = [];
  for (const each of loaded) {
    const { model, source } = each;
    const range = rangeOf(options.size);
    const tooLarge = sizeErrors(source.file, model, range);
    if (diagnostics.push(...tooLarge) && tooLarge.length > 0) break;
    const driver = new Driver(source.file, options);
    const empty = new Set<number>();
    try {
      const portfolio = new Portfolio(model, options.using, driver);
      const proofs: Proof[] = [];
      for (const property of each.properties) {
        driver.begin("building automata", property.name);
        const { invariants, ...outcome } = {
          invariants: undefined,
          ...(await driver.run(portfolio.decide(property))),
        };
        if (invariants) proofs.push({ property: property.name, invariants });
        results.push({ file: source.file, property: property.name, ...outcome, seconds: driver.seconds() });
        options.onResult?.(results[results.length - 1]);
      }
      const invariants = [
        ...new Set([...proofs.flatMap((proof) => proof.invariants), ...portfolio.store.invariants()]),
      ];
      const crosschecker = new Crosschecker(
        model,
        { invariants, proofs, verdicts: results },
        driver,
        options.values,
      );
      for (const size of sizesIn(range)) {
        driver.begin(`size ${size}`);
        if (!hasInstance(model, size, driver)) empty.add(size);
        else {
          sizes.push(await crosschecker.at(size));
          options.onSize?.(sizes[sizes.length - 1]);
        }
      }
    } catch (error) {
      if (error instanceof NoInstance && error.lacks === "start")
        diagnostics.push(noInstance(each, "", "start"));
      else if (error instanceof NoInstance) for (const size of sizesIn(range)) empty.add(size);
      else diagnostics.push(faultOf(driver, error));
    }
    diagnostics.push(...emptySizes(each, empty, range));
  }
  const agree =
    !diagnostics.some(({ internal }) => internal) &&
    sizes.every(({ checks }) => checks.every(({ ok }) => ok));
  return { schema: 1, diagnostics, results, agree, sizes };
}
