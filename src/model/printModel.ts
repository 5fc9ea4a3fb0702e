import { BUILT_IN } from "../syntax/ptm/words.js";
import {
  type Formula,
  indicesOf,
  type MemberRef,
  type NumberTest,
  type Term,
  type Value,
} from "./formula.js";
import {
  type Component,
  type Head,
  indexNames,
  type Model,
  type Part,
  type Port,
  type Window,
} from "./model.js";
import { componentNames, legalNames } from "./spelling.js";
import { type Type, typeName, valueNames } from "./types.js";

/** The spelling of each variable in scope. */
type Spellings = ReadonlyMap<string, string>;

const STRENGTH = { quantifier: 0, arrow: 1, or: 2, and: 3, atom: 4 } as const;

const printTest = ({ op, value, modulus }: NumberTest): string =>
  `${modulus === undefined ? "" : `% ${modulus} `}${op} ${value}`;
const isTrue = (formula: Formula): boolean => formula.kind === "truth" && formula.value;

/** Writes the pieces of one model in the `.ptm` language. */
export class Printer {
  readonly components: readonly string[];
  /** The enumerations and opaque types that are in use. */
  readonly types: ReadonlyMap<string, { readonly name: string; readonly values: readonly string[] }>;
  private readonly states: readonly (readonly string[])[];
  private readonly ports: readonly string[][];

  constructor(private readonly model: Model) {
    this.components = componentNames(model);
    const types = [
      ...model.components.map(({ variable }) => variable?.type),
      ...model.interactions.flatMap((each) => each.types ?? []),
    ];
    const named = [
      ...new Map(
        types.flatMap((type) => (type && "name" in type ? [[type.name, type] as const] : [])),
      ).values(),
    ];
    const spelt = legalNames(
      named.map(({ name }) => name),
      (name) => name === "bool" || name === "position",
    );
    this.types = new Map(
      named.map((type, index) => [
        type.name,
        { name: spelt[index], values: legalNames(valueNames(type), (name) => BUILT_IN.has(name)) },
      ]),
    );
    this.states = model.components.map(({ states, variable }) =>
      variable ? this.valuesOf(variable.type) : legalNames(states),
    );
    this.ports = model.components.map(({ ports }) => legalNames(ports.map(({ name }) => name)));
  }

  private valuesOf(type: Type): readonly string[] {
    return ("name" in type ? this.types.get(type.name)?.values : undefined) ?? valueNames(type);
  }

  private type(type: Type): string {
    return typeName("name" in type ? { ...type, name: this.types.get(type.name)?.name ?? type.name } : type);
  }

  private bind(outer: Spellings, variables: readonly string[]): Spellings {
    const values =
      this.types.size > 0 || this.model.components.some(({ variable }) => variable)
        ? ["none", "any", ...[...this.types.values()].flatMap((type) => type.values)]
        : [];
    const taken = new Set([
      ...BUILT_IN,
      ...this.components,
      ...this.model.constants,
      ...outer.values(),
      ...values,
    ]);
    const spelt = legalNames(variables, (name) => taken.has(name));
    return new Map([...outer, ...variables.map((name, index) => [name, spelt[index]] as const)]);
  }

  /** `type` is needed where the term may be a value's name. */
  term(term: Value, names: Spellings = new Map(), type?: Type): string {
    const operand = (inner: Term): string =>
      inner.kind === "sum" ? `(${this.term(inner, names)})` : this.term(inner, names);
    switch (term.kind) {
      case "literal":
        return type && type.kind !== "range" ? this.valuesOf(type)[term.value] : String(term.value);
      case "cell":
        return this.member(term.member, names);
      case "sum":
        return `${this.term(term.left, names)} ${term.sign > 0 ? "+" : "-"} ${operand(term.right)}`;
      case "remainder":
        return `${operand(term.of)} % ${term.modulus}`;
      case "if": {
        const [then, otherwise] = [term.then, term.otherwise].map((branch) => this.term(branch, names, type));
        const condition = this.formula(term.condition, names);
        return then === "true" && otherwise === "false"
          ? condition
          : `if ${condition} then ${then} else ${otherwise}`;
      }
      case "variable":
        return names.get(term.name) ?? term.name;
      case "constant":
        return this.model.constants[term.index];
      case "number":
        return String(term.value);
      case "shift":
        return `${this.term(term.of, names)}${term.by < 0 ? "" : "+"}${term.by}`;
      default:
        return "of" in term ? `${term.kind}(${this.term(term.of, names)})` : term.kind;
    }
  }

  member(member: MemberRef, names: Spellings = new Map()): string {
    const indices = indicesOf(member).map((index) => this.term(index, names));
    return this.components[member.component] + (indices.length > 0 ? `[${indices.join(", ")}]` : "");
  }

  /** `is` is only for states and enumerations. */
  private valueTest(member: MemberRef, states: readonly number[], names: Spellings): string[] {
    const cell = this.member(member, names);
    const all = this.states[member.component];
    if (states.length === 0) return ["false"];
    return states.map((state) => (all[state] === "true" ? cell : `${cell} == ${all[state]}`));
  }

  private test(member: MemberRef, states: readonly number[], names: Spellings): string {
    const all = this.states[member.component];
    return `${this.member(member, names)} is ${states.length > 0 ? states.map((state) => all[state]).join(" | ") : `not ${all.join(" | ")}`}`;
  }

  formula(formula: Formula, names: Spellings = new Map(), needed = 0): string {
    const inner = (operand: Formula, strength: number): string => this.formula(operand, names, strength);
    const bracket = (strength: number, text: string): string => (strength < needed ? `(${text})` : text);
    switch (formula.kind) {
      case "truth":
        return String(formula.value);
      case "deadlock":
        return "deadlock";
      case "test": {
        const kind = this.model.components[formula.member.component].variable?.type.kind ?? "enumeration";
        if (kind === "enumeration") return this.test(formula.member, formula.states, names);
        const options = this.valueTest(formula.member, formula.states, names);
        return bracket(options.length > 1 ? STRENGTH.or : STRENGTH.atom, options.join(" or "));
      }
      case "relation":
        return `${this.term(formula.left, names, formula.type)} ${formula.op} ${this.term(formula.right, names, formula.type)}`;
      case "leaf":
        return `leaf(${this.term(formula.term, names)})`;
      case "compare":
        return `${this.term(formula.left, names)} ${formula.op} ${this.term(formula.right, names)}`;
      case "modulo":
        return `${this.term(formula.term, names)} ${printTest(formula.test)}`;
      case "size":
        return `size ${printTest(formula.test)}`;
      case "not":
        return `not ${inner(formula.body, STRENGTH.atom)}`;
      case "and":
      case "or":
        return bracket(
          STRENGTH[formula.kind],
          formula.operands
            .map((operand) => inner(operand, STRENGTH[formula.kind] + 1))
            .join(` ${formula.kind} `),
        );
      case "implies": {
        const right = inner(formula.right, formula.right.kind === "implies" ? STRENGTH.arrow : STRENGTH.or);
        return bracket(STRENGTH.arrow, `${inner(formula.left, STRENGTH.or)} -> ${right}`);
      }
      case "iff":
        return bracket(
          STRENGTH.arrow,
          `${inner(formula.left, STRENGTH.or)} <-> ${inner(formula.right, STRENGTH.or)}`,
        );
      default: {
        const bound = this.bind(names, [formula.variable]);
        const binding = `${bound.get(formula.variable)}: ${this.formula(formula.body, bound)}`;
        return formula.kind === "count"
          ? `count(${binding}) ${printTest(formula.test)}`
          : bracket(STRENGTH.quantifier, `${formula.kind} ${binding}`);
      }
    }
  }

  private condition(word: string, formula: Formula, names: Spellings): string {
    return isTrue(formula) ? "" : ` ${word} ${this.formula(formula, names)}`;
  }

  private head({ name, parameters, types, where }: Head, block: (names: Spellings) => string[]): string {
    const names = this.bind(new Map(), parameters);
    const typed = [...names.values()].map((each, index) =>
      types && this.type(types[index]) !== "position" ? `${each}: ${this.type(types[index])}` : each,
    );
    const list = parameters.length > 0 ? `(${typed.join(", ")})` : "";
    return `${name}${list}${this.condition("where", where, names)} { ${block(names).join(", ")} }`;
  }

  private part({ each, member, action }: Part, outer: Spellings): string {
    const names = each ? this.bind(outer, each.variables) : outer;
    const binder = each
      ? `forall ${each.variables.map((name) => names.get(name)).join(", ")}${this.condition("where", each.where, names)}: `
      : "";
    const type = this.model.components[member.component].variable?.type;
    if (action.kind === "assign")
      return `${binder}${this.member(member, names)} := ${action.value ? this.term(action.value, names, type) : "any"}`;
    if (action.kind === "test") return binder + this.test(member, action.states, names);
    return `${binder}${this.member(member, names)}.${this.ports[member.component][action.port]}`;
  }

  interaction(interaction: Model["interactions"][number]): string {
    return `interaction ${this.head(interaction, (names) => interaction.parts.map((part) => this.part(part, names)))}`;
  }

  window(window: Window): string {
    return `window ${this.head(window, (names) => window.members.map((member) => this.member(member, names)))}`;
  }

  component(declared: Component, component: number): string {
    const { index, where, initial, ports, variable } = declared;
    const names = this.bind(new Map(), indexNames(declared));
    if (variable) {
      const start = variable.start ? ` = ${this.term(variable.start, names, variable.type)}` : "";
      return `var ${this.components[component]}${names.size > 0 ? `[${[...names.values()].join(", ")}]` : ""}: ${this.type(variable.type)}${start}`;
    }
    const states = this.states[component];
    const moves = (port: Port): string =>
      port.moves.map(({ from, to }) => `${states[from]} -> ${states[to]}`).join(", ");
    const position =
      index === undefined ? "" : `[${names.get(index)}]${this.condition("where", where, names)}`;
    return [
      `component ${this.components[component]}${position} {`,
      `  states ${states.join(", ")}`,
      ...initial.map(
        ({ states: choice, when }, line) =>
          `  initial ${choice.map((state) => states[state]).join(" | ")}${line < initial.length - 1 ? ` if ${this.formula(when, names)}` : ""}`,
      ),
      ...ports.map((port, at) => `  ${this.ports[component][at]}: ${moves(port)}`),
      "}",
    ].join("\n");
  }
}

export function printModel(model: Model): string {
  const printer = new Printer(model);
  const propertyNames = legalNames(model.properties.map(({ name }) => name));
  const header = [
    `system ${legalNames([model.name])[0]}`,
    `topology ${model.topology}`,
    `size >= ${model.leastSize}`,
    ...(model.constants.length > 0 ? [`const ${model.constants.join(", ")}`] : []),
    ...model.assumptions.map(({ formula }) => `assume ${printer.formula(formula)}`),
  ];
  const properties = model.properties.map(({ mode, formula, unsupported }, index) =>
    unsupported === undefined
      ? `property ${propertyNames[index]}: ${mode} ${printer.formula(formula)}`
      : `// The property ${propertyNames[index]} is left out: this language cannot state it.`,
  );
  const sections = [
    header,
    [...printer.types.values()].map(
      ({ name, values }) => `type ${name}${values.length > 0 ? ` = ${values.join(" | ")}` : ""}`,
    ),
    ...model.components.flatMap((component, index) =>
      component.variable ? [] : [[printer.component(component, index)]],
    ),
    model.components.flatMap((component, index) =>
      component.variable ? [printer.component(component, index)] : [],
    ),
    model.initial.map(({ formula }) => `initial ${printer.formula(formula)}`),
    model.interactions.map((interaction) => printer.interaction(interaction)),
    model.windows.map((window) => printer.window(window)),
    properties,
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
