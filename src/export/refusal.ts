import type { Property } from "../model/model.js";
import type { Location } from "../syntax/diagnostic.js";

/** Reports a chosen property that the output does not cover. */
export type LeaveOut = (property: Property, why: string) => void;

/** The model cannot be written in that format, for the reason given. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly at?: Location,
  ) {
    super(message);
  }
}

/** Text that is safe inside a one-line comment of any format. */
export function oneLine(text: string): string {
  return text.replace(/[^ -~\u00a0-\u2027\u202a-\uffff]/g, " ");
}
