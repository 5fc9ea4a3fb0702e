// The automata of atomic formulas. A position variable is a track with a single 1; what an automaton does
// on other tracks does not matter, because the variable's quantifier rules them out.
import { ABSENT, type Automaton, type Space } from "../automata/automaton.js";
import { type Diagram, leaf, valueOf } from "../automata/diagrams.js";
import { Numbering } from "../collections/numbering.js";
import { counterFor, type NumberTest, passes } from "../model/formula.js";
import type { Variable, Wss } from "./wss.js";

const FAILED = -1;

/** An automaton that reads two Boolean conditions of each letter. A missing child has the state 0. */
function tabulate(
  space: Space,
  [first, second]: readonly [Diagram, Diagram],
  next: (left: number, right: number, first: boolean, second: boolean) => number,
  accepts: (state: number) => boolean,
): Automaton {
  const { diagrams } = space;
  const bits = diagrams.combiner((a, b) => (a < 0 && b < 0 ? leaf(valueOf(a) + 2 * valueOf(b)) : undefined))(
    first,
    second,
  );
  const states = new Numbering<number>();
  states.of(ABSENT, ABSENT);
  return {
    space,
    size: () => states.values.length,
    step(leftNumber, rightNumber) {
      const left = states.values[leftNumber];
      const right = states.values[rightNumber];
      if (left === FAILED || right === FAILED) return leaf(states.of(FAILED, FAILED));
      return diagrams.mapper((read) => {
        const state = next(left, right, (read & 1) !== 0, read > 1);
        return states.of(state, state);
      })(bits);
    },
    accepts: (state) => states.values[state] !== FAILED && accepts(states.values[state]),
    sinkVerdict: () => undefined,
  };
}

const markOf = (space: Space, variable: Variable): Diagram => space.diagrams.test(variable, 2, [1]);

/** The number of positions whose letter is among `letters` passes the test. */
export function countAutomaton(space: Space, letters: Diagram, test: NumberTest): Automaton {
  const { add } = counterFor(test);
  const next = (left: number, right: number, counted: boolean): number =>
    add(add(left, right), counted ? 1 : 0);
  return tabulate(space, [letters, letters], next, (amount) => passes(amount, test));
}

/** The variable marks exactly one position, and its letter is among `letters`. */
export function letterAutomaton(space: Space, at: Variable, letters: Diagram): Automaton {
  const next = (left: number, right: number, marked: boolean, fits: boolean): number => {
    const marks = left + right + (marked ? 1 : 0);
    return marks > 1 || (marked && !fits) ? FAILED : marks;
  };
  return tabulate(space, [markOf(space, at), letters], next, (marks) => marks === 1);
}

const [UNSEEN, LOWER_SEEN, DONE] = [0, 1, 3];

export function relationAutomaton(
  space: Space,
  { kind, lower, upper }: Extract<Wss, { lower: Variable }>,
): Automaton {
  const next = (left: number, right: number, isLower: boolean, isUpper: boolean): number => {
    const state = left + right;
    if ((left !== UNSEEN && right !== UNSEEN) || (isLower && isUpper)) return FAILED;
    if (isLower) return state === UNSEEN ? LOWER_SEEN : FAILED;
    if (isUpper)
      return (kind === "below" ? state : kind === "leftChild" ? left : right) === LOWER_SEEN ? DONE : FAILED;
    return state === LOWER_SEEN && kind !== "below" ? FAILED : state;
  };
  return tabulate(space, [markOf(space, lower), markOf(space, upper)], next, (state) => state === DONE);
}

export function endAutomaton(space: Space, kind: "top" | "bottom", at: Variable): Automaton {
  // A leaf is known by its children's state 0, so no real node may have it.
  const unmarked = kind === "top" ? UNSEEN : 1;
  const next = (left: number, right: number, marked: boolean): number => {
    if (kind === "top") return left + right !== UNSEEN ? FAILED : marked ? DONE : unmarked;
    if (marked) return left + right === UNSEEN ? DONE : FAILED;
    return left === DONE && right === DONE ? FAILED : Math.max(left, right, unmarked);
  };
  const mark = markOf(space, at);
  return tabulate(space, [mark, mark], next, (state) => state === DONE);
}
