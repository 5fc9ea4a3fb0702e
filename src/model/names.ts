// Checks on declared names, for every format.
import type { Name } from "../syntax/cursor.js";
import { type Diagnostics, type Location, suggestion } from "../syntax/diagnostic.js";

/** Reports the first name beyond a limit. Returns whether there is none. */
export function requireAtMost(
  diagnostics: Diagnostics,
  names: readonly Name[],
  limit: number,
  what: string,
): boolean {
  if (names.length > limit) diagnostics.error(names[limit], `too many ${what}: the limit is ${limit}`);
  return names.length <= limit;
}

/** The index of a name, or 0 after an error, so that checking can go on. */
export function lookUp(
  diagnostics: Diagnostics,
  name: Name,
  known: readonly string[],
  complaint: string,
): number {
  if (diagnostics.isFull()) return 0;
  const index = known.indexOf(name.text);
  if (index < 0) diagnostics.error(name, `${complaint} '${name.text}'${suggestion(name.text, known)}`);
  return Math.max(index, 0);
}

/** Reports each name that an earlier one has taken. */
export function requireDistinct(diagnostics: Diagnostics, names: readonly Name[], what: string): void {
  const seen = new Map<string, Name>();
  for (const name of [...names].sort((a, b) => a.line - b.line || a.column - b.column)) {
    const earlier = seen.get(name.text);
    if (earlier) diagnostics.error(name, `the ${what} '${name.text}' is declared twice`, earlier);
    else seen.set(name.text, name);
  }
}

export const placeOf = ({ line, column }: Location): Location => ({ line, column });
