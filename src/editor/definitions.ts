// What each name of a `.ptm` text stands for. It reads the syntax tree, so it works while the model has errors.
import type { Name } from "../syntax/cursor.js";
import { Diagnostics } from "../syntax/diagnostic.js";
import { parsePtm } from "../syntax/ptm/parsePtm.js";
import type { Expression, ItemSyntax, ParameterSyntax, TypeSyntax } from "../syntax/ptm/tree.js";

export type DefinitionKind =
  | "type"
  | "value"
  | "constant"
  | "variable"
  | "component"
  | "state"
  | "port"
  | "predicate"
  | "interaction"
  | "window"
  | "property"
  | "parameter";

export interface Definition {
  readonly kind: DefinitionKind;
  readonly name: Name;
  /** As a hover shows it. */
  readonly signature: string;
  /** The name of its type. */
  readonly type?: string;
  /** States, ports or values. */
  readonly children: Definition[];
  /** Every place that has the name, its declaration first. */
  readonly uses: Name[];
}

type Locals = ReadonlyMap<string, Definition>;

const typeText = (type: TypeSyntax | undefined): string =>
  !type
    ? "position"
    : type.kind === "range"
      ? `${type.low}..${type.high}`
      : type.name.text + (type.optional ? "?" : "");
const headText = (name: Name, parameters: readonly ParameterSyntax[]): string =>
  `${name.text}(${parameters.map(({ name: own, type }) => `${own.text}: ${typeText(type)}`).join(", ")})`;
const indexed = (name: Name, indices: readonly (Name | undefined)[]): string =>
  name.text + (indices[0] ? `[${indices.map((index) => index?.text).join(", ")}]` : "");

export class Definitions {
  readonly all: Definition[] = [];
  /** What the file declares at its top level, in order. */
  readonly outline: Definition[] = [];
  /** What a formula can name. */
  readonly globals = new Map<string, Definition>();
  private readonly types = new Map<string, Definition>();

  constructor(text: string) {
    const items = parsePtm(text.replace(/^\ufeff/, ""), new Diagnostics("", text));
    for (const item of items) this.declare(item);
    for (const item of items) this.visitItem(item);
  }

  private define(
    kind: DefinitionKind,
    name: Name,
    signature: string,
    into?: Definition[],
    type?: TypeSyntax,
  ): Definition {
    const definition = {
      kind,
      name,
      signature,
      type: type?.kind === "named" ? type.name.text : undefined,
      children: [],
      uses: [name],
    };
    this.all.push(definition);
    into?.push(definition);
    if (
      ["constant", "variable", "component", "predicate", "value"].includes(kind) &&
      !this.globals.has(name.text)
    )
      this.globals.set(name.text, definition);
    return definition;
  }

  private declare(item: ItemSyntax): void {
    const { outline } = this;
    if (item.kind === "const")
      for (const name of item.names) this.define("constant", name, `const ${name.text}: position`, outline);
    else if (item.kind === "var")
      this.define(
        "variable",
        item.name,
        `var ${indexed(item.name, item.indices)}: ${typeText(item.type)}`,
        outline,
        item.type,
      );
    else if (item.kind === "property")
      this.define(item.kind, item.name, `property ${item.name.text}`, outline);
    else if ("parameters" in item)
      this.define(item.kind, item.name, `${item.kind} ${headText(item.name, item.parameters)}`, outline);
    else if (item.kind === "type") {
      const { name, values, range } = item;
      const type = this.define(
        "type",
        name,
        `type ${name.text}${values ? ` = ${values.map(({ text }) => text).join(" | ")}` : range ? ` = ${typeText(range)}` : ""}`,
        outline,
      );
      this.types.set(name.text, type);
      for (const value of values ?? [])
        this.define("value", value, `${value.text}: ${name.text}`, type.children);
    } else if (item.kind === "component") {
      const { name, index, states, ports } = item;
      const { children } = this.define(
        "component",
        name,
        `component ${indexed(name, [index])}: ${states.map(({ text }) => text).join(" | ")}`,
        outline,
      );
      for (const state of states)
        this.define("state", state, `${state.text}: a state of ${name.text}`, children);
      for (const port of ports)
        this.define(
          "port",
          port.name,
          `${name.text}.${port.name.text}: ${port.moves.map(({ from, to }) => `${from.map(({ text }) => text).join(" | ")} -> ${to.text}`).join(", ")}`,
          children,
        );
    }
  }

  /** A component's states, or the values of the type of a variable or parameter. */
  valuesOf(owner: Definition | undefined): Definition[] {
    return ((owner?.kind === "component" ? owner : this.types.get(owner?.type ?? ""))?.children ?? []).filter(
      ({ kind }) => kind !== "port",
    );
  }

  portsOf(owner: Definition | undefined): Definition[] {
    return owner?.children.filter(({ kind }) => kind === "port") ?? [];
  }

  private use(names: readonly Name[], among: readonly Definition[]): void {
    for (const name of names) among.find((each) => each.name.text === name.text)?.uses.push(name);
  }

  private bind(locals: Locals, parameters: readonly ParameterSyntax[]): Locals {
    for (const { type } of parameters) this.visitType(type);
    return new Map([
      ...locals,
      ...parameters.map(
        ({ name, type }) =>
          [
            name.text,
            this.define("parameter", name, `${name.text}: ${typeText(type)}`, undefined, type),
          ] as const,
      ),
    ]);
  }

  private visitType(type: TypeSyntax | undefined): void {
    if (type?.kind === "named") this.types.get(type.name.text)?.uses.push(type.name);
  }

  private lookUp(expression: Expression | undefined, locals: Locals): Definition | undefined {
    return expression?.kind === "name" || expression?.kind === "call"
      ? (locals.get(expression.name.text) ?? this.globals.get(expression.name.text))
      : undefined;
  }

  /** `beside` is what the expression is compared with or given to, which says whose value a name is. */
  private visit(expression: Expression | undefined, locals: Locals, beside?: Definition): void {
    if (!expression) return;
    if ("name" in expression) {
      const { name } = expression;
      (
        locals.get(name.text) ??
        this.valuesOf(beside).find((value) => value.name.text === name.text) ??
        this.globals.get(name.text)
      )?.uses.push(name);
    }
    if (expression.kind === "test")
      this.use(expression.states, this.valuesOf(this.lookUp(expression.of, locals)));
    const bound =
      "variables" in expression
        ? expression.variables
        : "variable" in expression
          ? [expression.variable]
          : [];
    const inner =
      bound.length > 0
        ? this.bind(
            locals,
            bound.map((name) => ({ name })),
          )
        : locals;
    const context =
      expression.kind === "compare"
        ? [expression.left, expression.right]
            .map((side) => this.lookUp(side, locals))
            .find((side) => side?.type)
        : beside;
    for (const part of Object.values(expression).flat() as unknown[])
      if (typeof part === "object" && part !== null && "at" in part)
        this.visit(part as Expression, inner, context);
  }

  private visitItem(item: ItemSyntax): void {
    const named = (names: readonly (Name | undefined)[], outer: Locals = new Map()): Locals =>
      this.bind(
        outer,
        names.flatMap((name) => (name ? [{ name }] : [])),
      );
    const locals =
      "parameters" in item
        ? this.bind(new Map(), item.parameters)
        : named(item.kind === "var" ? item.indices : item.kind === "component" ? [item.index] : []);
    if ("where" in item) this.visit(item.where, locals);
    if ("formula" in item) this.visit(item.formula, locals);
    if (item.kind === "predicate") this.visit(item.body, locals);
    if (item.kind === "window") for (const member of item.members) this.visit(member, locals);
    if (item.kind === "var") {
      this.visitType(item.type);
      this.visit(item.start, locals, this.globals.get(item.name.text));
    }
    if (item.kind === "component") {
      for (const { when } of item.initial) this.visit(when, locals);
      const states = [
        ...item.initial.flatMap((line) => line.states),
        ...item.ports.flatMap(({ moves }) => moves.flatMap(({ from, to }) => [...from, to])),
      ];
      this.use(states, this.valuesOf(this.globals.get(item.name.text)));
    }
    for (const { each, member, action } of item.kind === "interaction" ? item.parts : []) {
      const [inner, owner] = [named(each?.variables ?? [], locals), this.globals.get(member.name.text)];
      this.visit(each?.where, inner);
      this.visit(action.kind === "test" ? action : member, inner);
      if (action.kind === "port") this.use([action.port], this.portsOf(owner));
      if (action.kind === "assign") this.visit(action.value, inner, owner);
    }
  }
}
