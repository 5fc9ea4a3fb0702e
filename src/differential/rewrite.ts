import { beyondNets, type Model } from "../model/model.js";
import { printModel } from "../model/printModel.js";
import { BUILT_IN, RESERVED } from "../syntax/ptm/words.js";
import { isName } from "../syntax/tokenize.js";

export const renamed = (name: string): string => `é${[...name].reverse().join("")}`;

const UNRESERVED = ["type", "var", "bool", "position", "none", "any", "then"];

function asPredicate(
  _: string,
  head: string,
  name: string,
  parameters: string | undefined,
  guard: string,
): string {
  return `predicate guard_${name}${parameters ?? ""}: ${guard}\n${head} where guard_${name}${parameters?.replace(/: [^,)]+/g, "") ?? ""} { `;
}

/** The model's text with its guards as predicates, every name changed, and its items and each component's states in reverse order. */
export function rewrite(model: Model): string {
  const text = printModel(model)
    .replace(/^(interaction (\S+?)(\(.*?\))?) where (.*) \{ /gm, asPredicate)
    .replace(
      /^ {2}states (.*)$/gm,
      (_, states: string) => `  states ${states.split(", ").reverse().join(", ")}`,
    );
  const keeps = (word: string): boolean =>
    !isName(word) ||
    RESERVED.has(word) ||
    BUILT_IN.has(word) ||
    (UNRESERVED.includes(word) && beyondNets(model) !== undefined) ||
    word === "predicate";
  const items = text.split(/^(?=\w)/m).reverse();
  return items
    .map((item) =>
      item.startsWith("topology")
        ? item
        : item.replace(/[\w\u0080-\uffff]+/g, (word) => (keeps(word) ? word : renamed(word))),
    )
    .join("");
}

export const renamedProperty = (name: string): string =>
  BUILT_IN.has(name) || name === "predicate" ? name : renamed(name);
