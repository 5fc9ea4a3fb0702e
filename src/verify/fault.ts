import { Disagreement } from "../instance/replay.js";
import type { Driver } from "../runtime/driver.js";
import type { Diagnostic } from "../syntax/diagnostic.js";

/** The diagnostic for an error that no budget explains. An abort is passed on. */
export function faultOf(driver: Driver, error: unknown): Diagnostic {
  driver.throwIfAborted();
  const what = error instanceof Disagreement ? "the engines disagree" : "internal fault";
  const subject = driver.property === undefined ? "" : ` on '${driver.property}'`;
  const message = `${what}${subject}: ${error instanceof Error ? error.message : String(error)}. Please report this, with the model.`;
  return { severity: "error", file: driver.file, message, internal: true };
}
