import { LIMITS } from "../syntax/limits.js";
import { BUILT_IN, RESERVED } from "../syntax/ptm/words.js";
import { isName } from "../syntax/tokenize.js";
import type { Formula, MemberRef, NumberTest, Term } from "./formula.js";
import type { Component, Head, Model, Part, Port, Window } from "./model.js";

/** Legal and distinct spellings. A `.sys` file may use names that a `.ptm` file may not. */
function legalNames(names: readonly string[], isTaken: (name: string) => boolean = () => false): string[] {
  const isFree = (name: string): boolean => isName(name) && !RESERVED.has(name) && !isTaken(name);
  const used = new Set(names.filter(isFree));
  return names.map((name) => {
    if (isFree(name)) return name;
    const plain = name
      .replaceAll("|", "_or_")
      .replaceAll("'", "")
      .replace(/\W/g, "_")
      .slice(0, LIMITS.nameLength / 2);
    const stem = /^[a-z_]/i.test(plain) ? plain : `_${plain}`;
    let fresh = stem;
    for (let number = 1; !isFree(fresh) || used.has(fresh); number++) fresh = `${stem}_${number}`;
    used.add(fresh);
    return fresh;
  });
}

/** The spelling of each variable in scope. */
type Spellings = ReadonlyMap<string, string>;

const STRENGTH = { quantifier: 0, arrow: 1, or: 2, and: 3, atom: 4 } as const;

const printTest = ({ op, value, modulus }: NumberTest): string =>
  `${modulus === undefined ? "" : `% ${modulus} `}${op} ${value}`;
const isTrue = (formula: Formula): boolean => formula.kind === "truth" && formula.value;

/** Writes the pieces of one model in the `.ptm` language. */
export class Printer {
  readonly components: readonly string[];
  private readonly states: readonly string[][];
  private readonly ports: readonly string[][];

  constructor(private readonly model: Model) {
    this.components = legalNames(
      model.components.map(({ name }) => name),
      (name) => BUILT_IN.has(name),
    );
    this.states = model.components.map(({ states }) => legalNames(states));
    this.ports = model.components.map(({ ports }) => legalNames(ports.map(({ name }) => name)));
  }

  private bind(outer: Spellings, variables: readonly string[]): Spellings {
    const taken = new Set([...BUILT_IN, ...this.components, ...this.model.constants, ...outer.values()]);
    const spelt = legalNames(variables, (name) => taken.has(name));
    return new Map([...outer, ...variables.map((name, index) => [name, spelt[index]] as const)]);
  }

  private term(term: Term, names: Spellings): string {
    switch (term.kind) {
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

  member({ component, index }: MemberRef, names: Spellings = new Map()): string {
    return this.components[component] + (index ? `[${this.term(index, names)}]` : "");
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
      case "test":
        return this.test(formula.member, formula.states, names);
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

  private head({ name, parameters, where }: Head, block: (names: Spellings) => string[]): string {
    const names = this.bind(new Map(), parameters);
    const list = parameters.length > 0 ? `(${[...names.values()].join(", ")})` : "";
    return `${name}${list}${this.condition("where", where, names)} { ${block(names).join(", ")} }`;
  }

  private part({ each, member, action }: Part, outer: Spellings): string {
    const names = each ? this.bind(outer, [each.variable]) : outer;
    const binder = each
      ? `forall ${names.get(each.variable)}${this.condition("where", each.where, names)}: `
      : "";
    if (action.kind === "test") return binder + this.test(member, action.states, names);
    return `${binder}${this.member(member, names)}.${this.ports[member.component][action.port]}`;
  }

  interaction(interaction: Model["interactions"][number]): string {
    return `interaction ${this.head(interaction, (names) => interaction.parts.map((part) => this.part(part, names)))}`;
  }

  window(window: Window): string {
    return `window ${this.head(window, (names) => window.members.map((member) => this.member(member, names)))}`;
  }

  component({ index, where, initial, ports }: Component, component: number): string {
    const names = this.bind(new Map(), index === undefined ? [] : [index]);
    const states = this.states[component];
    const moves = (port: Port): string =>
      port.moves.map(({ from, to }) => `${states[from]} -> ${states[to]}`).join(", ");
    const position =
      index === undefined ? "" : `[${names.get(index)}]${this.condition("where", where, names)}`;
    return [
      `component ${this.components[component]}${position} {`,
      `  states ${states.join(", ")}`,
      ...initial.map(
        ({ state, when }, line) =>
          `  initial ${states[state]}${line < initial.length - 1 ? ` if ${this.formula(when, names)}` : ""}`,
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
    ...model.components.map((component, index) => [printer.component(component, index)]),
    model.interactions.map((interaction) => printer.interaction(interaction)),
    model.windows.map((window) => printer.window(window)),
    properties,
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
