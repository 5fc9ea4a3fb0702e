import type { Model } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { BUILT_IN, RESERVED } from "../syntax/ptm/words.js";
import { isName } from "../syntax/tokenize.js";

export const renamed = (name: string): string => `é${[...name].reverse().join("")}`;

/** The model's text with every name changed, and its items and each component's states in reverse order. */
export function rewrite(model: Model): string {
  const text = printModel(model).replace(
    /^ {2}states (.*)$/gm,
    (_, states: string) => `  states ${states.split(", ").reverse().join(", ")}`,
  );
  const keeps = (word: string): boolean => !isName(word) || RESERVED.has(word) || BUILT_IN.has(word);
  const items = text.split(/^(?=\w)/m).reverse();
  return items
    .map((item) =>
      item.startsWith("topology")
        ? item
        : item.replace(/[\w\u0080-\uffff]+/g, (word) => (keeps(word) ? word : renamed(word))),
    )
    .join("");
}

export const renamedProperty = (name: string): string => (BUILT_IN.has(name) ? name : renamed(name));
