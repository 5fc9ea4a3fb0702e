// The types, variables and constructors that a `.cub` file declares.
import type { CubItem } from "../../syntax/cub/tree.js";
import type { Name } from "../../syntax/cursor.js";
import { type Diagnostics, type Location, suggestion } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import { requireDistinct } from "../names.js";
import { BOOL, POSITION, type Type } from "../types.js";
import { classesOf, type NumberClass } from "./numbers.js";

export interface CubSymbol {
  readonly name: Name;
  readonly component: number;
  readonly arity: number;
  readonly isConstant: boolean;
  /** As the file names it. */
  readonly type: string;
  /** Of a number: those that it is compared with or assigned. */
  readonly literals: Set<string>;
}

export const isNumeric = (type: string): boolean => type === "int" || type === "real";

export class CubSymbols {
  readonly variables = new Map<string, CubSymbol>();
  readonly constructors = new Map([
    ["False", { type: "bool", value: 0 }],
    ["True", { type: "bool", value: 1 }],
  ]);
  private readonly types = new Map<string, Type>([
    ["bool", BOOL],
    ["proc", POSITION],
  ]);
  /** From `number_procs`. */
  size: number | undefined;
  /** The first use of the processes' order. */
  order: Location | undefined;
  /** The first thing that has no meaning as a model. */
  unsupported: { readonly at: Location; readonly why: string } | undefined;

  constructor(
    items: readonly CubItem[],
    readonly diagnostics: Diagnostics,
  ) {
    const names = items.flatMap((item) =>
      item.kind === "type" ? [item.name, ...item.constructors] : item.kind === "symbol" ? [item.name] : [],
    );
    requireDistinct(diagnostics, names, "name");
    for (const name of names)
      if (this.types.has(name.text) || this.constructors.has(name.text) || isNumeric(name.text))
        diagnostics.error(name, `'${name.text}' is built in`);
    for (const item of items) this.declare(item);
  }

  private declare(item: CubItem): void {
    const { diagnostics, types, variables } = this;
    const { name } = item;
    if (item.kind === "number_procs") {
      if (this.size !== undefined) diagnostics.error(name, "'number_procs' is given twice");
      if (!Number.isInteger(item.count) || item.count < 1 || item.count > LIMITS.size)
        diagnostics.error(name, `the number of processes must be from 1 to ${LIMITS.size}`);
      this.size = item.count;
    } else if (item.kind === "type") {
      const values = item.constructors.map(({ text }) => text);
      if (values.length > LIMITS.statesOrPorts)
        diagnostics.error(name, `too many constructors: the limit is ${LIMITS.statesOrPorts}`);
      types.set(
        name.text,
        values.length > 0
          ? { kind: "enumeration", name: name.text, values }
          : { kind: "opaque", name: name.text, optional: false },
      );
      values.forEach((text, value) => this.constructors.set(text, { type: name.text, value }));
    } else if (item.kind === "symbol") {
      const type = item.type.text;
      if (!types.has(type) && !isNumeric(type))
        diagnostics.error(
          item.type,
          `unknown type '${type}'${suggestion(type, [...types.keys(), "int", "real"])}`,
        );
      if (variables.size === LIMITS.components)
        diagnostics.error(name, `too many variables: the limit is ${LIMITS.components}`);
      if (item.arity > 2) this.giveUp(name, `'${name.text}' has more than two indices`);
      variables.set(name.text, {
        name,
        component: variables.size,
        arity: item.arity,
        isConstant: item.isConstant,
        type,
        literals: new Set(),
      });
    }
  }

  giveUp(at: Location, why: string): void {
    const first = this.unsupported?.at;
    if (!first || (at.line - first.line || at.column - first.column) < 0) this.unsupported = { at, why };
  }

  /** `proc` gets one value that is no process. */
  allowNone(): void {
    this.types.set("proc", { kind: "position", optional: true });
  }

  typeNamed(name: string): Type {
    return this.types.get(name) ?? BOOL;
  }

  classesOf({ literals, type }: CubSymbol): NumberClass[] {
    return classesOf(literals, type === "int");
  }

  typeOf(symbol: CubSymbol): Type {
    if (!isNumeric(symbol.type)) return this.typeNamed(symbol.type);
    return {
      kind: "enumeration",
      name: `${symbol.name.text}_values`,
      values: this.classesOf(symbol).map(({ name }) => name),
    };
  }
}
