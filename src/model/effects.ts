// The rules for firings as first-order formulas: when one is enabled, and what each member can become by it.
// Members choose independently, so these two describe a step exactly. Quadratic in an interaction's parts.
import type { Budget } from "../runtime/budget.js";
import {
  compare,
  type Formula,
  indicesOf,
  junction,
  literal,
  type MemberRef,
  negation,
  NONE,
  quantified,
  related,
  type Term,
  truth,
  type Value,
  variable,
} from "./formula.js";
import {
  indexNames,
  type Interaction,
  type Model,
  movesUnder,
  type Part,
  type VariableDeclaration,
  writtenBy,
} from "./model.js";
import { inFormula, inPart, inValue, reindexed } from "./substitute.js";
import { BOOL, isFiniteType, isOptional, lowOf, type Type, typeName, valueNames } from "./types.js";
import { valueIs } from "./valueTests.js";

/** The same firings, by interactions whose parameters are positions or opaque values, and never `none`. */
function withoutFiniteParameters(interaction: Interaction): Interaction[] {
  const { parameters, types, where, parts } = interaction;
  const at = types?.findIndex((type) => isFiniteType(type) || isOptional(type)) ?? -1;
  if (!types || at < 0) return [interaction];
  const type = types[at];
  const withValue = (term: Term): Interaction => {
    const by = new Map([[parameters[at], term]]);
    return {
      ...interaction,
      parameters: parameters.toSpliced(at, 1),
      types: types.toSpliced(at, 1),
      where: inFormula(where, by),
      parts: parts.map((part) => inPart(part, by)),
    };
  };
  const cases =
    "optional" in type
      ? [withValue(NONE), { ...interaction, types: types.with(at, { ...type, optional: false }) }]
      : valueNames(type).map((_, index) => withValue(literal(lowOf(type) + index)));
  return cases.flatMap(withoutFiniteParameters);
}

/** What is asked of a member's next state: some states of a finite type, or else anything about a term for its value. */
export type Wanted = readonly number[] | ((value: Term) => Formula);

const and = (...operands: Formula[]): Formula => junction("and", operands);
const or = (...operands: Formula[]): Formula => junction("or", operands);

/** `body` holds of the branch that the value takes. */
function overBranches(value: Value, body: (term: Term) => Formula): Formula {
  if (value.kind !== "if") return body(value);
  const [then, otherwise] = [overBranches(value.then, body), overBranches(value.otherwise, body)];
  if (then.kind === "truth" && otherwise.kind === "truth" && then.value === otherwise.value) return then;
  return or(and(value.condition, then), and(negation(value.condition), otherwise));
}

/** The value, which must be one of the variable's type, is as wanted. */
function valueFits(model: Model, component: number, value: Value, wanted: Wanted, budget: Budget): Formula {
  if (typeof wanted === "function") return overBranches(value, wanted);
  const low = lowOf(model.components[component].variable?.type ?? BOOL);
  return overBranches(value, (term) =>
    valueIs(model, term, (number) => wanted.includes(number - low), budget),
  );
}

/** An interaction without finite parameters. The formulas have its parameters free, and no name of theirs has a `#`. */
export class Effects {
  /** There is a firing, and it is enabled. */
  readonly enabled: Formula;
  /** The components and variables that it may change. */
  readonly written: readonly number[];
  private fresh = 0;

  constructor(
    private readonly model: Model,
    readonly interaction: Interaction,
    private readonly budget: Budget,
  ) {
    const { where, parts } = interaction;
    const changing = parts.filter(({ action }) => action.kind !== "test");
    this.written = writtenBy(interaction);
    this.enabled = and(
      where,
      ...parts.map((part) => this.isPossible(part)),
      ...changing.flatMap((a, index) => changing.slice(0, index + 1).map((b) => negation(this.clash(a, b)))),
      parts.some(({ each }) => !each)
        ? truth(true)
        : or(...parts.map((part) => this.someNamedBy(part, () => truth(true)))),
    );
  }

  private isPosition(term: Term): Formula {
    const isSure =
      term.kind === "cell"
        ? !isOptional(this.typeOf(term.member)) && !term.member.index
        : ["variable", "constant", "first", "last", "root"].includes(term.kind);
    if (isSure || term.kind === "none") return truth(isSure);
    return term.kind === "number"
      ? { kind: "size", test: { op: ">", value: term.value } }
      : and(compare(term, "==", term), compare(term, "!=", NONE));
  }

  private typeOf({ component }: MemberRef): Type {
    return (this.model.components[component].variable as VariableDeclaration).type;
  }

  private exists(member: MemberRef): Formula {
    const { index, where } = this.model.components[member.component];
    const indices = indicesOf(member);
    const isSure = where.kind === "truth" && where.value;
    if (index === undefined || isSure) return and(...indices.map((term) => this.isPosition(term)));
    return { kind: "test", member, states: [...this.model.components[member.component].states.keys()] };
  }

  private isOfType(term: Term, member: MemberRef): Formula {
    const type = this.typeOf(member);
    if (term.kind === "cell" && typeName(this.typeOf(term.member)) === typeName(type))
      return this.exists(term.member);
    if (isFiniteType(type))
      return valueFits(this.model, member.component, term, [...valueNames(type).keys()], this.budget);
    const isNone =
      term.kind === "cell" || term.kind === "none" ? related(term, "==", NONE, type) : truth(false);
    const isValue =
      type.kind === "position"
        ? this.isPosition(term)
        : term.kind === "variable"
          ? truth(true)
          : related(term, "!=", NONE, type);
    return isOptional(type) ? (term.kind === "none" ? truth(true) : or(isValue, isNone)) : isValue;
  }

  /** The part with new names for its own variables, or with the terms of `given` in their place. */
  private opened(part: Part, given: ReadonlyMap<string, Term> = new Map()): [Part, string[]] {
    const own = part.each?.variables ?? [];
    const by = new Map(own.map((name) => [name, given.get(name) ?? variable(`${name}#${this.fresh++}`)]));
    return [
      inPart(part, by),
      own
        .filter((name) => !given.has(name))
        .map((name) => (by.get(name) as Extract<Term, { kind: "variable" }>).name),
    ];
  }

  /** The part names some member of which `body` holds. */
  private someNamedBy(part: Part, body: (named: Part) => Formula): Formula {
    const [named, variables] = this.opened(part);
    const holds = body(named);
    return quantified(
      "exists",
      variables,
      and(
        holds.kind === "truth" && !holds.value ? holds : (named.each?.where ?? truth(true)),
        this.exists(named.member),
        holds,
      ),
    );
  }

  /** The part names `target`, which must exist, and `body` holds of that naming. */
  private names(part: Part, target: MemberRef, body: (named: Part) => Formula): Formula {
    const [own, theirs] = [indicesOf(part.member), indicesOf(target)];
    // Where an index is just the part's variable, the target's index is its only value.
    const given = own.flatMap((term, at) =>
      term.kind === "variable" && part.each?.variables.includes(term.name) && theirs[at].kind === "variable"
        ? [[term.name, theirs[at]] as const]
        : [],
    );
    const [named, variables] = this.opened(part, new Map(given));
    const same = indicesOf(named.member).map((term, at) =>
      term === theirs[at] ? truth(true) : compare(term, "==", theirs[at]),
    );
    return quantified("exists", variables, and(...same, named.each?.where ?? truth(true), body(named)));
  }

  /** Each member that the part names has a move or gets a value, and a plain part names one. */
  private isPossible(part: Part): Formula {
    const works = ({ member, action }: Part): Formula => {
      if (action.kind === "assign")
        return action.value ? overBranches(action.value, (term) => this.isOfType(term, member)) : truth(true);
      const moves = movesUnder(this.model.components[member.component], [action]) ?? [];
      return { kind: "test", member, states: [...new Set(moves.map(({ from }) => from))] };
    };
    if (part.each) return negation(this.someNamedBy(part, (named) => negation(works(named))));
    return part.action.kind === "assign" ? and(this.exists(part.member), works(part)) : works(part);
  }

  /** The parts give one member two ports or two values. They may be one part. */
  private clash(a: Part, b: Part): Formula {
    const isOneToOne = (a.each?.variables ?? []).every((name) =>
      indicesOf(a.member).some((term) => term.kind === "variable" && term.name === name),
    );
    if (a.member.component !== b.member.component || (a === b && isOneToOne)) return truth(false);
    const differ = ({ action: x }: Part, { action: y }: Part): Formula => {
      if (x.kind !== "assign" || y.kind !== "assign")
        return truth(x.kind === "port" && y.kind === "port" && x.port !== y.port);
      const other = y.value;
      return x.value && other
        ? overBranches(x.value, (s) => overBranches(other, (t) => related(s, "!=", t, this.typeOf(a.member))))
        : truth(false);
    };
    return this.someNamedBy(a, (first) => this.names(b, first.member, (second) => differ(first, second)));
  }

  /** By an enabled firing, the member, which must exist, can get a state as wanted. Some value must be such a one. */
  becomes(target: MemberRef, wanted: Wanted): Formula {
    const { model, budget } = this;
    const { component } = target;
    const parts = this.interaction.parts.filter(
      ({ member, action }) => member.component === component && action.kind !== "test",
    );
    const isAny = ({ action }: Part): boolean => action.kind === "assign" && !action.value;
    const isNamedBy = (some: readonly Part[]): Formula =>
      or(...some.map((part) => this.names(part, target, () => truth(true))));
    const gives = ({ member, action }: Part): Formula => {
      // The part's index is the target's here. Saying so keeps `x[t] := x[t] + 1` a matter of one position.
      const atTarget = (value: Value): Value =>
        member.index && target.index ? reindexed(value, member.index, target.index) : value;
      if (action.kind === "assign")
        return valueFits(model, component, atTarget(action.value as Value), wanted, budget);
      const moves = (movesUnder(model.components[component], [action]) ?? []).filter(({ to }) =>
        (wanted as readonly number[]).includes(to),
      );
      return moves.length > 0
        ? { kind: "test", member: target, states: [...new Set(moves.map(({ from }) => from))] }
        : truth(false);
    };
    const definite = parts.filter((part) => !isAny(part));
    const stays: Formula =
      typeof wanted === "function"
        ? wanted({ kind: "cell", member: target })
        : { kind: "test", member: target, states: wanted };
    return or(
      ...definite.map((part) => this.names(part, target, gives)),
      and(negation(isNamedBy(definite)), or(isNamedBy(parts.filter(isAny)), stays)),
    );
  }
}

export function effectsOf(model: Model, interaction: Interaction, budget: Budget): Effects[] {
  return withoutFiniteParameters(interaction).map((each) => new Effects(model, each, budget));
}

/** The member, which must exist, may start in a state as wanted, as far as its own declaration says. */
export function mayStart(model: Model, target: MemberRef, wanted: Wanted, budget: Budget): Formula {
  const component = model.components[target.component];
  const by = new Map(indicesOf(target).map((term, at) => [indexNames(component)[at], term]));
  const { variable: declared, initial } = component;
  if (declared)
    return declared.start
      ? valueFits(model, target.component, inValue(declared.start, by), wanted, budget)
      : truth(true);
  return initial.reduceRight<Formula>((later, { states, when }) => {
    const applies = inFormula(when, by);
    return or(
      and(applies, truth(states.some((state) => (wanted as readonly number[]).includes(state)))),
      and(negation(applies), later),
    );
  }, truth(false));
}
