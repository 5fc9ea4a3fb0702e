import { giveUp } from "../automata/budget.js";

import type { Model, Property } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import type { Certificate } from "../verify/certificate.js";
import { Driver } from "../verify/driver.js";
import { type Input, load, type Loaded } from "../verify/load.js";
import { optionErrors, type Options, sizeErrors, usageError } from "../verify/options.js";
import { Misfit, proofsOf, readCertificate, resolverFor } from "../verify/readCertificate.js";
import { componentsToDot, dotToSvg, netToDot } from "./dot.js";
import { FORMATS, type Format } from "./formats.js";
import { certificateCondition, hopelessCondition, trapCondition } from "./mona.js";
import { petriNetOf, toPnml } from "./petriNet.js";
import { Refusal } from "./refusal.js";
import { toSmtlib } from "./smtlib.js";

export interface ExportOptions extends Omit<Options<never>, "onResult"> {
  readonly to: Format;
  /** Needed for `smtlib` and `pnml`. With it, `dot` and `svg` show the net and not the components. */
  readonly size?: number;
  /** With `mona`: the condition that this certificate is right. */
  readonly certificate?: Input;
}

export interface ExportReport {
  readonly schema: 1;
  readonly diagnostics: readonly Diagnostic[];
  /** Missing if there are errors. */
  readonly text?: string;
}

function certificateToMona(model: Model, certificate: Certificate, wanted: readonly string[]): string {
  const invariantsOf = resolverFor(model, certificate);
  const chosen = proofsOf(certificate, wanted);
  const missing = wanted.find((name) => !chosen.some(({ property }) => property === name));
  if (missing !== undefined) throw new Refusal(`the certificate has no proof of '${missing}'`);
  try {
    const proofs = chosen.map((proof) => {
      const property = model.properties.find(
        ({ name, unsupported }) => name === proof.property && unsupported === undefined,
      );
      if (!property) throw new Misfit(`the model has no property '${proof.property}'`);
      return { property, invariants: invariantsOf(proof) };
    });
    return certificateCondition(model, proofs);
  } catch (error) {
    if (error instanceof Misfit) return hopelessCondition(error.message);
    throw error;
  }
}

async function write(
  { model, properties }: Loaded,
  options: ExportOptions,
  certificate: Certificate | undefined,
  driver: Driver,
): Promise<string> {
  const { size = 0, to } = options;
  const readable = (): Property[] => {
    const chosen = properties.filter(({ unsupported }) => unsupported === undefined);
    if (chosen.length === 0) throw new Refusal("there is no property that this format can state");
    return chosen;
  };
  switch (to) {
    case "ptm":
      return printModel({ ...model, properties });
    case "mona":
      return certificate
        ? certificateToMona(model, certificate, options.properties ?? [])
        : trapCondition(model, readable());
    case "smtlib":
      return toSmtlib(model, readable(), size, driver);
    case "pnml":
      return toPnml(petriNetOf(model, size, LIMITS.exportedNodes, driver.budget));
    case "dot":
    case "svg": {
      const limit = to === "svg" ? LIMITS.drawnNodes : LIMITS.exportedNodes;
      if (size === 0 && model.components.flatMap(({ states }) => states).length > limit)
        throw new Refusal(`too many states to draw: the limit is ${limit}`);
      const dot = size > 0 ? netToDot(petriNetOf(model, size, limit, driver.budget)) : componentsToDot(model);
      return to === "svg" ? dotToSvg(dot) : dot;
    }
  }
}

function usageErrors(options: ExportOptions): Diagnostic[] {
  const { to, size, certificate } = options;
  const messages = [
    !FORMATS.includes(to) && `the format must be one of ${FORMATS.join(", ")}`,
    (to === "smtlib" || to === "pnml") && size === undefined && `${to} describes one size; give --size`,
    (to === "ptm" || to === "mona") && size !== undefined && `${to} describes all sizes; leave out --size`,
    to !== "mona" && certificate !== undefined && "only mona takes a certificate",
  ];
  return [...optionErrors(options), ...messages.filter((message) => message !== false).map(usageError)];
}

/** The model in another tool's format. */
export async function exportModel(input: Input, options: ExportOptions): Promise<ExportReport> {
  const { loaded, diagnostics } = load(input, options.properties, false);
  const certificate = options.certificate === undefined ? undefined : readCertificate(options.certificate);
  diagnostics.push(
    ...usageErrors(options),
    ...loaded.flatMap(({ source, model }) =>
      sizeErrors(source.file, model, { from: 1, to: options.size ?? 1 }),
    ),
  );
  if (certificate && "severity" in certificate)
    return { schema: 1, diagnostics: [...diagnostics, certificate] };
  if (hasErrors(diagnostics)) return { schema: 1, diagnostics };
  const { file } = loaded[0].source;
  const driver = new Driver(file, options);
  const explain = (error: unknown): Diagnostic => {
    const message =
      error instanceof Refusal
        ? error.message
        : `the instance is too large: ${giveUp(error).detail ?? `the ${giveUp(error).reason} limit was reached`}`;
    return { severity: "error", file, message };
  };
  return write(loaded[0], options, certificate, driver)
    .then(
      (text): ExportReport => ({ schema: 1, diagnostics, text }),
      (error: unknown): ExportReport => ({ schema: 1, diagnostics: [...diagnostics, explain(error)] }),
    )
    .catch((error: unknown): ExportReport => ({
      schema: 1,
      diagnostics: [...diagnostics, driver.fault(error)],
    }));
}
