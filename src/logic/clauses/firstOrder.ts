// Formulas in negation normal form, with flat atoms: an index is a variable or a name, never a cell.
import type { Effects } from "../../model/effects.js";
import {
  compare,
  type Formula,
  indicesOf,
  junction,
  MIRRORED,
  negation,
  quantified,
  type Term,
  truth,
  variable,
} from "../../model/formula.js";
import { type Interaction, typeOfParameter } from "../../model/model.js";
import { inFormula } from "../../model/substitute.js";
import { isFiniteType } from "../../model/types.js";
import { relationAsTests } from "../../model/valueTests.js";
import type { Budget } from "../../runtime/budget.js";
import type { Comparison, NumberTest } from "../../syntax/ptm/tree.js";
import { BeyondClauses, NO_NAME, PROCESSES, type Signature } from "./cube.js";

/** A variable by its depth from 0, or a fixed value v (a name, or NO_NAME) as -2 - v. */
export type Reference = number;
export const fixed = (value: number): Reference => -2 - value;
const NOTHING = fixed(NO_NAME);

export interface CellTerm {
  readonly field: number;
  readonly indices: readonly Reference[];
}

/** No index is `none` where an atom's value matters: a guard beside it says so. */
export type FirstOrder =
  | { readonly kind: "in"; readonly cell: CellTerm; readonly mask: number }
  | { readonly kind: "points"; readonly cell: CellTerm; readonly to: Reference; readonly holds: boolean }
  | {
      readonly kind: "equal" | "less";
      readonly left: Reference;
      readonly right: Reference;
      readonly holds: boolean;
    }
  /** Without operands, true and false. */
  | { readonly kind: "and" | "or"; readonly operands: readonly FirstOrder[] }
  | { readonly kind: "forall" | "exists"; readonly sort: number; readonly body: FirstOrder }
  /** Binds the next variable to the cell's value, which may be `none`. */
  | { readonly kind: "let"; readonly cell: CellTerm; readonly body: FirstOrder };

const constant = (value: boolean): FirstOrder => ({ kind: value ? "and" : "or", operands: [] });
const isConstant = (formula: FirstOrder): boolean => "operands" in formula && formula.operands.length === 0;
/** What needs no case split comes first. */
const COST = { equal: 0, in: 1, points: 1, less: 1, forall: 2, and: 3, or: 3, let: 4, exists: 5 };
const LARGEST_COUNT = 4;

export function joined(kind: "and" | "or", all: readonly FirstOrder[]): FirstOrder {
  const operands: FirstOrder[] = [];
  for (const operand of all.flatMap((each) => (each.kind === kind ? each.operands : [each]))) {
    if (isConstant(operand)) return operand;
    const twin =
      operand.kind === "in"
        ? operands.findIndex(
            (other) =>
              other.kind === "in" &&
              other.cell.field === operand.cell.field &&
              other.cell.indices.join() === operand.cell.indices.join(),
          )
        : -1;
    const other = operands[twin];
    if (other?.kind === "in" && operand.kind === "in")
      operands[twin] = {
        ...operand,
        mask: kind === "and" ? other.mask & operand.mask : other.mask | operand.mask,
      };
    else operands.push(operand);
  }
  return operands.length === 1
    ? operands[0]
    : { kind, operands: operands.sort((a, b) => COST[a.kind] - COST[b.kind]) };
}

/** At least `amount` distinct positions satisfy the body. */
export function atLeast(amount: number, name: string, body: Formula, earlier: readonly Term[] = []): Formula {
  if (earlier.length >= amount) return truth(true);
  const own = `${name}#count${earlier.length}`;
  const apart = earlier.map((other) => compare(other, "!=", variable(own)));
  return quantified(
    "exists",
    [own],
    junction("and", [
      ...apart,
      inFormula(body, new Map([[name, variable(own)]])),
      atLeast(amount, name, body, [...earlier, variable(own)]),
    ]),
  );
}

function counted(name: string, body: Formula, test: NumberTest): Formula {
  if (test.modulus !== undefined || test.value > LARGEST_COUNT)
    throw new BeyondClauses(`it counts in cycles, or beyond ${LARGEST_COUNT}`);
  const [reaches, exceeds] = [atLeast(test.value, name, body), atLeast(test.value + 1, name, body)];
  const exactly = junction("and", [reaches, negation(exceeds)]);
  return {
    ">=": reaches,
    ">": exceeds,
    "<": negation(reaches),
    "<=": negation(exceeds),
    "==": exactly,
    "!=": negation(exactly),
  }[test.op];
}

/** The term for name k, of any sort. */
export const nameTerm = (name: number): Term => variable(`@${name}`);

/** The variables in scope, by depth. One that a `let` binds has no name. */
type Scope = readonly string[];

export class Normalizer {
  constructor(
    private readonly signature: Signature,
    private readonly effects: readonly Effects[],
    private readonly budget: Budget,
  ) {}

  /** `holds` is the polarity of the atom that `use` builds. That atom is false where an index has no value. */
  private withCell(
    term: Term,
    scope: Scope,
    holds: boolean,
    use: (cell: CellTerm, scope: Scope) => FirstOrder,
  ): FirstOrder {
    const { model } = this.signature;
    if (term.kind === "constant")
      return use({ field: model.components.length + term.index, indices: [] }, scope);
    if (term.kind !== "cell") throw new BeyondClauses("it speaks of neighbours or of fixed positions");
    const rest = (indices: readonly Reference[], inner: Scope): FirstOrder => {
      const next = indicesOf(term.member).at(indices.length);
      return next
        ? this.withValue(next, inner, holds, true, (index, deeper) => rest([...indices, index], deeper))
        : use({ field: term.member.component, indices }, inner);
    };
    return rest([], scope);
  }

  private withValue(
    term: Term,
    scope: Scope,
    holds: boolean,
    refusesNone: boolean,
    use: (value: Reference, scope: Scope) => FirstOrder,
  ): FirstOrder {
    if (term.kind === "none") return refusesNone ? constant(!holds) : use(NOTHING, scope);
    if (term.kind === "variable")
      return use(
        term.name.startsWith("@") ? fixed(Number(term.name.slice(1))) : scope.lastIndexOf(term.name),
        scope,
      );
    return this.withCell(term, scope, holds, (cell, inner) => {
      const body = use(inner.length, [...inner, ""]);
      const guard: FirstOrder = { kind: "equal", left: inner.length, right: NOTHING, holds: !holds };
      const isGuarded = refusesNone && (this.signature.fields[cell.field].all & 1) === 1;
      return { kind: "let", cell, body: isGuarded ? joined(holds ? "and" : "or", [guard, body]) : body };
    });
  }

  private comparison(left: Term, op: Comparison, right: Term, scope: Scope, holds: boolean): FirstOrder {
    if (op === ">" || op === ">=") return this.comparison(right, MIRRORED[op], left, scope, holds);
    if (op === "<" || op === "<=") {
      if (this.signature.model.topology === "tree") throw new BeyondClauses("a tree's order is not total");
      return this.withValue(left, scope, holds, true, (a, inner) =>
        this.withValue(right, inner, holds, true, (b) =>
          op === "<"
            ? { kind: "less", left: a, right: b, holds }
            : { kind: "less", left: b, right: a, holds: !holds },
        ),
      );
    }
    const isPlain = ({ kind }: Term): boolean => kind === "variable" || kind === "none";
    const [value, other] = isPlain(right) ? [right, left] : [left, right];
    const areEqual = holds === (op === "==");
    return this.withValue(value, scope, holds, false, (to, inner) =>
      isPlain(other)
        ? this.withValue(other, inner, holds, false, (plain) =>
            plain === to ? constant(areEqual) : { kind: "equal", left: plain, right: to, holds: areEqual },
          )
        : this.withCell(other, inner, holds, (cell) => ({ kind: "points", cell, to, holds: areEqual })),
    );
  }

  /** `body`, under a quantifier for each of the interaction's parameters. */
  overParameters(kind: "forall" | "exists", interaction: Interaction, body: FirstOrder): FirstOrder {
    return interaction.parameters.reduceRight<FirstOrder>(
      (inner, _, at) => ({
        kind,
        sort: this.signature.sortOf(typeOfParameter(interaction, at)),
        body: inner,
      }),
      body,
    );
  }

  /** The formula, or with `holds` false its negation. */
  normal(formula: Formula, scope: Scope = [], holds = true): FirstOrder {
    const { model, fields } = this.signature;
    const all = (kind: "and" | "or", operands: readonly FirstOrder[]): FirstOrder =>
      joined((kind === "and") === holds ? "and" : "or", operands);
    const as = (other: Formula): FirstOrder => this.normal(other, scope, holds);
    this.budget.spend(2);
    switch (formula.kind) {
      case "truth":
        return constant(formula.value === holds);
      case "not":
        return this.normal(formula.body, scope, !holds);
      case "and":
      case "or":
        return all(formula.kind, formula.operands.map(as));
      case "implies":
        return all("or", [as(negation(formula.left)), as(formula.right)]);
      case "iff":
        return all("or", [
          as(junction("and", [formula.left, formula.right])),
          as(junction("and", [negation(formula.left), negation(formula.right)])),
        ]);
      case "forall":
      case "exists": {
        const body = this.normal(formula.body, [...scope, formula.variable], holds);
        return isConstant(body)
          ? body
          : { kind: (formula.kind === "forall") === holds ? "forall" : "exists", sort: PROCESSES, body };
      }
      case "test": {
        const mask = formula.states.reduce((bits, state) => bits | (1 << state), 0);
        return this.withCell({ kind: "cell", member: formula.member }, scope, holds, (cell) => {
          const wanted = holds ? mask : fields[cell.field].all & ~mask;
          return wanted === 0 || wanted === fields[cell.field].all
            ? constant(wanted !== 0)
            : { kind: "in", cell, mask: wanted };
        });
      }
      case "relation":
      case "compare":
        return formula.kind === "relation" && isFiniteType(formula.type)
          ? as(relationAsTests(model, formula, this.budget))
          : this.comparison(formula.left, formula.op, formula.right, scope, holds);
      case "count":
        return as(counted(formula.variable, formula.body, formula.test));
      case "size":
        return as(counted("x", truth(true), formula.test));
      case "deadlock":
        return all(
          "and",
          this.effects.map(({ interaction, enabled }) =>
            this.overParameters(
              holds ? "forall" : "exists",
              interaction,
              this.normal(enabled, [...scope, ...interaction.parameters], !holds),
            ),
          ),
        );
      default:
        throw new BeyondClauses("it speaks of leaves or of remainders of positions");
    }
  }
}
