// Names and terms. A value's name, a number and `none` are read by the type that their place expects.
import type { Name } from "../../syntax/cursor.js";
import { type Location, suggestion } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import { adviceOn } from "../../syntax/ptm/foreign.js";
import type { Expression, Reference, Topology } from "../../syntax/ptm/tree.js";
import { literal, memberAt, type MemberRef, NONE, shift, type Term, variable } from "../formula.js";
import { BOOL, isFiniteType, POSITION, type Type, typeName, typesMix, valueNames } from "../types.js";
import { type ComponentSignature, type Globals, type Predicate, refuseBuiltIn } from "./declarations.js";

export interface Typed {
  readonly term: Term;
  readonly type: Type;
}

/** How much a formula may say: a guard may read the configuration, and only a property may say `deadlock`. */
export type Reach = "positions" | "configuration" | "deadlock";

/** Unwinds to the enclosing atom or part, so that one slip gives one error. */
export class TypeFault extends Error {
  constructor(
    readonly at: Location,
    message: string,
  ) {
    super(message);
  }
}

const NUMBER: Type = { kind: "range", low: 0, high: LIMITS.number };
const noun = (type: Type): string =>
  type.kind === "range" ? `a number${type === NUMBER ? "" : ` (${typeName(type)})`}` : `a ${typeName(type)}`;
const stepsIn = (term: Term): number => (term.kind === "shift" ? Math.abs(term.by) + stepsIn(term.of) : 0);

/** The name that stands alone here. `first`, `root` and their like can be a value's name too. */
function bareName(expression: Expression): string | undefined {
  if (expression.kind === "name") return expression.indices.length === 0 ? expression.name.text : undefined;
  return ["first", "last", "root", "deadlock"].includes(expression.kind) ? expression.kind : undefined;
}

export class Scope {
  constructor(
    readonly globals: Globals,
    readonly reach: Reach = "positions",
    /** What each bound name stands for: itself, or inside a predicate an argument. */
    private readonly bound: ReadonlyMap<string, Typed & { readonly at: Location }> = new Map(),
    /** The predicates that are being spelt out, the outermost first. */
    readonly calls: readonly Name[] = [],
    /** The variables of the formula that is being built, those around these predicates included. */
    private readonly inUse: ReadonlySet<string> = new Set(),
  ) {}

  reaching(reach: Reach): Scope {
    return new Scope(this.globals, reach, this.bound, this.calls, this.inUse);
  }

  with(names: readonly Name[], types: readonly Type[] = []): Scope {
    const { diagnostics, declared } = this.globals;
    const [bound, inUse] = [new Map(this.bound), new Set(this.inUse)];
    for (const [index, name] of names.entries()) {
      const hidden = bound.get(name.text)?.at ?? declared.get(name.text);
      if (this.calls.length === 0) {
        refuseBuiltIn(diagnostics, name, "variable");
        if (hidden)
          diagnostics.error(
            name,
            `the variable '${name.text}' hides an earlier declaration of that name`,
            hidden,
          );
      }
      let fresh = name.text;
      while (inUse.has(fresh)) fresh += "'";
      inUse.add(fresh);
      bound.set(name.text, { term: variable(fresh), type: types[index] ?? POSITION, at: name });
    }
    return new Scope(this.globals, this.reach, bound, this.calls, inUse);
  }

  /** The scope of a predicate's body, with the arguments put in. */
  calling(call: Name, { parameters }: Predicate, given: readonly Typed[]): Scope {
    const bound = new Map(parameters.map(({ name }, index) => [name.text, { ...given[index], at: name }]));
    return new Scope(this.globals, this.reach, bound, [...this.calls, call], this.inUse);
  }

  /** What a variable that `with` has bound is called in the model. */
  nameOf({ text }: Name): string {
    return (this.bound.get(text)?.term as Extract<Term, { kind: "variable" }>).name;
  }

  declares(name: string): boolean {
    return this.bound.has(name) || this.globals.declared.has(name);
  }

  /** The result of `check`, or `otherwise` after an error. A predicate's own errors are reported where it is declared. */
  attempt<T>(check: () => T, otherwise: T): T {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof TypeFault) || this.calls.length > 0) throw error;
      this.globals.diagnostics.error(error.at, error.message);
      return otherwise;
    }
  }

  requireTopology(topologies: readonly Topology[], at: Location, what: string): void {
    const { topology } = this.globals;
    if (topology && !topologies.includes(topology))
      throw new TypeFault(
        at,
        `${what} has no meaning on a ${topology}; it needs a ${topologies.join(" or ")}`,
      );
  }

  requireReach(reach: Exclude<Reach, "positions">, at: Location, what: string): void {
    if (this.reach === reach || this.reach === "deadlock") return;
    const where =
      reach === "deadlock"
        ? "a property"
        : "a property, an interaction or a top-level 'initial'; this formula speaks of positions alone";
    throw new TypeFault(
      this.calls[0] ?? at,
      `${what}${this.calls.length > 0 ? `, which '${this.calls[0].text}' has,` : ""} may stand only in ${where}`,
    );
  }

  unknown(name: Name, what: string, more: readonly string[] = []): TypeFault {
    const { declared, types, diagnostics } = this.globals;
    const owner = [...types.values()].find(
      (type) => type.kind === "enumeration" && type.values.includes(name.text),
    );
    if (owner)
      return new TypeFault(
        name,
        `'${name.text}' is a value of ${typeName(owner)}, but ${what} is expected here`,
      );
    const near = diagnostics.isFull()
      ? ""
      : suggestion(name.text, [...more, ...this.bound.keys(), ...declared.keys()]);
    const advice = adviceOn(name.text)?.advice;
    return new TypeFault(
      name,
      `unknown name '${name.text}' where ${what} is expected${near || (advice ? `; ${advice}` : "")}`,
    );
  }

  signatureOf(expression: Expression): ComponentSignature | undefined {
    return expression.kind === "name"
      ? this.globals.components.find(({ name }) => name === expression.name.text)
      : undefined;
  }

  member(reference: Reference): MemberRef {
    const { name, indices } = reference;
    const signature = this.signatureOf(reference);
    if (!signature && this.declares(name.text))
      throw new TypeFault(name, `'${name.text}' is neither a component nor a variable`);
    if (!signature) throw this.unknown(name, "a component or a variable");
    const noun = signature.type ? "cell" : "member";
    if (indices.length !== signature.arity)
      throw signature.arity === 0
        ? new TypeFault(indices[0].at, `'${name.text}' has one ${noun} and takes no position`)
        : new TypeFault(
            name,
            `'${name.text}' has many ${noun}s; say which, as in ${name.text}[${signature.arity === 1 ? "i" : "i, j"}]`,
          );
    return memberAt(
      this.globals.components.indexOf(signature),
      indices.map((index) => this.term(index, POSITION).term),
    );
  }

  /** The expression as the name of one of the type's values, if it is one. That wins over any other reading. */
  valueOf(expression: Expression, type: Type): Term | undefined {
    const name = bareName(expression);
    if (type.kind === "enumeration")
      return type.values.includes(name ?? "") ? literal(type.values.indexOf(name ?? "")) : undefined;
    return name === "none" && !isFiniteType(type) && !this.declares(name) ? NONE : undefined;
  }

  /** The type that the expression has wherever it stands, if its place has no say in that. */
  ownType(expression: Expression): Type | undefined {
    switch (expression.kind) {
      case "name": {
        const { text } = expression.name;
        if (this.globals.constants.includes(text)) return POSITION;
        return this.bound.get(text)?.type ?? this.signatureOf(expression)?.type;
      }
      case "number":
        return undefined;
      case "sum":
        return this.ownType(expression.left) ?? this.ownType(expression.right);
      case "remainder":
        return expression.of.kind === "number" ? undefined : NUMBER;
      default:
        return ["first", "last", "root", "left", "right", "parent"].includes(expression.kind)
          ? POSITION
          : BOOL;
    }
  }

  /** The type that fits both sides of a comparison. */
  commonType(left: Expression, right: Expression): Type {
    const [a, b] = [this.ownType(left), this.ownType(right)];
    if (a && this.valueOf(right, a)) return a;
    if (b && this.valueOf(left, b)) return b;
    const enumeration = [...this.globals.types.values()].find(
      (type) => this.valueOf(left, type) && this.valueOf(right, type),
    );
    return a ?? b ?? enumeration ?? (bareName(left) === "none" ? POSITION : NUMBER);
  }

  term(expression: Expression, expected: Type): Typed {
    const value = this.valueOf(expression, expected);
    const typed = value ? { term: value, type: expected } : this.termAsItIs(expression, expected);
    if (typesMix(typed.type, expected)) return typed;
    const near = suggestion(
      bareName(expression) ?? "",
      expected.kind === "enumeration" && bareName(expression) ? expected.values : [],
    );
    throw new TypeFault(
      expression.at,
      `this is ${noun(typed.type)}, but ${noun(expected)} is expected here${near}`,
    );
  }

  private named(reference: Reference, expected: Type): Typed {
    const { name, indices } = reference;
    const { constants, predicates } = this.globals;
    const bound = indices.length === 0 ? this.bound.get(name.text) : undefined;
    if (bound) return { term: bound.term, type: bound.type };
    if (indices.length === 0 && constants.includes(name.text))
      return { term: { kind: "constant", index: constants.indexOf(name.text) }, type: POSITION };
    if (predicates.has(name.text))
      throw new TypeFault(name, `'${name.text}' is a predicate, but ${noun(expected)} is expected here`);
    if (name.text === "none" && !this.declares("none"))
      throw new TypeFault(
        name,
        `'none' is no value of ${typeName(expected)}; only 'position?' and opaque types have it`,
      );
    if (!this.declares(name.text))
      throw this.unknown(
        name,
        noun(expected),
        expected.kind === "position" ? ["first", "last", "root", "none"] : valueNames(expected),
      );
    const member = this.member(reference);
    const { type } = this.globals.components[member.component];
    if (!type)
      throw new TypeFault(
        name,
        `'${name.text}' is a component, whose state is tested with 'is'; did you mean 'is'?`,
      );
    this.requireReach("configuration", name, "a variable");
    return { term: { kind: "cell", member }, type };
  }

  private step({ sign, left, right, at }: Extract<Expression, { kind: "sum" }>): Term {
    const from = this.term(left, POSITION).term;
    this.requireTopology(["ring", "line"], at, "a step with '+' or '-'");
    if (right.kind !== "number")
      throw new TypeFault(
        right.at,
        "a position steps by a written number only; positions and numbers do not mix",
      );
    const of = from.kind === "number" ? shift({ kind: "first" }, from.value) : from;
    const term: Term = { kind: "shift", of, by: sign > 0 ? right.value : 0 - right.value };
    if (stepsIn(term) > LIMITS.offset)
      throw new TypeFault(at, `this term goes too far: the limit is ${LIMITS.offset} steps`);
    return term;
  }

  private termAsItIs(expression: Expression, expected: Type): Typed {
    const { kind, at } = expression;
    switch (kind) {
      case "name":
        return this.named(expression, expected);
      case "truth":
        return { term: literal(Number(expression.value)), type: BOOL };
      case "number":
        if (expected.kind !== "position") return { term: literal(expression.value), type: NUMBER };
        this.requireTopology(["ring", "line"], at, "a number as a position");
        return { term: { kind, value: expression.value }, type: POSITION };
      case "sum": {
        if ((this.ownType(expression) ?? expected).kind === "position")
          return { term: this.step(expression), type: POSITION };
        const [left, right] = [expression.left, expression.right].map((side) => this.term(side, NUMBER).term);
        return { term: { kind, sign: expression.sign, left, right }, type: NUMBER };
      }
      case "remainder":
        return {
          term: { kind, of: this.term(expression.of, NUMBER).term, modulus: expression.modulus },
          type: NUMBER,
        };
      case "first":
      case "last":
      case "root":
        if (expected.kind === "position")
          this.requireTopology(kind === "root" ? ["tree"] : ["ring", "line"], at, `'${kind}'`);
        return { term: { kind }, type: POSITION };
      case "left":
      case "right":
      case "parent":
        this.requireTopology(["tree"], at, `'${kind}'`);
        return { term: { kind, of: this.term(expression.of, POSITION).term }, type: POSITION };
      default:
        throw new TypeFault(
          at,
          `this is a formula, but ${expected.kind === "bool" ? "a term is expected here; formulas are compared with '<->'" : `${noun(expected)} is expected here`}`,
        );
    }
  }
}
