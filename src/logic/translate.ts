// The paper's translation Tr, from the model's terms and formulas into WS1S or WS2S. The four topologies
// differ here and nowhere else.
import {
  compareNumbers,
  type Comparison,
  type Formula,
  type MemberRef,
  MIRRORED,
  type NumberTest,
  passes,
  shift,
  type Term,
  variable,
} from "../model/formula.js";
import type { Head, Model } from "../model/model.js";
import { relationAsTests } from "../model/valueTests.js";
import { Budget } from "../runtime/budget.js";
import { HERE, type Places, POINTS_NOWHERE } from "./tracks.js";
import {
  all,
  and,
  below,
  BOTTOM,
  count,
  exists,
  forall,
  iff,
  implies,
  inSet,
  not,
  or,
  type Predicate,
  same,
  some,
  TOP,
  type Variable,
  type Wss,
} from "./wss.js";

export type Environment = ReadonlyMap<string, Variable>;
export const NO_VARIABLES: Environment = new Map();
/** Bound to a variable that is known to be the anchor. No name of a model can be this one. */
export const ANCHOR = "#anchor";
const PREVIOUS = "#previous";
export const bind = (environment: Environment, name: string, x: Variable): Environment =>
  new Map(environment).set(name, x);

/** What a formula may say about a configuration. */
export interface Observations {
  readonly marked: Places;
  readonly budget: Budget;
  readonly deadlock?: (among?: readonly number[]) => Wss;
}

const truth = (value: boolean): Wss => (value ? TOP : BOTTOM);
const indexPasses = (x: Variable, test: NumberTest): Wss => count((y) => below(y, x), test);

export class Translation {
  /** Without `observations`, it takes only what speaks of positions alone. */
  constructor(
    readonly model: Model,
    private readonly observations?: Observations,
  ) {}

  private get observe(): Observations {
    return this.observations as Observations;
  }

  /** The first position or the root, where single components live. */
  isAnchor(at: Variable): Wss {
    return { kind: this.model.topology === "tree" ? "top" : "bottom", at };
  }

  /** `to` is `steps` positions after `from`. Halving keeps the formula shallow. */
  private isAfter(from: Variable, steps: number, to: Variable): Wss {
    if (steps === 0) return same(from, to);
    if (steps < 0) return this.isAfter(to, -steps, from);
    if (steps > 1)
      return exists((middle) =>
        and(this.isAfter(from, steps >> 1, middle), this.isAfter(middle, steps - (steps >> 1), to)),
      );
    const next: Wss = from === to ? BOTTOM : { kind: "leftChild", lower: from, upper: to };
    return this.model.topology === "ring"
      ? or(next, and({ kind: "top", at: from }, { kind: "bottom", at: to }))
      : next;
  }

  /** `x` is the position that the term names. */
  is(term: Term, environment: Environment, x: Variable): Wss {
    const child = (kind: "leftChild" | "rightChild", lower: Variable, upper: Variable): Wss =>
      lower === upper ? BOTTOM : { kind, lower, upper };
    switch (term.kind) {
      case "variable":
        return same(environment.get(term.name) as Variable, x);
      case "constant":
        return inSet(term.index, x);
      case "number":
        return term.value === 0 ? this.isAnchor(x) : indexPasses(x, { op: "==", value: term.value });
      case "first":
      case "root":
        return this.isAnchor(x);
      case "last":
        return { kind: "top", at: x };
      case "none":
        return BOTTOM;
      case "cell":
        return this.observe.marked(term.member.component, [HERE], x);
      case "literal":
      case "sum":
      case "remainder":
        throw new Error("a number is no position");
      case "shift":
        return this.at(term.of, environment, (from) => this.isAfter(from, term.by, x));
      case "left":
      case "right":
        return this.at(term.of, environment, (parent) =>
          child(term.kind === "left" ? "leftChild" : "rightChild", x, parent),
        );
      case "parent":
        return this.at(term.of, environment, (node) =>
          or(child("leftChild", node, x), child("rightChild", node, x)),
        );
    }
  }

  /** The term is defined, and its position satisfies `body`. Without a term, that is the anchor. */
  at(term: Term | undefined, environment: Environment, body: Predicate): Wss {
    if (term?.kind === "variable") return body(environment.get(term.name) as Variable);
    if (!term && environment.has(ANCHOR)) return body(environment.get(ANCHOR) as Variable);
    return exists((x) => and(term ? this.is(term, environment, x) : this.isAnchor(x), body(x)));
  }

  /** The component has a member at `x`, given that `x` is the anchor if the component is single. */
  private admits(component: number, x: Variable): Wss {
    const { index, where } = this.model.components[component];
    return index === undefined ? TOP : this.formula(where, bind(NO_VARIABLES, index, x));
  }

  hasMember(component: number, x: Variable): Wss {
    return this.model.components[component].index === undefined
      ? this.isAnchor(x)
      : this.admits(component, x);
  }

  /** The member exists, and its position satisfies `body`. */
  atMember({ component, index }: MemberRef, environment: Environment, body: Predicate): Wss {
    return this.at(index, environment, (x) => and(this.admits(component, x), body(x)));
  }

  /**
   * `atMember` for each. Neighbours such as `i + 2` and `i + 3` are bound one after the other: on a ring, separate
   * formulas would each have to remember the letters at the seam, which takes exponentially many states.
   */
  atMembers(items: readonly (readonly [MemberRef, Predicate])[], environment: Environment): Wss {
    const offset = ([{ index }]: (typeof items)[number]): number => (index?.kind === "shift" ? index.by : 0);
    const rows = new Map<string | number, typeof items>();
    for (const [at, item] of items.entries()) {
      const { index } = item[0];
      const key = index?.kind === "shift" ? JSON.stringify([index.of, index.by < 0]) : at;
      rows.set(key, [...(rows.get(key) ?? []), item]);
    }
    const along = ([item, ...later]: typeof items, index: Term | undefined, inner: Environment): Wss =>
      this.atMember({ ...item[0], index }, inner, (x) =>
        later.length === 0
          ? item[1](x)
          : and(
              item[1](x),
              along(
                later,
                shift(variable(PREVIOUS), offset(later[0]) - offset(item)),
                bind(inner, PREVIOUS, x),
              ),
            ),
      );
    return all(
      [...rows.values()]
        .map((row) => row.toSorted((a, b) => Math.abs(offset(a)) - Math.abs(offset(b))))
        .map((row) => along(row, row[0][0].index, environment)),
    );
  }

  /** The reference names the member at `x`. */
  isMember({ component, index }: MemberRef, environment: Environment, x: Variable): Wss {
    return index ? and(this.is(index, environment, x), this.admits(component, x)) : this.isAnchor(x);
  }

  /** The member at `x` exists and starts by this `initial` line. */
  startsBy(component: number, line: number, x: Variable): Wss {
    const { index, initial } = this.model.components[component];
    const environment = index === undefined ? NO_VARIABLES : bind(NO_VARIABLES, index, x);
    const conditions = initial.slice(0, line + 1).map(({ when }) => this.formula(when, environment));
    return all([this.hasMember(component, x), ...conditions.slice(0, line).map(not), conditions[line]]);
  }

  /** Some choice of parameters meets the head's condition and `body`. */
  someArguments({ parameters, where }: Head, body: (environment: Environment) => Wss): Wss {
    const choose = (index: number, environment: Environment): Wss =>
      index === parameters.length
        ? and(this.formula(where, environment), body(environment))
        : exists((x) => choose(index + 1, bind(environment, parameters[index], x)));
    return choose(0, NO_VARIABLES);
  }

  /** The structure is an instance of the model. */
  isInstance(): Wss {
    const { leastSize, constants, assumptions } = this.model;
    return all([
      count(() => TOP, { op: ">=", value: leastSize }),
      ...constants.map((_, track) => count((x) => inSet(track, x), { op: "==", value: 1 })),
      ...assumptions.map(({ formula }) => this.formula(formula, NO_VARIABLES)),
    ]);
  }

  private isAlwaysDefined(term: Term): boolean {
    return term.kind === "shift"
      ? this.model.topology === "ring" && this.isAlwaysDefined(term.of)
      : term.kind !== "number" && !("of" in term) && this.isNone(term) === BOTTOM;
  }

  private isNone(term: Term): Wss {
    if (term.kind !== "cell") return truth(term.kind === "none");
    const { component } = term.member;
    return this.model.components[component].states.length > POINTS_NOWHERE
      ? exists((x) => this.observe.marked(component, [POINTS_NOWHERE], x))
      : BOTTOM;
  }

  /** `none` equals itself, differs from every position, and is in no order. */
  private compareNone(left: Term, op: Comparison, right: Term, environment: Environment): Wss {
    const isPosition = (term: Term): Wss =>
      term.kind === "number" ? TOP : this.at(term, environment, () => TOP);
    if (op === "==") return and(this.isNone(left), this.isNone(right));
    return op === "!="
      ? or(and(this.isNone(left), isPosition(right)), and(isPosition(left), this.isNone(right)))
      : BOTTOM;
  }

  private compare(left: Term, op: Comparison, right: Term, environment: Environment): Wss {
    if (right.kind === "number") {
      if (left.kind === "number") return truth(compareNumbers(left.value, op, right.value));
      if (right.value === 0) return this.compare(left, op, { kind: "first" }, environment);
      return this.at(left, environment, (x) => indexPasses(x, { op, value: right.value }));
    }
    if (
      left.kind === "number" ||
      op === ">" ||
      op === ">=" ||
      (right.kind === "variable" && left.kind !== "variable" && op[0] !== "<")
    )
      return left.kind === "number"
        ? this.compare(right, MIRRORED[op], left, environment)
        : this.comparePositions(right, MIRRORED[op], left, environment);
    return this.comparePositions(left, op, right, environment);
  }

  /** `op` is neither `>` nor `>=`. */
  private comparePositions(left: Term, op: Comparison, right: Term, environment: Environment): Wss {
    return this.at(left, environment, (x) => {
      if (op === "==") return this.is(right, environment, x);
      if (op === "!=" && this.isAlwaysDefined(right)) return not(this.is(right, environment, x));
      return this.at(right, environment, (y) => {
        if (op === "!=") return not(same(x, y));
        const before = this.model.topology === "tree" ? below(y, x) : below(x, y);
        return op === "<" ? before : or(before, same(x, y));
      });
    });
  }

  formula(formula: Formula, environment: Environment): Wss {
    const inner = (operand: Formula): Wss => this.formula(operand, environment);
    switch (formula.kind) {
      case "truth":
        return truth(formula.value);
      case "deadlock":
        return (this.observe.deadlock as NonNullable<Observations["deadlock"]>)(formula.among);
      case "relation":
        // Without observations it compares constants, which costs nothing.
        return inner(relationAsTests(this.model, formula, this.observations?.budget ?? new Budget()));
      case "test":
        // A member that does not exist marks none of its places.
        return this.at(formula.member.index, environment, (x) =>
          this.observe.marked(formula.member.component, formula.states, x),
        );
      case "leaf":
        return this.at(formula.term, environment, (at) => ({ kind: "bottom", at }));
      case "compare":
        return or(
          formula.left.kind === "none" || formula.right.kind === "none"
            ? BOTTOM
            : this.compare(formula.left, formula.op, formula.right, environment),
          this.compareNone(formula.left, formula.op, formula.right, environment),
        );
      case "modulo": {
        const { term, test } = formula;
        return term.kind === "number"
          ? truth(passes(term.value, test))
          : this.at(term, environment, (x) => indexPasses(x, test));
      }
      case "size":
        return count(() => TOP, formula.test);
      case "not":
        return not(inner(formula.body));
      case "and":
        return all(formula.operands.map(inner));
      case "or":
        return some(formula.operands.map(inner));
      case "implies":
        return implies(inner(formula.left), inner(formula.right));
      case "iff":
        return iff(inner(formula.left), inner(formula.right));
      case "forall":
      case "exists":
      case "count": {
        const body: Predicate = (x) => this.formula(formula.body, bind(environment, formula.variable, x));
        return formula.kind === "count"
          ? count(body, formula.test)
          : formula.kind === "exists"
            ? exists(body)
            : forall(body);
      }
    }
  }
}
