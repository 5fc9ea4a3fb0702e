// A formula split into cubes, as by a tableau (Beth 1955). Every configuration that satisfies the formula is in
// one of them. A universal is applied to the named processes only, so they may hold more. Exponential at worst.
import {
  AFTER,
  BEFORE,
  bitOfName,
  cellAt,
  type Cube,
  fieldOf,
  MAX_NAMES,
  NO_NAME,
  PROCESSES,
  type Signature,
} from "../logic/clauses/cube.js";
import { type CellTerm, type FirstOrder, fixed, type Reference } from "../logic/clauses/firstOrder.js";
import type { Rule, Theory } from "../logic/clauses/theory.js";
import type { Cover } from "./cover.js";

/** The values of the variables in scope. */
type Values = readonly number[];
/** What is still to be assumed. It answers true to end the whole split. */
type Rest = () => boolean;

export interface Visitor {
  /** Without one, no case is dropped. */
  readonly cover?: Cover;
  /** Gains the cubes that covered cases. */
  readonly used: Set<Cube>;
  /** Hears each case that is not covered, and answers true to stop. */
  visit(cube: Cube): boolean;
}

const valueOf = (reference: Reference, values: Values): number =>
  reference >= 0 ? values[reference] : fixed(reference);

export class Tableau {
  private readonly signature: Signature;
  private readonly masks: Int32Array;
  /** The cells that do not allow all values. */
  private readonly narrowed: number[] = [];
  private names: number[] = [];
  /** They wait until all that names a process has been assumed. */
  private readonly universals: { formula: Extract<FirstOrder, { sort: number }>; values: Values }[] = [];
  private visitor!: Visitor;

  /** The targets of `pointers` are named before a universal is applied, so that it speaks of them. */
  constructor(
    private readonly theory: Theory,
    private readonly pointers: readonly number[],
  ) {
    const { fields } = (this.signature = theory.signature);
    this.masks = new Int32Array(cellAt(fields.length)).map((_, cell) => fields[fieldOf(cell)].all);
  }

  private cellOf({ field, indices }: CellTerm, values: Values): number {
    return cellAt(
      field,
      indices.length > 0 ? valueOf(indices[0], values) : 0,
      indices.length > 1 ? valueOf(indices[1], values) : 0,
    );
  }

  private narrow(cell: number, wanted: number, rest: Rest): boolean {
    const { masks, narrowed } = this;
    const before = masks[cell];
    if ((before & wanted) === 0) return false;
    if ((before & wanted) === before) return rest();
    const isFirst = before === this.signature.fields[fieldOf(cell)].all;
    if (isFirst) narrowed.push(cell);
    masks[cell] &= wanted;
    const stops = rest();
    masks[cell] = before;
    if (isFirst) narrowed.pop();
    return stops;
  }

  /** The atom as a cell and a mask, or as its truth if no cell decides it. */
  private literal(
    atom: Exclude<FirstOrder, { operands: unknown } | { body: unknown }>,
    values: Values,
  ): boolean | [cell: number, mask: number] {
    if (atom.kind === "in") return [this.cellOf(atom.cell, values), atom.mask];
    if (atom.kind === "points")
      return [this.cellOf(atom.cell, values), bitOfName(valueOf(atom.to, values)) ^ (atom.holds ? 0 : -1)];
    const [left, right] = [valueOf(atom.left, values), valueOf(atom.right, values)];
    if (atom.kind === "equal") return (left === right) === atom.holds;
    return left === right
      ? !atom.holds
      : [
          cellAt(this.signature.order, Math.min(left, right), Math.max(left, right)),
          left < right === atom.holds ? BEFORE : AFTER,
        ];
  }

  /** Its truth in every configuration of the case, if that is plain. A guard comes first, so no cell of `none` is read. */
  private truthOf(formula: FirstOrder, values: Values): boolean | undefined {
    if ("body" in formula) return undefined;
    if ("operands" in formula) {
      let result: boolean | undefined = formula.kind === "and";
      for (const operand of formula.operands) {
        const truth = this.truthOf(operand, values);
        if (truth === (formula.kind === "or")) return truth;
        if (truth === undefined) result = undefined;
      }
      return result;
    }
    const literal = this.literal(formula, values);
    if (typeof literal === "boolean") return literal;
    const mask = this.masks[literal[0]];
    return (mask & literal[1]) === 0 ? false : (mask & ~literal[1]) === 0 ? true : undefined;
  }

  private isCovered(): boolean {
    return this.visitor.cover?.covers(this.names, this.masks, this.narrowed, this.visitor.used) ?? false;
  }

  /** Each name of the sort, and a new one. If no more can be named, that case goes on with `unnamed`. */
  private eachValue(sort: number, use: (name: number) => boolean, unnamed: Rest): boolean {
    const count = this.names[sort];
    for (let name = 0; name < count; name++) if (use(name)) return true;
    if (count === MAX_NAMES) return unnamed();
    this.names[sort]++;
    const stops = use(count);
    this.names[sort]--;
    return stops;
  }

  private eachTarget(cell: number, use: (name: number) => boolean, unnamed: Rest): boolean {
    const holding = (name: number): boolean => this.narrow(cell, bitOfName(name), () => use(name));
    return (
      holding(NO_NAME) ||
      this.eachValue(this.signature.fields[fieldOf(cell)].sort as number, holding, unnamed)
    );
  }

  private assumeFrom(index: number, formulas: readonly FirstOrder[], values: Values, rest: Rest): boolean {
    return index === formulas.length
      ? rest()
      : this.assume(formulas[index], values, () => this.assumeFrom(index + 1, formulas, values, rest));
  }

  private assume(formula: FirstOrder, values: Values, rest: Rest): boolean {
    this.theory.budget.spend(1);
    switch (formula.kind) {
      case "and":
        return this.assumeFrom(0, formula.operands, values, rest);
      case "or": {
        if (this.truthOf(formula, values)) return rest();
        const open = formula.operands.filter((operand) => this.truthOf(operand, values) === undefined);
        return (
          !(open.length > 1 && this.isCovered()) && open.some((operand) => this.assume(operand, values, rest))
        );
      }
      case "exists":
        return this.eachValue(
          formula.sort,
          (name) => this.assume(formula.body, [...values, name], rest),
          rest,
        );
      case "let":
        return this.eachTarget(
          this.cellOf(formula.cell, values),
          (name) => this.assume(formula.body, [...values, name], rest),
          rest,
        );
      case "forall": {
        this.universals.push({ formula, values });
        const stops = rest();
        this.universals.pop();
        return stops;
      }
      default: {
        const literal = this.literal(formula, values);
        return typeof literal === "boolean" ? literal && rest() : this.narrow(literal[0], literal[1], rest);
      }
    }
  }

  /** Applies the universals from this one on, to the names from `name` up to `among`, and then visits. */
  private applyUniversals(index: number, name: number, among: readonly number[]): boolean {
    const { universals, masks, narrowed } = this;
    if (index === universals.length) {
      if (this.isCovered()) return false;
      const cells = narrowed.toSorted((a, b) => a - b);
      return this.visitor.visit({
        names: this.names.slice(),
        cells,
        masks: cells.map((cell) => masks[cell]),
      });
    }
    const { formula, values } = universals[index];
    if (name === among[formula.sort]) return this.applyUniversals(index + 1, 0, among);
    return this.assume(formula.body, [...values, name], () => this.applyUniversals(index, name + 1, among));
  }

  private finish(pointer = 0): boolean {
    const next = (): boolean => this.finish(pointer + 1);
    if (this.universals.length === 0) return this.applyUniversals(0, 0, this.names);
    if (pointer < this.pointers.length)
      return !this.isCovered() && this.eachTarget(cellAt(this.pointers[pointer]), next, next);
    // There is always a process.
    if (this.names[PROCESSES] === 0) return this.eachValue(PROCESSES, next, next);
    return this.applyUniversals(0, 0, this.names.slice());
  }

  private begin(names: readonly number[], visitor: Visitor): void {
    // A split that ran out of budget has left its case behind.
    for (const cell of this.narrowed.splice(0)) this.masks[cell] = this.signature.fields[fieldOf(cell)].all;
    this.universals.length = 0;
    this.names = names.slice();
    this.visitor = visitor;
  }

  private narrowAll(cube: Cube, literals: readonly number[], rest: Rest, from = 0): boolean {
    const at = literals[from];
    return from === literals.length
      ? rest()
      : this.narrow(cube.cells[at], cube.masks[at], () => this.narrowAll(cube, literals, rest, from + 1));
  }

  /** The cases of the formula, within the cube if one is given. True if the visitor stopped. */
  split(
    formula: FirstOrder,
    visitor: Visitor,
    cube: Cube = { names: this.signature.sorts.map(() => 0), cells: [], masks: [] },
  ): boolean {
    this.begin(cube.names, visitor);
    return this.narrowAll(cube, [...cube.cells.keys()], () => this.assume(formula, [], () => this.finish()));
  }

  /** The cases in which a firing of the rule leads from outside the cube into it. */
  preimage(cube: Cube, rule: Rule, visitor: Visitor): boolean {
    const { cells, masks } = cube;
    const isWritten = (at: number): boolean => rule.written.has(fieldOf(cells[at]));
    const changed = [...cells.keys()].filter(isWritten);
    if (changed.length === 0) return false;
    const before = changed.map((at) => rule.becomes(cells[at], masks[at]));
    const wasInside = (): boolean => changed.every((at) => (this.masks[cells[at]] & ~masks[at]) === 0);
    const withParameters = (values: Values): boolean => {
      const finish = (): boolean => !wasInside() && this.finish();
      if (values.length < rule.sorts.length)
        return this.eachValue(rule.sorts[values.length], (name) => withParameters([...values, name]), finish);
      return (
        this.truthOf(rule.enabled, values) !== false &&
        this.assumeFrom(0, before, values, () => !wasInside() && this.assume(rule.enabled, values, finish))
      );
    };
    this.begin(cube.names, visitor);
    return this.narrowAll(
      cube,
      [...cells.keys()].filter((at) => !isWritten(at)),
      () => withParameters([]),
    );
  }
}
