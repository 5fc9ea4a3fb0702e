import { cached } from "../collections/numbering.js";
import type { Budget } from "../runtime/budget.js";

/** A propositional formula: twice the number of a gate, plus one if it is negated. */
export type Bit = number;
export const NO: Bit = 0;
export const YES: Bit = 1;
export const neg = (bit: Bit): Bit => bit ^ 1;
export const bitOf = (value: boolean): Bit => (value ? YES : NO);
export const gateOf = (bit: Bit): number => bit >> 1;

/** Propositional formulas as a shared graph of conjunctions, with constants folded away. */
export class Circuit {
  /** A variable's name, or a conjunction's inputs, which are all earlier gates. Gate 0 is false. */
  readonly gates: (string | readonly Bit[])[] = ["false"];
  private readonly known = new Map<string, Bit>();

  constructor(readonly budget: Budget) {}

  variable(name: string): Bit {
    this.budget.spend(1);
    return 2 * (this.gates.push(name) - 1);
  }

  all(bits: readonly Bit[]): Bit {
    this.budget.spend(1 + (bits.length >> 2));
    if (bits.includes(NO)) return NO;
    const sorted = bits.filter((bit) => bit !== YES).sort((a, b) => a - b);
    const inputs = sorted.filter((bit, index) => bit !== sorted[index + 1]);
    if (inputs.length <= 1) return inputs[0] ?? YES;
    if (inputs.some((bit, index) => neg(bit) === inputs[index + 1])) return NO;
    return cached(this.known, inputs.join(), () => 2 * (this.gates.push(inputs) - 1));
  }

  some(bits: readonly Bit[]): Bit {
    return neg(this.all(bits.map(neg)));
  }

  and(...bits: Bit[]): Bit {
    return this.all(bits);
  }

  or(...bits: Bit[]): Bit {
    return this.some(bits);
  }

  implies(a: Bit, b: Bit): Bit {
    return this.or(neg(a), b);
  }

  iff(a: Bit, b: Bit): Bit {
    return this.and(this.implies(a, b), this.implies(b, a));
  }

  atMostOne(bits: readonly Bit[]): Bit {
    if (bits.length <= 1) return YES;
    if (bits.length <= 5)
      return this.all(bits.flatMap((a, index) => bits.slice(0, index).map((b) => neg(this.and(a, b)))));
    const halves = [bits.slice(0, bits.length >> 1), bits.slice(bits.length >> 1)];
    return this.all([
      ...halves.map((half) => this.atMostOne(half)),
      this.atMostOne(halves.map((half) => this.some(half))),
    ]);
  }

  exactlyOne(bits: readonly Bit[]): Bit {
    return this.and(this.some(bits), this.atMostOne(bits));
  }

  /** The number of true bits, as `add` counts it, is one that `passes`. */
  count(
    bits: readonly Bit[],
    { add, passes }: { add(a: number, b: number): number; passes(amount: number): boolean },
  ): Bit {
    let exactly: Bit[] = [YES];
    for (const bit of bits) {
      const next: Bit[] = [];
      exactly.forEach((so, amount) => {
        next[amount] = this.or(next[amount] ?? NO, this.and(so, neg(bit)));
        next[add(amount, 1)] = this.or(next[add(amount, 1)] ?? NO, this.and(so, bit));
      });
      exactly = next;
    }
    return this.some(exactly.filter((_, amount) => passes(amount)));
  }

  /** Calls `define` on each gate below `bit` that is not `done`, inputs first. It uses no recursion. */
  bottomUp(bit: Bit, done: (gate: number) => boolean, define: (gate: number) => void): void {
    const open = [gateOf(bit)];
    while (open.length > 0) {
      const gate = open[open.length - 1];
      const inputs = this.gates[gate];
      const waiting = open.length;
      if (typeof inputs !== "string" && !done(gate))
        for (const input of inputs) if (!done(gateOf(input))) open.push(gateOf(input));
      if (open.length > waiting) continue;
      if (!done(gate)) define(gate);
      open.pop();
    }
  }

  /** The truth of any formula, given that of the variables. */
  evaluator(variable: (gate: number) => boolean): (bit: Bit) => boolean {
    const values = new Map([[0, false]]);
    const known = (bit: Bit): boolean => values.get(gateOf(bit)) !== ((bit & 1) === 1);
    return (bit) => {
      this.bottomUp(
        bit,
        (gate) => values.has(gate),
        (gate) => {
          const inputs = this.gates[gate];
          values.set(gate, typeof inputs === "string" ? variable(gate) : inputs.every(known));
        },
      );
      return known(bit);
    };
  }
}
