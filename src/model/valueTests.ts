// Comparisons of numbers, truth values and enumerations, as tests of single cells. A sum of k cells costs the
// product of k - 1 of their widths.
import type { Budget } from "../runtime/budget.js";
import { compareNumbers, type Formula, junction, type Term, truth } from "./formula.js";
import type { Model, VariableDeclaration } from "./model.js";
import { lowOf } from "./types.js";

function boundsOf(model: Model, term: Term): [low: number, high: number] {
  if (term.kind === "cell") {
    const { states, variable } = model.components[term.member.component];
    const low = lowOf((variable as VariableDeclaration).type);
    return [low, low + states.length - 1];
  }
  if (term.kind === "remainder") return [0, term.modulus - 1];
  if (term.kind !== "sum") return term.kind === "literal" ? [term.value, term.value] : [0, -1];
  const [[a, b], [c, d]] = [boundsOf(model, term.left), boundsOf(model, term.right)];
  return term.sign > 0 ? [a + c, b + d] : [a - d, b - c];
}

/** Both terms are defined, and their values are so related. The narrower one is split into its cases. */
function bothAre(
  model: Model,
  left: Term,
  right: Term,
  holds: (a: number, b: number) => boolean,
  budget: Budget,
): Formula {
  const [[low, high], [otherLow, otherHigh]] = [boundsOf(model, left), boundsOf(model, right)];
  if (high - low > otherHigh - otherLow) return bothAre(model, right, left, (b, a) => holds(a, b), budget);
  const cases = Array.from({ length: high - low + 1 }, (_, index) => low + index).map((a) =>
    junction("and", [
      valueIs(model, left, (value) => value === a, budget),
      valueIs(model, right, (b) => holds(a, b), budget),
    ]),
  );
  return junction("or", cases);
}

/** The term, of a finite type and without parameters, is defined and has a value that `fits`. */
export function valueIs(model: Model, term: Term, fits: (value: number) => boolean, budget: Budget): Formula {
  switch (term.kind) {
    case "literal":
      return truth(fits(term.value));
    case "sum":
      return bothAre(model, term.left, term.right, (a, b) => fits(a + term.sign * b), budget);
    case "remainder":
      return valueIs(
        model,
        term.of,
        (value) => fits(value - term.modulus * Math.floor(value / term.modulus)),
        budget,
      );
    case "cell": {
      const [low, high] = boundsOf(model, term);
      const states: number[] = [];
      for (let value = low; value <= high; value++) if (fits(value)) states.push(value - low);
      budget.spend(1 + ((high - low) >> 3));
      return states.length > 0 ? { kind: "test", member: term.member, states } : truth(false);
    }
    default:
      throw new Error(`a term of the kind ${term.kind} has no finite type`);
  }
}

export function relationAsTests(
  model: Model,
  { left, op, right }: Extract<Formula, { kind: "relation" }>,
  budget: Budget,
): Formula {
  return bothAre(model, left, right, (a, b) => compareNumbers(a, op, b), budget);
}
