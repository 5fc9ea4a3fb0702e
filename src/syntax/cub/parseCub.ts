// Cubicle's input language, by recursive descent.
import { Cursor, type Name } from "../cursor.js";
import type { Comparison } from "../ptm/tree.js";
import type { ErrorSink } from "../scanner.js";
import { tokenizeCub } from "./tokenizeCub.js";
import type { CubAction, CubFormula, CubItem, CubTerm, CubTransition } from "./tree.js";

const ITEMS = [
  "number_procs",
  "type",
  "var",
  "const",
  "array",
  "init",
  "unsafe",
  "invariant",
  "predicate",
  "transition",
] as const;
const QUANTIFIERS = ["forall", "exists", "forall_other", "exists_other"];
const KEYWORDS = new Set([
  ...ITEMS,
  ...QUANTIFIERS,
  ..."requires let in case true false not if then else".split(" "),
]);
const COMPARISONS = new Map<string, Comparison>([
  ["=", "=="],
  ["<>", "!="],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);

export const isUpper = ({ text }: Name): boolean => /^[A-Z]/.test(text);

class CubParser {
  constructor(private readonly cursor: Cursor) {}

  private name(isCapital: boolean, what: string): Name {
    const { cursor } = this;
    if (KEYWORDS.has(cursor.peek().text)) cursor.expected(what);
    const name = cursor.name(what);
    return isUpper(name) === isCapital
      ? name
      : cursor.fail(
          name,
          `${what} starts with a ${isCapital ? "capital" : "small"} letter, and '${name.text}' does not`,
        );
  }

  private until<T>(end: string, read: () => T, separator?: string): T[] {
    const { cursor } = this;
    const items: T[] = [];
    while (!cursor.accept(end)) {
      items.push(read());
      if (separator && !cursor.sees(end) && !cursor.accept(separator))
        cursor.expected(`'${separator}' or '${end}'`);
    }
    return items;
  }

  private indices(): Name[] {
    const { cursor } = this;
    if (!cursor.accept("[")) return [];
    const indices = cursor.list(",", () => {
      const token = cursor.peek();
      if (isUpper(token))
        cursor.fail(
          token,
          `an index cannot be a state variable; name a process p, and write '${token.text} = p && ...[p]'`,
        );
      return token.text.startsWith("#") ? cursor.next() : this.name(false, "an index");
    });
    cursor.expect("]");
    return indices;
  }

  private factor(): CubTerm {
    const { cursor } = this;
    const at = cursor.peek();
    if (at.kind === "number") cursor.next();
    else if (!at.text.startsWith("#") && (at.kind !== "name" || KEYWORDS.has(at.text)))
      cursor.expected("a term");
    else {
      cursor.next();
      const indices = isUpper(at) ? this.indices() : [];
      return indices.length > 0 ? { kind: "cell", at, indices } : { kind: "name", at };
    }
    return cursor.accept("*")
      ? { kind: "arithmetic", at, offset: { kind: "name", at: this.name(true, "a constant") } }
      : { kind: "number", at };
  }

  private term(): CubTerm {
    const { cursor } = this;
    if (cursor.sees("-") && cursor.sees("*", 2)) cursor.next();
    const base = this.factor();
    const at = cursor.peek();
    if (at.kind === "number" && at.text.startsWith("-"))
      cursor.fail(at, `'${at.text}' is one number; to subtract, write '- ${at.text.slice(1)}'`);
    if (!cursor.accept("+") && !cursor.accept("-")) return base;
    const offset = this.factor();
    if (offset.kind === "name" && cursor.accept("*")) cursor.number();
    return { kind: "arithmetic", at, base, offset };
  }

  private quantifier(): CubFormula {
    const { cursor } = this;
    const at = cursor.next();
    const others = at.text.endsWith("_other");
    const variable = (): Name => this.name(false, "a process variable");
    const variables = others ? [variable()] : cursor.list("<>", variable);
    cursor.expect(".");
    const start = cursor.index;
    const body = cursor.nested(() => this.formula(), variables.length);
    const isClosed = this.parentheses.get(start) === cursor.index;
    return {
      kind: at.text.startsWith("forall") ? "forall" : "exists",
      at,
      others,
      variables,
      body,
      isClosed,
    };
  }

  /** Where each parenthesis ends, by where it starts. */
  private readonly parentheses = new Map<number, number>();

  private operand(): CubFormula {
    const { cursor } = this;
    const [at, start] = [cursor.peek(), cursor.index];
    if (cursor.accept("true") || cursor.accept("false")) return { kind: "truth", value: at.text === "true" };
    if (cursor.accept("not")) return { kind: "not", body: cursor.nested(() => this.operand()) };
    if (QUANTIFIERS.includes(at.text)) return this.quantifier();
    const upTo = (end: string): CubFormula => {
      const inner = this.formula();
      cursor.expect(end);
      return inner;
    };
    if (cursor.accept("(")) {
      const inner = upTo(")");
      this.parentheses.set(start, cursor.index);
      return inner;
    }
    if (cursor.accept("if"))
      return {
        kind: "if",
        condition: upTo("then"),
        then: upTo("else"),
        otherwise: cursor.nested(() => this.operand()),
      };
    if (at.kind === "name" && !isUpper(at) && cursor.sees("(", 1)) {
      cursor.index += 2;
      return { kind: "call", at, terms: this.until(")", () => this.term(), ",") };
    }
    const left = this.term();
    const op = COMPARISONS.get(cursor.peek().text) ?? cursor.expected("a comparison, as in 'X = True'");
    return { kind: "compare", at: cursor.next(), op, left, right: this.term() };
  }

  private formula(): CubFormula {
    const { cursor } = this;
    const joined = (kind: "and" | "or", operands: CubFormula[]): CubFormula =>
      operands.length === 1 ? operands[0] : { kind, operands };
    return cursor.nested(() => {
      const left = joined(
        "or",
        cursor.list("||", () =>
          joined(
            "and",
            cursor.list("&&", () => this.operand()),
          ),
        ),
      );
      const kind = cursor.accept("=>") ? "implies" : cursor.accept("<=>") ? "iff" : undefined;
      return kind ? { kind, left, right: this.formula() } : left;
    });
  }

  private block(): CubFormula {
    this.cursor.expect("{");
    const body = this.formula();
    this.cursor.expect("}");
    return body;
  }

  private action(): CubAction {
    const { cursor } = this;
    const [target, indices] = [this.name(true, "a variable"), this.indices()];
    cursor.expect(":=");
    if (cursor.sees(".") || cursor.sees("?")) {
      if (indices.length > 0)
        cursor.fail(cursor.peek(), "a cell cannot be chosen freely; choose a 'var', and copy it");
      cursor.next();
      return { target, indices, branches: [], isCase: false };
    }
    if (!cursor.accept("case")) return { target, indices, branches: [{ term: this.term() }], isCase: false };
    const branches: CubAction["branches"][number][] = [];
    do {
      cursor.expect("|");
      const when = cursor.accept("_") ? undefined : cursor.nested(() => this.formula(), branches.length);
      cursor.expect(":");
      branches.push({ when, term: this.term() });
    } while (branches[branches.length - 1].when && cursor.sees("|"));
    return { target, indices, branches, isCase: true };
  }

  private variables(separator?: string): Name[] {
    this.cursor.expect("(");
    return this.until(")", () => this.name(false, "a parameter"), separator);
  }

  private transition(): CubItem {
    const { cursor } = this;
    const [name, variables] = [cursor.name("a name"), this.variables()];
    if (cursor.sees("require")) cursor.fail(cursor.peek(), "'require' is obsolete; write 'requires'");
    const body: CubFormula = cursor.accept("requires") ? this.block() : { kind: "truth", value: true };
    cursor.expect("{");
    const lets: CubTransition["lets"][number][] = [];
    while (cursor.accept("let")) {
      const bound = this.name(false, "a name");
      cursor.expect("=");
      lets.push({ name: bound, term: this.term() });
      cursor.expect("in");
    }
    return {
      kind: "transition",
      name,
      variables,
      body,
      lets,
      actions: this.until("}", () => this.action(), ";"),
    };
  }

  item(): CubItem {
    const { cursor } = this;
    const at = cursor.peek();
    if (cursor.sees("candidate")) cursor.fail(at, "'candidate' is obsolete; write 'invariant'");
    const kind = cursor.oneOf(ITEMS, "a declaration");
    switch (kind) {
      case "number_procs":
        return { kind, name: at, count: cursor.number() };
      case "type": {
        const name = this.name(false, "a type");
        if (!cursor.accept("=")) return { kind, name, constructors: [] };
        cursor.accept("|");
        return { kind, name, constructors: cursor.list("|", () => this.name(true, "a constructor")) };
      }
      case "var":
      case "const":
      case "array": {
        const name = this.name(true, "a variable");
        let arity = 0;
        if (kind === "array") {
          cursor.expect("[");
          arity = cursor.list(",", () => cursor.expect("proc")).length;
          cursor.expect("]");
        }
        cursor.expect(":");
        return {
          kind: "symbol",
          name,
          isConstant: kind === "const",
          arity,
          type: this.name(false, "a type"),
        };
      }
      case "predicate":
        return {
          kind,
          name: this.name(false, "a predicate"),
          variables: this.variables(","),
          body: this.block(),
        };
      case "transition":
        return this.transition();
      default:
        return { kind, name: at, variables: cursor.sees("(") ? this.variables() : [], body: this.block() };
    }
  }
}

export function parseCub(text: string, diagnostics: ErrorSink): CubItem[] {
  const cursor = new Cursor(tokenizeCub(text, diagnostics), diagnostics);
  const parser = new CubParser(cursor);
  return cursor.items(
    () => parser.item(),
    () => ITEMS.some((word) => cursor.sees(word)),
  );
}
