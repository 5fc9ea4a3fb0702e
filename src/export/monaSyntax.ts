// Formulas in the syntax of MONA 1.4. A word is the positions up to `End`, a tree the nodes in `Nodes`.
import { cached } from "../collections/numbering.js";
import type { Table } from "../logic/invariant.js";
import {
  all,
  and,
  exists,
  forall,
  implies,
  inSet,
  not,
  or,
  some,
  type Variable,
  variableAt,
  type Wss,
} from "../logic/wss.js";
import { counterFor, type NumberTest, passes } from "../model/formula.js";
import type { Budget } from "../runtime/budget.js";
import { Refusal } from "./refusal.js";

const MAX_COUNT = 500;
const MAX_MODULUS = 100;

/** Says that a position has one of these values. */
export type Code = (values: readonly number[], at: Variable) => Wss;

/** Some choice of a value below `width` at each position. Values are coded in binary, which keeps MONA's diagrams small. */
export function existsCode(width: number, body: (code: Code) => Wss): Wss {
  const choose = (bits: readonly Variable[]): Wss => {
    if (2 ** bits.length < width) return { kind: "existsSet", body: (bit) => choose([...bits, bit]) };
    const is = (value: number, at: Variable): Wss =>
      all(bits.map((bit, index) => ((value >> index) & 1 ? inSet(bit, at) : not(inSet(bit, at)))));
    const code: Code = (values, at) => some(values.map((value) => is(value, at)));
    const unused = Array.from({ length: 2 ** bits.length - width }, (_, index) => width + index);
    return and(
      forall((x) => not(code(unused, x))),
      body(code),
    );
  };
  return choose([]);
}

/** The automaton has an accepting run. The paper's ψ_δ leaves the last letter unread; this reads it. */
export function hasRun(table: Omit<Table, "letters">, branching: boolean, hasLetter: Code): Wss {
  const byChildren = new Map<string, { left: number; right: number; targets: Map<number, number[]> }>();
  for (const [left, right, letter, target] of table.edges)
    cached(
      cached(byChildren, `${left} ${right}`, () => ({ left, right, targets: new Map() })).targets,
      target,
      (): number[] => [],
    ).push(letter);
  return existsCode(table.states, (state) => {
    const childIn = (kind: "leftChild" | "rightChild", upper: Variable, value: number): Wss =>
      value === 0
        ? forall((lower) => implies({ kind, lower, upper }, state([0], lower)))
        : exists((lower) => and({ kind, lower, upper }, state([value], lower)));
    const follows = (x: Variable): Wss =>
      some(
        [...byChildren.values()].map(({ left, right, targets }) =>
          all([
            childIn("leftChild", x, left),
            ...(branching ? [childIn("rightChild", x, right)] : []),
            some([...targets].map(([target, letters]) => and(state([target], x), hasLetter(letters, x)))),
          ]),
        ),
      );
    return and(
      forall(follows),
      exists((at) => and({ kind: "top", at }, state(table.accepting, at))),
    );
  });
}

/** The number of positions in a set passes a test on its remainder. */
function remainderPasses(set: Variable, test: NumberTest, branching: boolean): Wss {
  const { values, add } = counterFor(test);
  if (values > MAX_MODULUS) throw new Refusal(`a modulus is too large for MONA: the limit is ${MAX_MODULUS}`);
  const states = Array.from({ length: values }, (_, state) => state);
  const edges = states.flatMap((left) =>
    (branching ? states : [0]).flatMap((right) =>
      [0, 1].map((bit) => [left, right, bit, add(add(left, right), bit)] as const),
    ),
  );
  const hasLetter: Code = (bits, x) => or(...bits.map((bit) => (bit ? inSet(set, x) : not(inSet(set, x)))));
  return hasRun(
    { states: values, edges, accepting: states.filter((state) => passes(state, test)) },
    branching,
    hasLetter,
  );
}

/** A whole program. The formula's free tracks, `constants` of them, become free set variables. */
export function monaProgram(root: Wss, branching: boolean, constants: number, budget: Budget): string {
  const position = (variable: Variable): string => `x${-variable}`;
  const set = (track: number): string => (track < 0 ? `S${-track}` : `C${track}`);
  const inside = (name: string): string => (branching ? `${name} in Nodes` : `${name} <= End`);
  let largestCount = 0;
  const atLeast = (amount: number, name: string): string => {
    if (amount > MAX_COUNT)
      throw new Refusal(`a number is too large for MONA: the limit is ${MAX_COUNT - 1}`);
    largestCount = Math.max(largestCount, amount);
    return amount === 0 ? "true" : `atLeast${amount}(${name})`;
  };
  const sizePasses = (counted: Variable, test: NumberTest, depth: number): string => {
    if (test.modulus !== undefined) return print(remainderPasses(counted, test, branching), depth);
    const [reached, passed] = [test.value, test.value + 1].map(
      (amount) => () => atLeast(amount, set(counted)),
    );
    if (test.op === "==" || test.op === "!=")
      return `${test.op === "!=" ? "~" : ""}(${reached()} & ~${passed()})`;
    return `${test.op[0] === "<" ? "~" : ""}${test.op === "<" || test.op === ">=" ? reached() : passed()}`;
  };
  const print = (formula: Wss, depth: number): string => {
    const bound = variableAt(depth);
    budget.spend(4);
    switch (formula.kind) {
      case "truth":
        return String(formula.value);
      case "label":
        return `(${position(formula.at)} in ${set(formula.track)})`;
      case "same":
        return `(${position(formula.lower)} = ${position(formula.upper)})`;
      case "below":
        return `(${position(formula.lower)} ${branching ? ">" : "<"} ${position(formula.upper)})`;
      case "leftChild":
      case "rightChild":
        if (!branching) return `(${position(formula.upper)} = ${position(formula.lower)} + 1)`;
        return `(${position(formula.lower)} = ${position(formula.upper)}.${formula.kind === "leftChild" ? 0 : 1})`;
      case "top":
        return `(${position(formula.at)} = ${branching ? "root" : "End"})`;
      case "bottom":
        return branching
          ? `(${position(formula.at)}.0 notin Nodes & ${position(formula.at)}.1 notin Nodes)`
          : `(${position(formula.at)} = 0)`;
      case "not":
        return `~${print(formula.body, depth)}`;
      case "and": {
        const operands = formula.operands.map((operand) => print(operand, depth));
        return `(${operands.join(operands.some(({ length }) => length > 100) ? "\n & " : " & ")})`;
      }
      case "iff":
        return `(${print(formula.left, depth)} <=> ${print(formula.right, depth)})`;
      case "exists":
        return `(ex1 ${position(bound)}: ${inside(position(bound))} & ${print(formula.body(bound), depth + 1)})`;
      case "existsSet":
        return `(ex2 ${set(bound)}: ${print(formula.body(bound), depth + 1)})`;
      case "count": {
        const x = variableAt(depth + 1);
        const members = `all1 ${position(x)}: ${position(x)} in ${set(bound)} <=> (${inside(position(x))} & ${print(formula.body(x), depth + 2)})`;
        return `(ex2 ${set(bound)}: (${members}) & ${sizePasses(bound, formula.test, depth + 1)})`;
      }
    }
  };
  const body = print(root, 0);
  const counters = Array.from(
    { length: largestCount },
    (_, below) =>
      `pred atLeast${below + 1}(var2 S) = ex1 x: x in S${below > 0 ? ` & atLeast${below}(S \\ {x})` : ""};`,
  );
  return [
    ...(branching ? ["ws2s;", "var2 Nodes;"] : ["ws1s;", "var1 End;"]),
    ...Array.from({ length: constants }, (_, track) => `var2 ${set(track)};`),
    ...counters,
    ...(branching ? ["root in Nodes & all1 x: (x.0 in Nodes | x.1 in Nodes) => x in Nodes;"] : []),
    `${body};\n`,
  ].join("\n");
}
