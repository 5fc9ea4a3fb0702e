// A failing case as a model file, and back.
import { printModel } from "../model/printModel.js";
import { decode } from "../syntax/decode.js";
import type { Loaded } from "../verify/load.js";
import type { Sketch } from "./formulaSketch.js";
import type { Case, Effort } from "./trial.js";

const HEADER = /^\/\/ case: (.*)\r?\n/m;

/** A case as a model file: what is not the model goes into a comment, with the effort that it got. */
export function saved({ text, ...choices }: Case, effort: Effort): string {
  return `// case: ${JSON.stringify({ ...choices, ...effort })}\n${text}`;
}

const isNumbers = (value: unknown, length: number): boolean =>
  Array.isArray(value) &&
  value.length === length &&
  value.every((each) => Number.isSafeInteger(each) && each >= 0);
const isSketch = (value: Partial<Sketch> | null | undefined, depth: number): boolean =>
  depth >= 0 &&
  isNumbers(value?.picks, 6) &&
  Array.isArray(value?.children) &&
  value.children.length <= 2 &&
  value.children.every((child: Sketch) => isSketch(child, depth - 1));

/** The first release saved a case as a list of numbers. A model without any header gets zeros. */
function fromNumbers(header: string): Omit<Case, "text"> {
  const numbers = header.split(" ").map((number) => Number(number) % 5040);
  const take = (length: number): number[] => Array.from({ length }, () => numbers.shift() ?? 0);
  const sketch = (depth: number): Sketch => ({
    picks: take(6),
    children: Array.from({ length: Math.min(take(1)[0], depth, 2) }, () => sketch(depth - 1)),
  });
  return { variant: take(1)[0], noise: take(9), formula: sketch(3) };
}

/** The text after the header is taken as it stands: printing it again could change it, and the laws damage it by offset. */
export function restored({ source, model }: Loaded): (Case & Effort) | undefined {
  const whole = typeof source.text === "string" ? source.text : (decode(source.text) ?? "");
  const found = HEADER.exec(whole);
  if (!found) return { ...fromNumbers(""), text: printModel(model) };
  const text = whole.slice(found.index + found[0].length);
  if (/^[\d ]+$/.test(found[1])) return { ...fromNumbers(found[1]), text };
  try {
    const given = JSON.parse(found[1]) as Case & Effort;
    const isWhole = isNumbers([given.variant], 1) && isNumbers(given.noise, 9) && isSketch(given.formula, 3);
    return isWhole && Number(given.timeout ?? 1) > 0 && Number(given.thin ?? 1) >= 1
      ? { ...given, text }
      : undefined;
  } catch {
    return undefined;
  }
}
