// The lemmas of one size as sentences.
import type { Lemma } from "../bounded/lemmas.js";
import type { Net } from "../bounded/net.js";
import { imagesOf, patternOfLemma, upToRenaming } from "../bounded/symmetry.js";
import { allBelow } from "../instance/instance.js";
import { isOptional, widthOf } from "../model/types.js";
import { TUNING } from "../runtime/tuning.js";
import { NO } from "../sat/circuit.js";
import { factText } from "./describe.js";

/** `net` is only read for its members. Lemmas that differ by a renaming of positions are given once. */
export function explainLemmas(net: Net, lemmas: readonly Lemma[]): string[] {
  const { model, size, parameters } = net.layouts;
  const isGeneral = model.topology !== "tree" && parameters.length === 0;
  const shown = isGeneral ? upToRenaming(net, lemmas) : lemmas;
  const keyOf = ({ places }: Lemma): string => places.toSorted((a, b) => a - b).join();
  const present = new Set(lemmas.map(keyOf));
  const sentences = shown.map((lemma) => {
    const images = isGeneral ? (imagesOf(net, lemma, net, TUNING.liftedImages) ?? []) : [];
    const facts = patternOfLemma(net, lemma).map(({ component, positions, states }) => {
      const { name, states: names, variable } = model.components[component];
      const cell = positions.length > 0 ? `${name}[${positions.join(", ")}]` : name;
      const type = variable?.type;
      const width = type ? widthOf(type, size, net.layouts.values) : names.length;
      const nameOf = (state: number): string =>
        names[state] ??
        (type && isOptional(type) && state === width - 1
          ? "none"
          : type?.kind === "opaque"
            ? `${type.name}#${state}`
            : String(state));
      return factText(
        cell,
        type,
        states.map(nameOf),
        allBelow(width)
          .filter((state) => !states.includes(state))
          .map(nameOf),
      );
    });
    const scope =
      images.length > 1 && images.every((image) => present.has(keyOf(image)))
        ? `, and likewise at any other positions${model.topology === "clique" ? "" : " in that order"}`
        : "";
    return `never ${facts.join(" and ") || "true"}${scope}${lemma.unless === NO ? "" : ", in some of the instances"}`;
  });
  return [...new Set(sentences)];
}
