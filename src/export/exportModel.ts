import type { Certificate } from "../certificate/format.js";
import { Checker, NoInstance } from "../checker/checker.js";
import { type Property, wideBecause } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { giveUp } from "../runtime/budget.js";
import { Driver } from "../runtime/driver.js";
import type { Options } from "../runtime/options.js";
import { type Diagnostic, hasErrors } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { faultOf } from "../verify/fault.js";
import { type Input, load, type Loaded, noInstance, readCertificate } from "../verify/load.js";
import { optionErrors, sizeErrors, usageError } from "../verify/options.js";
import { exportCertificate } from "./certificate.js";
import { componentsToDot, netToDot } from "./dot.js";
import { type Format, FORMATS } from "./formats.js";
import { withGraphviz } from "./graphviz.js";
import { trapCondition } from "./mona.js";
import { petriNetOf, toPnml } from "./petriNet.js";
import { type LeaveOut, Refusal } from "./refusal.js";
import { toSmtlib } from "./smtlib.js";

export interface ExportOptions extends Omit<Options<never>, "onResult"> {
  readonly to: Format;
  /** Needed for `smtlib` and `pnml`. With it, `dot` and `svg` show the net and not the components. */
  readonly size?: number;
  /** With `smtlib`: the number of values of each opaque type. 2 by default. */
  readonly values?: number;
  /** With `mona` or `smtlib`: the condition that this certificate is right. */
  readonly certificate?: Input;
}

export interface ExportReport {
  readonly schema: 1;
  readonly diagnostics: readonly Diagnostic[];
  /** Missing if there are errors. */
  readonly text?: string;
  /** The chosen properties that the text does not cover, each with a warning. */
  readonly omitted?: readonly string[];
}

async function write(
  loaded: Loaded,
  options: ExportOptions,
  certificate: Certificate | undefined,
  driver: Driver,
  omit: LeaveOut,
): Promise<string> {
  const { model, properties } = loaded;
  const { size = 0, to } = options;
  if (model.unsupported !== undefined) throw new Refusal(`the model is unsupported: ${model.unsupported}`);
  const readable = (): Property[] =>
    properties.filter((property) => {
      if (property.unsupported !== undefined) omit(property, property.unsupported);
      return property.unsupported === undefined;
    });
  if (properties.length === 0 && !certificate && (to === "mona" || to === "smtlib"))
    throw new Refusal("there is no property that this format can state");
  switch (to) {
    case "ptm":
      readable();
      return printModel({ ...model, properties });
    case "mona": {
      const wide = wideBecause(model);
      if (wide)
        throw new Refusal(
          `MONA cannot read a wide model: ${wide}`,
          [...model.components, ...model.interactions].find(({ name }) => wide.startsWith(`'${name}'`))?.at,
        );
      // A program about no instance is unsatisfiable, and would pass for a proof.
      await driver.run(new Checker(model, driver.budget).requireInstance());
      if (certificate)
        return exportCertificate(to, model, certificate, options.properties ?? [], driver.budget, omit);
      const chosen = readable();
      return chosen.length > 0 ? trapCondition(model, chosen, driver.budget) : "";
    }
    case "smtlib":
      if (!certificate) return toSmtlib(model, readable(), size, driver, omit, options.values);
      await driver.run(new Checker(model, driver.budget).requireInstance());
      return exportCertificate(to, model, certificate, options.properties ?? [], driver.budget, omit);
    case "pnml":
      return toPnml(petriNetOf(model, size, LIMITS.exportedNodes, driver.budget));
    case "dot":
    case "svg": {
      const limit = to === "svg" ? LIMITS.drawnNodes : LIMITS.exportedNodes;
      if (
        size === 0 &&
        model.components.flatMap(({ states, variable }) => (variable ? [] : states)).length > limit
      )
        throw new Refusal(`too many states to draw: the limit is ${limit}`);
      const dot = size > 0 ? netToDot(petriNetOf(model, size, limit, driver.budget)) : componentsToDot(model);
      return to === "svg" ? withGraphviz(driver, (draw) => draw(dot)) : dot;
    }
  }
}

function usageErrors(options: ExportOptions): Diagnostic[] {
  const { to, size, certificate } = options;
  const messages = [
    !FORMATS.includes(to) && `the format must be one of ${FORMATS.join(", ")}`,
    ((to === "smtlib" && certificate === undefined) || to === "pnml") &&
      size === undefined &&
      `${to} describes one size; give --size`,
    (to === "ptm" || to === "mona") && size !== undefined && `${to} describes all sizes; leave out --size`,
    to !== "smtlib" && options.values !== undefined && "only smtlib takes a number of values",
    to !== "mona" &&
      to !== "smtlib" &&
      certificate !== undefined &&
      "only mona and smtlib take a certificate",
    to === "smtlib" &&
      certificate !== undefined &&
      (size ?? options.values) !== undefined &&
      "a certificate is for all sizes; leave out --size and --values",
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
  const omitted: string[] = [];
  const omit: LeaveOut = ({ name, at }, why) => {
    omitted.push(name);
    diagnostics.push(loaded[0].locate("warning", at, `the property '${name}' is left out: ${why}`));
  };
  const explain = (error: unknown): Diagnostic => {
    if (error instanceof NoInstance) return noInstance(loaded[0], "", error.lacks);
    if (error instanceof Refusal) return loaded[0].locate("error", error.at, error.message);
    const { reason, detail = `the ${reason} limit was reached` } = giveUp(error);
    return { severity: "error", file, message: `nothing is exported: ${detail}` };
  };
  for (const { name, at } of certificate && !options.properties?.length ? loaded[0].properties : [])
    if (!certificate?.proofs.some(({ property }) => property === name))
      diagnostics.push(loaded[0].locate("warning", at, `the certificate has no proof of '${name}'`));
  return write(loaded[0], options, certificate, driver, omit)
    .then(
      (text): ExportReport => ({ schema: 1, diagnostics, text, ...(omitted.length > 0 && { omitted }) }),
      (error: unknown): ExportReport => ({ schema: 1, diagnostics: [...diagnostics, explain(error)] }),
    )
    .catch((error: unknown): ExportReport => ({
      schema: 1,
      diagnostics: [...diagnostics, faultOf(driver, error)],
    }));
}
