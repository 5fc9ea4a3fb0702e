// The meaning of formulas in one instance, as the language reference states it. A quantifier tries every
// position, unless Kleene's logic shows that none can matter.
import { cached } from "../collections/numbering.js";
import {
  compareNumbers,
  type Formula,
  freeVariables,
  type MemberRef,
  passes,
  subformulas,
  termsOf,
  termsWithin,
  type Value,
} from "../model/formula.js";
import type { Model } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import type { Comparison } from "../syntax/ptm/tree.js";
import { NOWHERE, type Shape } from "./shape.js";
import {
  compileMember,
  compileTerm,
  DEFAULT_VALUES,
  type Frame,
  type Layout,
  type Names,
  NO_VALUE,
  UNDEFINED,
} from "./terms.js";

export type Test = (frame: Frame) => boolean;
export type Bindings = Map<string, number>;

/** A member whose state has not been chosen yet. */
export const UNSET = -1;

function comparison(op: Comparison, isTree: boolean): (a: number, b: number, shape: Shape) => boolean {
  if (op === "==") return (a, b) => a === b && a !== UNDEFINED;
  if (op === "!=") return (a, b) => a !== b && a !== UNDEFINED && b !== UNDEFINED;
  return (a, b, shape) => {
    if (a <= NO_VALUE || b <= NO_VALUE) return false;
    if (!isTree || a === b) return compareNumbers(a, op, b);
    const [ancestor, start] = op === "<" || op === "<=" ? [a, b] : [b, a];
    for (let node = start; node !== NOWHERE; node = shape.parent[node]) if (node === ancestor) return true;
    return false;
  };
}

/** Whether some test gives `decisive`, if that is true; whether none does, if it is false. */
function joined(tests: readonly Test[], decisive: boolean): Test {
  const [a, b] = tests;
  if (tests.length === 1) return a;
  if (tests.length === 2)
    return decisive ? (frame): boolean => a(frame) || b(frame) : (frame): boolean => a(frame) && b(frame);
  return (frame) => {
    for (let index = 0; index < tests.length; index++) if (tests[index](frame) === decisive) return decisive;
    return !decisive;
  };
}

function overPositions(body: Test, slot: number, decisive: boolean): Test {
  return (frame) => {
    const { size } = frame.shape;
    frame.budget.spend(1 + (size >> 2));
    for (let position = 0; position < size; position++) {
      frame.bound[slot] = position;
      if (body(frame) === decisive) return decisive;
    }
    return !decisive;
  };
}

function countOf(body: Test, slot: number, frame: Frame): number {
  let count = 0;
  frame.budget.spend(1 + (frame.shape.size >> 2));
  for (let position = 0; position < frame.shape.size; position++) {
    frame.bound[slot] = position;
    if (body(frame)) count++;
  }
  return count;
}

export function compileFormula(model: Model, formula: Formula, names: Names): Test {
  const inner = (operand: Formula): Test => compileFormula(model, operand, names);
  const [a, b] =
    formula.kind === "test" ? [] : termsOf(formula).map((term) => compileTerm(model, term, names));
  switch (formula.kind) {
    case "truth":
      return () => formula.value;
    case "deadlock":
      return (frame) => frame.isDeadlocked();
    case "test": {
      const locate = compileMember(model, formula.member, names);
      const allowed = new Uint8Array(model.components[formula.member.component].states.length);
      for (const state of formula.states) allowed[state] = 1;
      return (frame) => {
        const member = locate(frame);
        return member !== NOWHERE && allowed[frame.configuration[member]] === 1;
      };
    }
    case "leaf":
      return (frame) =>
        a(frame) >= 0 && frame.shape.left[a(frame)] === NOWHERE && frame.shape.right[a(frame)] === NOWHERE;
    case "compare":
    case "relation": {
      const holds = comparison(formula.op, formula.kind === "compare" && model.topology === "tree");
      return (frame) => holds(a(frame), b(frame), frame.shape);
    }
    case "modulo":
      return (frame) => a(frame) >= 0 && passes(a(frame), formula.test);
    case "size":
      return (frame) => passes(frame.shape.size, formula.test);
    case "not": {
      const body = inner(formula.body);
      return (frame) => !body(frame);
    }
    case "and":
    case "or":
      return joined(formula.operands.map(inner), formula.kind === "or");
    case "implies":
    case "iff": {
      const [left, right] = [inner(formula.left), inner(formula.right)];
      return formula.kind === "iff"
        ? (frame): boolean => left(frame) === right(frame)
        : (frame): boolean => !left(frame) || right(frame);
    }
    case "count": {
      const body = compileFormula(model, formula.body, [...names, formula.variable]);
      return (frame) => passes(countOf(body, names.length, frame), formula.test);
    }
    case "forall":
    case "exists": {
      const decisive = formula.kind === "exists";
      const search = overPositions(
        compileFormula(model, formula.body, [...names, formula.variable]),
        names.length,
        decisive,
      );
      // Without this, a long list of variables would cost the size to the power of its length.
      const isWorthIt = compileMayBe(model, formula, decisive, names, false);
      return isWorthIt ? (frame): boolean => (isWorthIt(frame) ? search(frame) : !decisive) : search;
    }
  }
}

/** Whether every constant and cell that the atom reads has been chosen. */
function compileIsKnown(model: Model, atom: Formula, names: Names): Test {
  const isSet = (member: MemberRef): Test => {
    const locate = compileMember(model, member, names);
    return (frame) => frame.configuration[locate(frame)] !== UNSET;
  };
  const inTerms = termsOf(atom)
    .flatMap(termsWithin)
    .reverse()
    .flatMap((term): Test[] =>
      term.kind === "cell"
        ? [isSet(term.member)]
        : term.kind === "constant"
          ? [(frame): boolean => term.index < frame.constants.length]
          : [],
    );
  return joined([...inTerms, ...(atom.kind === "test" ? [isSet(atom.member)] : [])], false);
}

/**
 * A test that fails only if the formula cannot be `wanted`, whatever is still open; nothing if it would never
 * fail. Open are the names beyond `names`, and in a `partial` frame the unset members and unplaced constants.
 */
export function compileMayBe(
  model: Model,
  formula: Formula,
  wanted: boolean,
  names: Names,
  partial: boolean,
): Test | undefined {
  const inner = (operand: Formula, value = wanted, scope = names): Test | undefined =>
    compileMayBe(model, operand, value, scope, partial);
  const join = (tests: (Test | undefined)[], isChoice: boolean): Test | undefined => {
    const known = tests.filter((test) => test !== undefined);
    return known.length === 0 || (isChoice && known.length < tests.length)
      ? undefined
      : joined(known, isChoice);
  };
  switch (formula.kind) {
    case "not":
      return inner(formula.body, !wanted);
    case "and":
    case "or":
      return join(
        formula.operands.map((operand) => inner(operand)),
        (formula.kind === "or") === wanted,
      );
    case "implies":
      return join([inner(formula.left, !wanted), inner(formula.right)], wanted);
    case "forall":
    case "exists": {
      if (!partial)
        return inner(
          formula.body,
          wanted,
          names.map((name) => (name === formula.variable ? "" : name)),
        );
      const body = inner(formula.body, wanted, [...names, formula.variable]);
      return body && overPositions(body, names.length, (formula.kind === "exists") === wanted);
    }
    case "count": {
      const [mayHold, mayFail] = partial
        ? [true, false].map((value) => inner(formula.body, value, [...names, formula.variable]))
        : [];
      if (!mayHold || !mayFail) return undefined;
      return (frame) => {
        const most = countOf(mayHold, names.length, frame);
        for (let count = frame.shape.size - countOf(mayFail, names.length, frame); count <= most; count++)
          if (passes(count, formula.test) === wanted) return true;
        return false;
      };
    }
    default: {
      const isAtom = formula.kind !== "iff" && formula.kind !== "deadlock";
      if (
        (!isAtom && (!partial || formula.kind === "deadlock")) ||
        !freeVariables(formula).every((name) => names.includes(name))
      )
        return undefined;
      const holds = compileFormula(model, formula, names);
      if (!partial) return wanted ? holds : (frame): boolean => !holds(frame);
      const atomsOf = (each: Formula): Formula[] =>
        subformulas(each).length > 0 ? subformulas(each).flatMap(atomsOf) : [each];
      const atoms = atomsOf(formula);
      if (!atoms.every((atom) => freeVariables(atom).every((name) => names.includes(name)))) return undefined;
      const isKnown = joined(
        atoms.map((atom) => compileIsKnown(model, atom, names)),
        false,
      );
      return (frame) => !isKnown(frame) || holds(frame) === wanted;
    }
  }
}

export function compileValue(model: Model, value: Value, names: Names): (frame: Frame) => number {
  if (value.kind !== "if") return compileTerm(model, value, names);
  const condition = compileFormula(model, value.condition, names);
  const [then, otherwise] = [value.then, value.otherwise].map((branch) => compileValue(model, branch, names));
  return (frame) => (condition(frame) ? then(frame) : otherwise(frame));
}

/** A frame for what speaks of positions alone. */
export function frameOn(
  { shape, constants, values = DEFAULT_VALUES }: Layout,
  budget: Budget,
  memberAt: Frame["memberAt"] = [],
): Frame {
  return {
    shape,
    constants,
    values,
    budget,
    memberAt,
    configuration: [],
    bound: [],
    isDeadlocked: () => false,
  };
}

const compiled = new WeakMap<Model, WeakMap<Formula, Map<string, Test>>>();

export function evaluate(
  model: Model,
  formula: Formula,
  frame: Frame,
  bindings: Bindings = new Map(),
): boolean {
  const names = [...bindings.keys()];
  const ofFormula = cached(
    cached(compiled, model, () => new WeakMap()),
    formula,
    () => new Map<string, Test>(),
  );
  frame.bound.splice(0, names.length, ...bindings.values());
  return cached(ofFormula, names.join(), () => compileFormula(model, formula, names))(frame);
}

/** Every list of `length` positions, in lexicographic order. */
export function* tuples(length: number, size: number): Generator<number[]> {
  const tuple = new Array<number>(length).fill(0);
  for (let digit = 0; digit >= 0;) {
    yield tuple.slice();
    for (digit = length - 1; digit >= 0 && ++tuple[digit] === size; digit--) tuple[digit] = 0;
  }
}
