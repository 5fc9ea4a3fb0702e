// A formula split into cubes, as by a tableau (Beth 1955). Every configuration that satisfies the formula is in
// one of them. Of the unnamed processes a universal leaves a mask at most, so they may hold more. Exponential at worst.
import {
  AFTER,
  BEFORE,
  bitOfName,
  cellAt,
  type Cube,
  fieldOf,
  isOfOthers,
  MAX_NAMES,
  NO_NAME,
  OTHERS,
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
  /** What a step must do to any process that the cube did not name. It has the rule's parameters as its values. */
  private ofOthers: { from: number; formula: (process: number) => FirstOrder; values: Values } | undefined;
  /** The cells in which a case keeps what holds of all unnamed processes. */
  private readonly kept: readonly number[];

  /** The targets of `pointers` are named before a universal is applied, so that it speaks of them. */
  constructor(
    private readonly theory: Theory,
    private readonly pointers: readonly number[],
    keepsOthers = false,
  ) {
    const { fields } = (this.signature = theory.signature);
    this.kept = fields.flatMap(({ arity, sort }, field) =>
      keepsOthers && arity === 1 && sort === undefined ? [cellAt(field, OTHERS)] : [],
    );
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
    const inherited = sort === PROCESSES ? this.kept : [];
    const stops = this.narrowAll(
      inherited.map((cell) => [cellAt(fieldOf(cell), count), this.masks[cell]]),
      () => use(count),
    );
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

  private visit(): boolean {
    if (this.isCovered()) return false;
    const cells = this.narrowed.toSorted((a, b) => a - b);
    return this.visitor.visit({
      names: this.names.slice(),
      cells,
      masks: cells.map((cell) => this.masks[cell]),
    });
  }

  /** The values of the cell that no universal plainly rules out for an unnamed process. With none left, there is no such process. */
  private leftToOthers(cell: number): number {
    const { masks, ofOthers } = this;
    const before = masks[cell];
    let left = 0;
    for (let bits = before; bits !== 0; bits &= bits - 1) {
      masks[cell] = bits & -bits;
      const fails = this.universals.some(
        ({ formula, values }) =>
          formula.sort === PROCESSES && this.truthOf(formula.body, [...values, OTHERS]) === false,
      );
      if (!fails && !(ofOthers && this.truthOf(ofOthers.formula(OTHERS), ofOthers.values) === false))
        left |= masks[cell];
    }
    masks[cell] = before;
    return left || before;
  }

  private applyToOthers(process: number, count: number): boolean {
    const { ofOthers } = this;
    if (ofOthers && process < count)
      return this.assume(ofOthers.formula(process), ofOthers.values, () =>
        this.applyToOthers(process + 1, count),
      );
    const cells = ofOthers || this.universals.length > 0 ? this.kept : [];
    return this.narrowAll(
      cells.map((cell) => [cell, this.leftToOthers(cell)]),
      () => this.visit(),
    );
  }

  /** Applies the universals from this one on to the names from `name` up to `among`. Names that this adds get one more pass. */
  private applyUniversals(
    index: number,
    name: number,
    among: readonly number[],
    done?: readonly number[],
  ): boolean {
    const { universals, names } = this;
    if (index === universals.length)
      return done || names.every((count, sort) => count === among[sort])
        ? this.applyToOthers(this.ofOthers?.from ?? 0, among[PROCESSES])
        : this.applyUniversals(0, 0, names.slice(), among);
    const { formula, values } = universals[index];
    if (name === among[formula.sort]) return this.applyUniversals(index + 1, 0, among, done);
    const next = (): boolean => this.applyUniversals(index, name + 1, among, done);
    return done && name < done[formula.sort] ? next() : this.assume(formula.body, [...values, name], next);
  }

  private finish(pointer = 0): boolean {
    const next = (): boolean => this.finish(pointer + 1);
    if (this.universals.length === 0 && !this.ofOthers) return this.visit();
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
    this.ofOthers = undefined;
  }

  private narrowAll(
    literals: readonly (readonly [cell: number, mask: number])[],
    rest: Rest,
    from = 0,
  ): boolean {
    return from === literals.length
      ? rest()
      : this.narrow(...literals[from], () => this.narrowAll(literals, rest, from + 1));
  }

  /** The cases of the formula, within the cube if one is given. True if the visitor stopped. */
  split(
    formula: FirstOrder,
    visitor: Visitor,
    cube: Cube = { names: this.signature.sorts.map(() => 0), cells: [], masks: [] },
  ): boolean {
    this.begin(cube.names, visitor);
    return this.narrowAll(
      cube.cells.map((cell, at) => [cell, cube.masks[at]]),
      () => this.assume(formula, [], () => this.finish()),
    );
  }

  /** The cases in which a firing of the rule leads from outside the cube into it. */
  preimage(cube: Cube, rule: Rule, visitor: Visitor): boolean {
    const { cells, masks } = cube;
    const isWritten = (at: number): boolean => rule.written.has(fieldOf(cells[at]));
    const changed = [...cells.keys()].filter(isWritten);
    if (changed.length === 0) return false;
    const ofOthers = changed.filter((at) => isOfOthers(cells[at]));
    const before = changed
      .filter((at) => !ofOthers.includes(at))
      .map((at) => rule.becomes(cells[at], masks[at]));
    const wasInside = (): boolean =>
      ofOthers.length === 0 && changed.every((at) => (this.masks[cells[at]] & ~masks[at]) === 0);
    const formula = (process: number): FirstOrder => ({
      kind: "and",
      operands: ofOthers.map((at) => rule.becomes(cellAt(fieldOf(cells[at]), process), masks[at])),
    });
    const withParameters = (values: Values): boolean => {
      this.ofOthers =
        ofOthers.length > 0 && values.length === rule.sorts.length
          ? { from: cube.names[PROCESSES], formula, values }
          : undefined;
      const finish = (): boolean => !wasInside() && this.finish();
      const unnamed = (): boolean => {
        this.ofOthers = undefined;
        return finish();
      };
      if (values.length < rule.sorts.length)
        return this.eachValue(
          rule.sorts[values.length],
          (name) => withParameters([...values, name]),
          unnamed,
        );
      return (
        this.truthOf(rule.enabled, values) !== false &&
        this.assumeFrom(0, before, values, () => !wasInside() && this.assume(rule.enabled, values, finish))
      );
    };
    this.begin(cube.names, visitor);
    return this.narrowAll(
      cells.flatMap((cell, at) => (isWritten(at) ? [] : [[cell, masks[at]] as const])),
      () => withParameters([]),
    );
  }
}
