// A proof by clauses as quantified SMT-LIB, for every size at once: all of its queries are unsatisfiable if it is right.
// A pointer is a function and a flag for `none`. The model's names appear in comments only.
import { allBelow } from "../instance/instance.js";
import {
  BEFORE,
  type Cube,
  type Field,
  fieldOf,
  indicesIn,
  isOfOthers,
  NO_NAME,
  OTHERS,
  PROCESSES,
} from "../logic/clauses/cube.js";
import { type FirstOrder, fixed, type Reference } from "../logic/clauses/firstOrder.js";
import { type Rule, statesIn, type Theory } from "../logic/clauses/theory.js";
import type { Property } from "../model/model.js";
import { ascii } from "./smtlib.js";

/** A value of a sort, with the condition that it is `none` instead. */
interface SmtValue {
  readonly term: string;
  readonly isNone: string;
}

const apply = (name: string, operands: readonly string[]): string =>
  operands.length > 0 ? `(${name} ${operands.join(" ")})` : name;
const all = (operands: readonly string[]): string =>
  operands.length > 1 ? apply("and", operands) : (operands[0] ?? "true");
const some = (operands: readonly string[]): string =>
  operands.length > 1 ? apply("or", operands) : (operands[0] ?? "false");
const signed = (holds: boolean, formula: string): string => (holds ? formula : `(not ${formula})`);
const nameOf = (sort: number, name: number): string => (name === OTHERS ? "other" : `n${sort}_${name}`);
const named = (term: string): SmtValue => ({ term, isNone: "false" });

function areEqual(a: SmtValue | undefined, b: SmtValue | undefined): string {
  if (!a || !b) return (a ?? b)?.isNone ?? "true";
  const same = `(= ${a.term} ${b.term})`;
  return a.isNone === "false" && b.isNone === "false"
    ? same
    : `(ite ${a.isNone} ${b.isNone} (and (not ${b.isNone}) ${same}))`;
}

/** The variables in scope, each with its sort. */
type Bindings = readonly (SmtValue & { readonly sort: number })[];

class QuantifiedWriter {
  constructor(private readonly theory: Theory) {}

  declarations(): string[] {
    const { sorts, fields, order, model } = this.theory.signature;
    const declare = ({ name, arity, sort, states, all: values }: Field, field: number): string[] => {
      const domain = `(${new Array(arity).fill("S0").join(" ")})`;
      if (field === order) return [`(declare-fun f${field} ${domain} Bool) ; the order`];
      if (sort !== undefined)
        return [
          `(declare-fun f${field} ${domain} S${sort}) ; ${ascii(name)}`,
          ...(values & 1 ? [`(declare-fun none${field} ${domain} Bool)`] : []),
        ];
      return [
        `(declare-datatypes ((T${field} 0)) ((${states.map((_, state) => `(v${field}_${state})`).join(" ")})))`,
        `(declare-fun f${field} ${domain} T${field}) ; ${ascii(name)}: ${ascii(states.join(", "))}`,
      ];
    };
    const less = `f${order}`;
    const total = [
      `(forall ((a S0) (b S0)) (= (${less} a b) (and (distinct a b) (not (${less} b a)))))`,
      `(forall ((a S0) (b S0) (c S0)) (=> (and (${less} a b) (${less} b c)) (${less} a c)))`,
    ];
    return [
      "(set-logic ALL)",
      ...sorts.map((name, sort) => `(declare-sort S${sort} 0) ; ${ascii(name)}`),
      ...fields.flatMap(declare),
      ...(model.topology === "clique" ? [] : total.map((axiom) => `(assert ${axiom})`)),
    ];
  }

  private valueAt(field: number, indices: readonly string[]): SmtValue {
    return {
      term: apply(`f${field}`, indices),
      isNone: this.theory.signature.fields[field].all === -1 ? apply(`none${field}`, indices) : "false",
    };
  }

  private isIn(field: number, indices: readonly string[], mask: number): string {
    const { signature } = this.theory;
    const { sort } = signature.fields[field];
    const value = this.valueAt(field, indices);
    if (field === signature.order) return signed(mask === BEFORE, value.term);
    if (sort === undefined)
      return some(
        statesIn(mask, signature.fields[field]).map((state) => `(= ${value.term} v${field}_${state})`),
      );
    return signed(
      mask >= 0,
      some(
        signature
          .valuesApart(field, mask)
          .map((name) => areEqual(value, name === NO_NAME ? undefined : named(nameOf(sort, name)))),
      ),
    );
  }

  formula(formula: FirstOrder, bindings: Bindings = []): string {
    const { fields, order } = this.theory.signature;
    const valueOf = (reference: Reference, sort = PROCESSES): SmtValue | undefined =>
      reference >= 0
        ? bindings[reference]
        : fixed(reference) === NO_NAME
          ? undefined
          : named(nameOf(sort, fixed(reference)));
    const termsOf = (references: readonly Reference[]): string[] =>
      references.map((reference) => (valueOf(reference) as SmtValue).term);
    this.theory.budget.spend(1);
    switch (formula.kind) {
      case "and":
      case "or":
        return (formula.kind === "and" ? all : some)(
          formula.operands.map((operand) => this.formula(operand, bindings)),
        );
      case "in":
        return this.isIn(formula.cell.field, termsOf(formula.cell.indices), formula.mask);
      case "points":
        return signed(
          formula.holds,
          areEqual(
            this.valueAt(formula.cell.field, termsOf(formula.cell.indices)),
            valueOf(formula.to, fields[formula.cell.field].sort),
          ),
        );
      case "equal": {
        const sort = (bindings[formula.left] ?? bindings[formula.right])?.sort;
        return signed(formula.holds, areEqual(valueOf(formula.left, sort), valueOf(formula.right, sort)));
      }
      case "less":
        return signed(formula.holds, apply(`f${order}`, termsOf([formula.left, formula.right])));
      case "let":
        return this.formula(formula.body, [
          ...bindings,
          {
            ...this.valueAt(formula.cell.field, termsOf(formula.cell.indices)),
            sort: fields[formula.cell.field].sort as number,
          },
        ]);
      default: {
        const name = `x${bindings.length}`;
        return `(${formula.kind} ((${name} S${formula.sort})) ${this.formula(formula.body, [...bindings, { ...named(name), sort: formula.sort }])})`;
      }
    }
  }

  /** The cube's names are distinct and its literals hold: now, or after a firing of the rule with the parameters. */
  holds({ names, cells, masks }: Cube, rule?: Rule, parameters?: Bindings): string {
    const apart = names.flatMap((count, sort) =>
      count > 1
        ? [
            apply(
              "distinct",
              allBelow(count).map((name) => nameOf(sort, name)),
            ),
          ]
        : [],
    );
    const literals = cells.map((cell, at) => {
      const field = fieldOf(cell);
      if (rule?.written.has(field)) return this.formula(rule.becomes(cell, masks[at]), parameters);
      return this.isIn(
        field,
        indicesIn(cell)
          .slice(0, this.theory.signature.fields[field].arity)
          .map((name) => nameOf(PROCESSES, name)),
        masks[at],
      );
    });
    const isNamed = allBelow(names[PROCESSES]).map((name) => `(= other ${nameOf(PROCESSES, name)})`);
    return all([
      ...apart,
      ...literals.map((literal, at) =>
        isOfOthers(cells[at]) ? `(forall ((other S0)) ${some([...isNamed, literal])})` : literal,
      ),
    ]);
  }
}

const boundBy = (names: readonly number[]): string[] =>
  names.flatMap((count, sort) => allBelow(count).map((name) => `${nameOf(sort, name)} S${sort}`));

/** One query for the starts, one for each rule that can enter a cube, and one for the property. */
export function clauseQueries(theory: Theory, property: Property, cubes: readonly Cube[]): string[] {
  const writer = new QuantifiedWriter(theory);
  const names = theory.signature.sorts.map((_, sort) =>
    Math.max(0, ...cubes.map((cube) => cube.names[sort])),
  );
  const head = [...writer.declarations(), ...boundBy(names).map((name) => `(declare-const ${name})`)];
  const clauses = cubes.map((cube) => {
    const bound = boundBy(cube.names).map((name) => `(${name})`);
    return bound.length > 0
      ? `(forall (${bound.join(" ")}) (not ${writer.holds(cube)}))`
      : `(not ${writer.holds(cube)})`;
  });
  const query = (
    question: string,
    assertions: readonly string[],
    declarations: readonly string[] = [],
  ): string[] => [
    `; ${ascii(property.name)}: ${question}`,
    ...head,
    ...declarations,
    ...assertions.map((formula) => `(assert ${formula})`),
    "(check-sat)",
    "(reset)",
  ];
  const steps = theory.rules.flatMap((rule) => {
    const entered = cubes.filter(({ cells }) => cells.some((cell) => rule.written.has(fieldOf(cell))));
    const parameters = rule.sorts.map((sort, at) => ({ ...named(`p${at}`), sort }));
    if (entered.length === 0) return [];
    return query(
      `can '${ascii(theory.model.interactions[rule.interaction].name)}' break a clause?`,
      [
        ...clauses,
        writer.formula(rule.enabled, parameters),
        some(entered.map((cube) => writer.holds(cube, rule, parameters))),
      ],
      parameters.map(({ term, sort }) => `(declare-const ${term} S${sort})`),
    );
  });
  return [
    ...query("can a start break a clause?", [
      writer.formula(theory.initial),
      some(cubes.map((cube) => writer.holds(cube))),
    ]),
    ...steps,
    ...query("do the clauses admit a bad configuration?", [...clauses, writer.formula(theory.bad(property))]),
  ];
}
