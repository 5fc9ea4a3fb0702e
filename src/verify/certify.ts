import { ProofChecker } from "../certificate/check.js";
import { Mismatch } from "../certificate/mismatch.js";
import { proofsOf, type StoredProof } from "../certificate/resolve.js";
import { NoInstance } from "../checker/checker.js";
import { assumptionsOf } from "../explain/describe.js";
import { rejectionText } from "../explain/rejection.js";
import type { CertifyResult, Proved, Rejected, Report, Unknown } from "../explain/results.js";
import { kindsOf } from "../logic/invariant.js";
import { exhaustion } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import { hasErrors } from "../syntax/diagnostic.js";
import { faultOf } from "./fault.js";
import { type Input, load, noInstance, readCertificate } from "./load.js";
import { optionErrors, usageError } from "./options.js";

export interface CertifyOptions extends Options<CertifyResult> {
  /** A property that the certificate does not cover is `unknown`, and not left out with a warning. */
  readonly all?: boolean;
}

export interface CertifyReport extends Report<CertifyResult> {
  /** The properties that got no result, because the certificate does not cover them. */
  readonly omitted?: readonly string[];
}

/** Checks each proof of a certificate against the model, with the checker alone. */
export async function certify(
  input: Input,
  certificateInput: Input,
  options: CertifyOptions = {},
): Promise<CertifyReport> {
  const { loaded, diagnostics } = load(input, options.properties, false);
  const certificate = readCertificate(certificateInput);
  const results: CertifyResult[] = [];
  const report = { schema: 1, diagnostics, results } as const;
  diagnostics.push(...optionErrors(options));
  if ("severity" in certificate) diagnostics.push(certificate);
  if ("severity" in certificate || hasErrors(diagnostics)) return report;

  const [{ model, source, locate, properties }] = loaded;
  const wanted = options.properties ?? [];
  const uncovered = properties.filter(
    ({ name }) => !certificate.proofs.some(({ property }) => property === name),
  );
  for (const { name, at } of options.all ? [] : uncovered) {
    const message = `the certificate has no proof of '${name}'`;
    diagnostics.push(wanted.length > 0 ? usageError(message) : locate("warning", at, message));
  }
  const driver = new Driver(source.file, options);
  const checker = new ProofChecker(model, driver.budget);
  const judge = async (proof: StoredProof): Promise<Proved | Rejected | Unknown> => {
    const property = model.properties.find(({ name }) => name === proof.property);
    if (!property) return { verdict: "rejected", detail: "the model has no such property" };
    if (property.unsupported !== undefined)
      return { verdict: "unknown", reason: "unsupported", detail: property.unsupported };
    try {
      const invariants = proof.invariants.map((index) => certificate.invariants[index]);
      const rejection = await driver.run(checker.check(property, invariants));
      return rejection
        ? { verdict: "rejected", detail: rejectionText(checker.checker, rejection) }
        : {
            verdict: "proved",
            using: kindsOf(invariants),
            leastSize: model.leastSize,
            ...assumptionsOf(model),
          };
    } catch (error) {
      return error instanceof Mismatch
        ? { verdict: "rejected", detail: error.message }
        : { verdict: "unknown", reason: exhaustion(error) };
    }
  };
  for (const proof of proofsOf(certificate, wanted)) {
    driver.begin("checking", proof.property);
    const outcome = await judge(proof).catch((error: unknown) =>
      error instanceof NoInstance ? noInstance(loaded[0], "", error.lacks) : faultOf(driver, error),
    );
    if ("severity" in outcome) return { ...report, diagnostics: [...diagnostics, outcome] };
    results.push({ file: source.file, property: proof.property, ...outcome, seconds: driver.seconds() });
    options.onResult?.(results[results.length - 1]);
  }
  if (!options.all)
    return uncovered.length > 0 ? { ...report, omitted: uncovered.map(({ name }) => name) } : report;
  for (const { name } of uncovered) {
    const detail = "the certificate has no proof of it";
    results.push({
      file: source.file,
      property: name,
      verdict: "unknown",
      reason: "too-weak",
      detail,
      seconds: 0,
    });
    options.onResult?.(results[results.length - 1]);
  }
  return report;
}
