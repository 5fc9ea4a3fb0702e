import { LIMITS } from "../syntax/limits.js";
import { BUILT_IN, RESERVED } from "../syntax/ptm/words.js";
import { isName } from "../syntax/tokenize.js";
import type { Model } from "./model.js";

/** Legal and distinct spellings. Another format may use names that a `.ptm` file may not. */
export function legalNames(
  names: readonly string[],
  isTaken: (name: string) => boolean = () => false,
): string[] {
  const isFree = (name: string): boolean => isName(name) && !RESERVED.has(name) && !isTaken(name);
  const used = new Set(names.filter(isFree));
  return names.map((name) => {
    if (isFree(name)) return name;
    const plain = name
      .replaceAll("|", "_or_")
      .replaceAll("'", "")
      .replace(/\W/g, "_")
      .slice(0, LIMITS.nameLength / 2);
    const stem = /^[a-z_]/i.test(plain) ? plain : `_${plain}`;
    let fresh = stem;
    for (let number = 1; !isFree(fresh) || used.has(fresh); number++) fresh = `${stem}_${number}`;
    used.add(fresh);
    return fresh;
  });
}

export const componentNames = ({ components }: Model): string[] =>
  legalNames(
    components.map(({ name }) => name),
    (name) => BUILT_IN.has(name),
  );
