// A number that only meets literals has finitely many values that matter: the literals, and the gaps among them.
import { LIMITS } from "../../syntax/limits.js";
import type { Comparison } from "../../syntax/ptm/tree.js";
import { compareNumbers } from "../formula.js";

/** No literal has more digits than a token may. */
const SCALE = LIMITS.nameLength;

/** The literal, exactly, in units so small that two different ones have another between them. */
export function exactly(text: string): bigint {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(SCALE, "0"));
}

export interface NumberClass {
  readonly name: string;
  /** One number of the class. */
  readonly example: bigint;
}

/** In ascending order. */
export function classesOf(literals: Iterable<string>, isWhole: boolean): NumberClass[] {
  const distinct = new Map([...literals].map((text) => [exactly(text), text]));
  const sorted = [...distinct].sort(([a], [b]) => (a < b ? -1 : 1));
  if (sorted.length === 0) return [{ name: "any", example: 0n }];
  const step = isWhole ? exactly("1") : 1n;
  return [
    { name: `below ${sorted[0][1]}`, example: sorted[0][0] - step },
    ...sorted.flatMap(([example, name], index) => {
      const next = sorted.at(index + 1);
      const gap = {
        name: next ? `between ${name} and ${next[1]}` : `above ${name}`,
        example: example + step,
      };
      return gap.example === next?.[0] ? [{ name, example }] : [{ name, example }, gap];
    }),
  ];
}

export const compareExactly = (left: bigint, op: Comparison, right: bigint): boolean =>
  compareNumbers(Math.sign(Number(left - right)), op, 0);
