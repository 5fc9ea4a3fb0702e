import type { Name } from "../../syntax/cursor.js";
import type { Diagnostics, Location } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { FormulaSyntax, MemberSyntax, TermSyntax, TestSyntax, Topology } from "../../syntax/ptm/tree.js";
import { BUILT_IN } from "../../syntax/ptm/words.js";
import { type Formula, junction, type MemberRef, type Term, truth } from "../formula.js";
import { lookUp } from "../names.js";

/** What a formula needs to know of a component. */
export interface Signature {
  readonly name: string;
  readonly indexed: boolean;
  readonly states: readonly string[];
}

/** What is declared at the top level. */
export interface Globals {
  readonly diagnostics: Diagnostics;
  /** Missing if the model forgot it; the rules of topologies are then not applied. */
  readonly topology: Topology | undefined;
  readonly constants: readonly string[];
  readonly components: readonly Signature[];
  /** Where each constant and component is declared. */
  readonly declared: ReadonlyMap<string, Location>;
  readonly expansion: { total: number };
}

/** Counts what a short text can spell out at great length. Returns whether the limit still allows it. */
export function expands({ expansion, diagnostics }: Globals, at: Location, amount: number): boolean {
  const wasAllowed = expansion.total <= LIMITS.expansion;
  const isAllowed = (expansion.total += amount) <= LIMITS.expansion;
  if (wasAllowed && !isAllowed)
    diagnostics.error(at, `the model is too large: the limit is ${LIMITS.expansion} moves and tested states`);
  return isAllowed;
}

export function refuseBuiltIn(diagnostics: Diagnostics, name: Name, what: string): void {
  if (BUILT_IN.has(name.text))
    diagnostics.error(name, `'${name.text}' is a reserved word here and cannot name a ${what}`);
}

/** Resolves the names in terms and formulas, and applies the rules of the topology. */
export class Scope {
  constructor(
    readonly globals: Globals,
    private readonly inProperty = false,
    private readonly variables: readonly Name[] = [],
  ) {}

  with(names: readonly Name[]): Scope {
    const { diagnostics, declared } = this.globals;
    const variables = [...this.variables];
    for (const name of names) {
      refuseBuiltIn(diagnostics, name, "variable");
      const hidden = variables.find((other) => other.text === name.text) ?? declared.get(name.text);
      if (hidden)
        diagnostics.error(
          name,
          `the variable '${name.text}' hides an earlier declaration of that name`,
          hidden,
        );
      variables.push(name);
    }
    return new Scope(this.globals, this.inProperty, variables);
  }

  private require(topologies: readonly Topology[], at: Location, what: string): void {
    const { topology, diagnostics } = this.globals;
    if (topology && !topologies.includes(topology))
      diagnostics.error(at, `${what} has no meaning on a ${topology}; it needs a ${topologies.join(" or ")}`);
  }

  private term(term: TermSyntax): Term {
    if (term.kind === "name") {
      const { constants, diagnostics } = this.globals;
      const name = term.name.text;
      const known = [...constants, ...this.variables.map((variable) => variable.text)];
      if (constants.includes(name)) return { kind: "constant", index: constants.indexOf(name) };
      if (!known.includes(name))
        lookUp(diagnostics, term.name, [...known, "first", "last", "root"], "unknown variable or constant");
      return { kind: "variable", name };
    }
    switch (term.kind) {
      case "number":
        this.require(["ring", "line"], term.at, "a number as a position");
        return { kind: "number", value: term.value };
      case "shift":
        this.require(["ring", "line"], term.at, "a step with '+' or '-'");
        return { kind: "shift", of: this.term(term.of), by: term.by };
      case "first":
      case "last":
      case "root":
        this.require(term.kind === "root" ? ["tree"] : ["ring", "line"], term.at, `'${term.kind}'`);
        return { kind: term.kind };
      default:
        this.require(["tree"], term.at, `'${term.kind}'`);
        return { kind: term.kind, of: this.term(term.of) };
    }
  }

  /** Nothing if the component is unknown. */
  member({ component: name, index }: MemberSyntax): MemberRef | undefined {
    const { components, diagnostics } = this.globals;
    const component = lookUp(
      diagnostics,
      name,
      components.map((each) => each.name),
      "unknown component",
    );
    const term = index && this.term(index);
    if (components[component]?.name !== name.text) return undefined;
    if (components[component].indexed && !index)
      diagnostics.error(name, `'${name.text}' has many members; say which, as in ${name.text}[i]`);
    if (!components[component].indexed && index)
      diagnostics.error(index.at, `'${name.text}' has one member and takes no position`);
    return term ? { component, index: term } : { component };
  }

  test(test: TestSyntax): { member: MemberRef; states: number[] } {
    const member = this.member(test.member);
    if (!member) return { member: { component: 0 }, states: [] };
    const { name, states } = this.globals.components[member.component];
    const listed = new Set(
      test.states.map((state) => lookUp(this.globals.diagnostics, state, states, `${name} has no state`)),
    );
    if (!test.negated) return { member, states: [...listed].sort((a, b) => a - b) };
    const isAllowed = expands(this.globals, test.member.component, states.length);
    return { member, states: isAllowed ? [...states.keys()].filter((state) => !listed.has(state)) : [] };
  }

  private requireProperty(at: Location, what: string): void {
    if (!this.inProperty)
      this.globals.diagnostics.error(
        at,
        `${what} may stand only in a property; this formula speaks of positions alone`,
      );
  }

  /** A missing formula is true. */
  formula(formula: FormulaSyntax | undefined): Formula {
    if (!formula) return truth(true);
    switch (formula.kind) {
      case "truth":
      case "size":
        return formula;
      case "deadlock":
        this.requireProperty(formula.at, "'deadlock'");
        return { kind: "deadlock" };
      case "test":
        this.requireProperty(formula.member.component, "a test of a state");
        return { kind: "test", ...this.test(formula) };
      case "leaf":
        this.require(["tree"], formula.at, "'leaf'");
        return { kind: "leaf", term: this.term(formula.term) };
      case "compare":
        if (formula.op !== "==" && formula.op !== "!=")
          this.require(["ring", "line", "tree"], formula.at, `'${formula.op}' between positions`);
        return {
          kind: "compare",
          op: formula.op,
          left: this.term(formula.left),
          right: this.term(formula.right),
        };
      case "modulo":
        this.require(["ring", "line"], formula.at, "'%' on a position");
        return { kind: "modulo", term: this.term(formula.term), test: formula.test };
      case "count":
        return {
          kind: "count",
          variable: formula.variable.text,
          body: this.with([formula.variable]).formula(formula.body),
          test: formula.test,
        };
      case "not":
        return { kind: "not", body: this.formula(formula.body) };
      case "and":
      case "or":
        return { kind: formula.kind, operands: formula.operands.map((operand) => this.formula(operand)) };
      case "implies":
      case "iff":
        return { kind: formula.kind, left: this.formula(formula.left), right: this.formula(formula.right) };
      case "forall":
      case "exists": {
        const { kind } = formula;
        const inner = this.with(formula.variables);
        const left = inner.formula(formula.where);
        const right = inner.formula(formula.body);
        const matrix: Formula = !formula.where
          ? right
          : kind === "exists"
            ? junction("and", [left, right])
            : { kind: "implies", left, right };
        return formula.variables.reduceRight<Formula>(
          (body, { text }) => ({ kind, variable: text, body }),
          matrix,
        );
      }
    }
  }
}
