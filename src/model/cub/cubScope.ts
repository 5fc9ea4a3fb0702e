// The terms and formulas of a `.cub` file, typed and lowered. Predicates are spelt out.
import { isUpper } from "../../syntax/cub/parseCub.js";
import type { CubFormula, CubTerm } from "../../syntax/cub/tree.js";
import type { Name } from "../../syntax/cursor.js";
import { type Location, suggestion } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { Comparison } from "../../syntax/ptm/tree.js";
import {
  compare,
  type Formula,
  freeVariables,
  junction,
  literal,
  memberAt,
  MIRRORED,
  negation,
  NONE,
  quantified,
  related,
  type Term,
  truth,
  variable,
} from "../formula.js";
import { requireDistinct } from "../names.js";
import { compareExactly, exactly } from "./numbers.js";
import { type CubSymbol, type CubSymbols, isNumeric } from "./symbols.js";

export interface TypedTerm {
  readonly term: Term;
  /** As the file names it. Missing after an error. */
  readonly type?: string;
  readonly symbol?: CubSymbol;
  /** The text of a number. */
  readonly number?: string;
}

/** What one reading of a file shares. */
export interface CubContext {
  readonly symbols: CubSymbols;
  readonly predicates: Map<string, { readonly variables: readonly Name[]; readonly body: CubFormula }>;
  /** Quantifiers that take in a conjunct which does not mention their variable. */
  readonly overreaching: Set<Name>;
  nodes: number;
  depth: number;
}

const FAULTY: TypedTerm = { term: NONE };

export const allDistinct = (names: readonly string[], others: readonly string[] = []): Formula[] =>
  names.flatMap((name, index) =>
    [...others, ...names.slice(0, index)].map((earlier) => compare(variable(earlier), "!=", variable(name))),
  );

export class CubScope {
  constructor(
    readonly context: CubContext,
    private readonly bound: ReadonlyMap<string, TypedTerm> = new Map(),
    /** The model's names for the processes in scope, hidden ones too. */
    private readonly taken: readonly string[] = [],
    /** What `forall_other` leaves out. */
    readonly parameters: readonly string[] = [],
  ) {}

  error(at: Location, message: string): TypedTerm {
    this.context.symbols.diagnostics.error(at, message);
    return FAULTY;
  }

  /** The scope with new process variables, and the model's names for them. */
  binding(variables: readonly Name[], areParameters = false): [CubScope, string[]] {
    requireDistinct(this.context.symbols.diagnostics, variables, "variable");
    const [bound, taken] = [new Map(this.bound), [...this.taken]];
    for (const { text } of variables) {
      let name = text;
      while (taken.includes(name)) name += "_";
      taken.push(name);
      bound.set(text, { term: variable(name), type: "proc" });
    }
    const names = taken.slice(this.taken.length);
    return [new CubScope(this.context, bound, taken, areParameters ? names : this.parameters), names];
  }

  letting(name: Name, term: CubTerm): CubScope {
    return new CubScope(
      this.context,
      new Map(this.bound).set(name.text, this.term(term)),
      this.taken,
      this.parameters,
    );
  }

  isBound({ text }: Name): boolean {
    return text.startsWith("#") || this.bound.has(text);
  }

  private process(name: Name): TypedTerm {
    const { size } = this.context.symbols;
    if (!name.text.startsWith("#"))
      return (
        this.bound.get(name.text) ??
        this.error(name, `unknown name '${name.text}'${suggestion(name.text, this.bound.keys())}`)
      );
    const value = Number(name.text.slice(1)) - 1;
    if (value < (size ?? 0)) return { term: { kind: "number", value }, type: "proc" };
    return this.error(
      name,
      size === undefined
        ? `'${name.text}' needs 'number_procs' at the top of the file`
        : `there are only ${size} processes`,
    );
  }

  cell(at: Name, indices: readonly Name[]): TypedTerm {
    const { variables, constructors } = this.context.symbols;
    const symbol = variables.get(at.text);
    if (!symbol)
      return this.error(
        at,
        `unknown variable '${at.text}'${suggestion(
          at.text,
          [...variables.keys(), ...constructors.keys()].filter((name) => name !== at.text),
        )}`,
      );
    if (symbol.arity !== indices.length)
      return this.error(
        at,
        `'${at.text}' takes ${symbol.arity === 1 ? "1 index" : `${symbol.arity} indices`}, not ${indices.length}`,
      );
    const terms = indices.map((name) => {
      const { term, type } = this.process(name);
      if (type !== undefined && term.kind !== "variable" && term.kind !== "number")
        this.error(name, `an index must be a process variable, and '${name.text}' stands for something else`);
      return term;
    });
    return { term: { kind: "cell", member: memberAt(symbol.component, terms) }, type: symbol.type, symbol };
  }

  term(term: CubTerm): TypedTerm {
    const { symbols } = this.context;
    const { at } = term;
    if (term.kind === "number")
      return { term: NONE, type: at.text.includes(".") ? "real" : "int", number: at.text };
    if (term.kind === "cell") return this.cell(at, term.indices);
    if (term.kind === "name") {
      const constructor = symbols.constructors.get(at.text);
      return constructor
        ? { term: literal(constructor.value), type: constructor.type }
        : isUpper(at)
          ? this.cell(at, [])
          : this.process(at);
    }
    const offset = this.term(term.offset);
    const base = term.base ? this.term(term.base) : offset;
    if (offset.symbol && !offset.symbol.isConstant)
      return this.error(
        term.offset.at,
        `only a number or a 'const' can be added or multiplied, and '${offset.symbol.name.text}' may change`,
      );
    if (!this.haveOneType(at, base, offset)) return FAULTY;
    if (!isNumeric(base.type as string))
      return this.error(at, `arithmetic needs int or real, not ${base.type}`);
    this.noteCounter(at, base, offset);
    return { term: NONE, type: base.type };
  }

  private haveOneType(at: Location, left: TypedTerm, right: TypedTerm): boolean {
    if (left.type && right.type && left.type !== right.type)
      this.error(at, `the types differ: ${left.type} and ${right.type}`);
    return left.type !== undefined && left.type === right.type;
  }

  private noteCounter(at: Location, ...terms: TypedTerm[]): void {
    const name = terms.find(({ symbol }) => symbol)?.symbol?.name.text;
    this.context.symbols.giveUp(
      at,
      `${name ? `'${name}'` : "a number"} is a counter: it is not only compared with and assigned literals`,
    );
  }

  /** The classes of a number's values that are so related to the literal. */
  private classesWhere(symbol: CubSymbol, op: Comparison, number: string): number[] {
    symbol.literals.add(number);
    return this.context.symbols
      .classesOf(symbol)
      .flatMap(({ example }, index) => (compareExactly(example, op, exactly(number)) ? [index] : []));
  }

  /** The term as a value for the cell. */
  valueFor(target: TypedTerm, term: CubTerm): Term {
    const value = this.term(term);
    if (
      !this.haveOneType(term.at, target, value) ||
      !isNumeric(value.type as string) ||
      value.symbol === target.symbol
    )
      return value.term;
    if (value.number !== undefined)
      return literal(this.classesWhere(target.symbol as CubSymbol, "==", value.number)[0]);
    this.noteCounter(term.at, target);
    return NONE;
  }

  private comparison(at: Location, left: TypedTerm, op: Comparison, right: TypedTerm): Formula {
    const { symbols } = this.context;
    if (!this.haveOneType(at, left, right)) return truth(true);
    const type = left.type as string;
    if (!isNumeric(type)) {
      if (op !== "==" && op !== "!=") {
        if (type === "proc") symbols.order ??= at;
        else this.error(at, `only proc, int and real are ordered, and this is ${type}`);
      }
      return related(left.term, op, right.term, symbols.typeNamed(type));
    }
    if (left.number !== undefined)
      return right.number === undefined
        ? this.comparison(at, right, MIRRORED[op], left)
        : truth(compareExactly(exactly(left.number), op, exactly(right.number)));
    if (left.symbol && left.term.kind === "cell" && right.number !== undefined)
      return {
        kind: "test",
        member: left.term.member,
        states: this.classesWhere(left.symbol, op, right.number),
      };
    this.noteCounter(at, left, right);
    return truth(true);
  }

  private call(at: Name, terms: readonly CubTerm[]): Formula {
    const { context } = this;
    const predicate = context.predicates.get(at.text);
    if (!predicate)
      this.error(
        at,
        `unknown predicate '${at.text}'${suggestion(at.text, context.predicates.keys()) || "; a predicate is declared before its use"}`,
      );
    else if (predicate.variables.length !== terms.length)
      this.error(at, `'${at.text}' takes ${predicate.variables.length} arguments, not ${terms.length}`);
    else if (context.nodes > LIMITS.predicateExpansion || context.depth > LIMITS.predicateNesting)
      this.error(
        at,
        `the predicates are too large once spelt out: the limits are ${LIMITS.predicateExpansion} operators and ${LIMITS.predicateNesting} levels`,
      );
    else
      return new CubScope(
        context,
        new Map(predicate.variables.map(({ text }, index) => [text, this.term(terms[index])])),
        this.taken,
        this.parameters,
      ).formula(predicate.body);
    return truth(true);
  }

  private quantifier({
    kind,
    at,
    others,
    variables,
    body,
    isClosed,
  }: Extract<CubFormula, { kind: "forall" | "exists" }>): Formula {
    const [inner, names] = this.binding(variables);
    const conjuncts = (body.kind === "and" ? body.operands : [body]).map((operand) => inner.formula(operand));
    if (
      others &&
      !isClosed &&
      conjuncts.slice(1).some((conjunct) => !freeVariables(conjunct).includes(names[0]))
    )
      this.context.overreaching.add(at);
    const apart = allDistinct(names, others ? this.parameters : []);
    return quantified(
      kind,
      names,
      kind === "exists"
        ? junction("and", [...apart, ...conjuncts])
        : junction("or", [...apart.map(negation), junction("and", conjuncts)]),
    );
  }

  private lowered(formula: CubFormula): Formula {
    switch (formula.kind) {
      case "truth":
        return formula;
      case "not":
        return negation(this.formula(formula.body));
      case "compare":
        return this.comparison(formula.at, this.term(formula.left), formula.op, this.term(formula.right));
      case "and":
      case "or":
        return junction(
          formula.kind,
          formula.operands.map((operand) => this.formula(operand)),
        );
      case "implies":
      case "iff":
        return { kind: formula.kind, left: this.formula(formula.left), right: this.formula(formula.right) };
      case "if": {
        const branch = (condition: CubFormula, then: CubFormula): CubFormula => ({
          kind: "and",
          operands: [condition, then],
        });
        if (this.context.nodes > LIMITS.predicateExpansion) {
          this.error(
            { line: 1, column: 1 },
            `the conditions are too large once spelt out: the limit is ${LIMITS.predicateExpansion} operators`,
          );
          return truth(true);
        }
        return this.lowered({
          kind: "or",
          operands: [
            branch(formula.condition, formula.then),
            branch({ kind: "not", body: formula.condition }, formula.otherwise),
          ],
        });
      }
      case "call":
        return this.call(formula.at, formula.terms);
      default:
        return this.quantifier(formula);
    }
  }

  formula(formula: CubFormula): Formula {
    this.context.nodes++;
    this.context.depth++;
    const lowered = this.lowered(formula);
    this.context.depth--;
    return lowered;
  }
}
