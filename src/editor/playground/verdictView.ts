// One property's card: its verdict, and why.
import type { Proved, ProveResult } from "../../explain/results.js";
import type { Model } from "../../model/model.js";
import { counted, detailLines, headline, KIND_NOUNS, toneOf } from "../../report/text.js";
import { element } from "./dom.js";
import { RunView } from "./runView.js";

function reasonsOf(result: ProveResult & Proved): HTMLElement {
  const sentences = (result.explanation ?? []).map(({ kind, pattern, text }) =>
    element("li", {}, element("span", { className: "kind" }, KIND_NOUNS[kind]), " ", pattern ?? text),
  );
  return sentences.length === 0
    ? element("p", {}, "No configuration is bad, so no invariant is needed.")
    : element(
        "details",
        { open: sentences.length <= 8 },
        element("summary", {}, `The invariant, in ${counted(sentences.length, "part")}`),
        element("ul", {}, ...sentences),
      );
}

/** Without a result, `waiting` says why there is none. */
export function verdictCard(
  model: Model,
  name: string,
  result: ProveResult | undefined,
  waiting: string,
): HTMLElement {
  const title = element(
    "h3",
    {},
    name,
    " ",
    element("span", { className: "verdict" }, result ? headline(result) : waiting),
  );
  const card = element("article", { className: result ? toneOf(result) : "waiting" }, title);
  if (result?.verdict === "proved") card.append(reasonsOf(result));
  else if (result?.verdict === "violated")
    card.append(new RunView(model.topology, result, result.trace).show(0).root);
  else if (result) card.append(element("pre", {}, detailLines(result).join("\n")));
  return card;
}
