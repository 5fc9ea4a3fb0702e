// The decision procedure (Büchi; Thatcher and Wright): a formula to its minimal automaton. Subformulas are
// shared by structure, and one that looks at a single letter stays a diagram as long as it can. Each
// alternation of quantifiers can cost an exponential.
import type { Automaton, Space } from "../automata/automaton.js";
import { complement } from "../automata/complement.js";
import { determinize } from "../automata/determinize.js";
import { type Diagram, FALSE, leaf, TRUE } from "../automata/diagrams.js";
import { fromRows, minimize } from "../automata/minimize.js";
import { intersect, intersectLazily, union } from "../automata/product.js";
import { project } from "../automata/project.js";
import { cached } from "../collections/numbering.js";
import type { NumberTest } from "../model/formula.js";
import type { Task } from "../runtime/budget.js";
import { once } from "../runtime/task.js";
import { countAutomaton, endAutomaton, letterAutomaton, relationAutomaton } from "./atoms.js";
import { and, conjunctsOf, count, forall, iff, inSet, type Variable, variableAt, type Wss } from "./wss.js";

interface Node {
  readonly id: number;
  readonly automaton: () => Task<Automaton>;
  /** Set if the formula only says that the letter at `at` is among these. A truth value has no `at`. */
  readonly letters?: Diagram;
  readonly at?: Variable;
}

const AT_LEAST_ONE: NumberTest = { op: ">", value: 0 };

export class Compiler {
  private readonly nodes = new Map<string, Node>();

  constructor(readonly space: Space) {}

  compile(formula: Wss): Task<Automaton> {
    return this.intern(formula, 0).automaton();
  }

  /** The same language, as a product that stays lazy beyond `limit` states. */
  *compileLazily(formula: Wss, limit: number): Task<Automaton> {
    const factors: Automaton[] = [];
    for (const node of new Set(conjunctsOf(formula).map((conjunct) => this.intern(conjunct, 0))))
      factors.push(yield* node.automaton());
    return yield* intersectLazily(factors, limit);
  }

  private node(key: string, build: () => Task<Automaton>, local?: Pick<Node, "letters" | "at">): Node {
    this.space.budget.spend(2);
    return cached(this.nodes, key, () => ({ id: this.nodes.size, automaton: once(build), ...local }));
  }

  private local(letters: Diagram, at?: Variable): Node {
    const { space } = this;
    if (at !== undefined && letters >= 0)
      return this.node(`${letters}@${at}`, () => minimize(letterAutomaton(space, at, letters)), {
        letters,
        at,
      });
    return this.node(`${letters}`, () => minimize(fromRows(space, [[leaf(0)]], [letters === TRUE])), {
      letters,
    });
  }

  private intern(formula: Wss, depth: number): Node {
    const { space } = this;
    const { diagrams } = space;
    switch (formula.kind) {
      case "truth":
        return this.local(formula.value ? TRUE : FALSE);
      case "label":
        return this.local(diagrams.test(formula.track, formula.width, formula.values), formula.at);
      case "same":
        // Seen from the inner variable, the outer one is just another track.
        return this.local(
          diagrams.test(Math.max(formula.lower, formula.upper), 2, [1]),
          Math.min(formula.lower, formula.upper),
        );
      case "below":
      case "leftChild":
      case "rightChild":
        return this.node(`${formula.kind} ${formula.lower} ${formula.upper}`, () =>
          minimize(relationAutomaton(space, formula)),
        );
      case "top":
      case "bottom":
        return this.node(`${formula.kind} ${formula.at}`, () =>
          minimize(endAutomaton(space, formula.kind, formula.at)),
        );
      case "not":
        return this.negate(this.intern(formula.body, depth));
      case "and":
        return this.conjoin(formula.operands.map((operand) => this.intern(operand, depth)));
      case "iff":
        return this.equate(this.intern(formula.left, depth), this.intern(formula.right, depth));
      case "existsSet":
        return this.forget(this.intern(formula.body(variableAt(depth)), depth + 1), variableAt(depth));
      case "exists":
      case "count":
        return this.quantify(formula, depth);
    }
  }

  private quantify(formula: Extract<Wss, { kind: "exists" | "existsSet" | "count" }>, depth: number): Node {
    const x = variableAt(depth);
    const conjuncts = conjunctsOf(formula.body(x)).map((conjunct) => this.intern(conjunct, depth + 1));
    const body = this.conjoin(conjuncts);
    const { letters, at } = body;
    const test = formula.kind === "count" ? formula.test : AT_LEAST_ONE;
    if (formula.kind === "exists" && letters !== undefined && letters < 0) return body;
    if (letters !== undefined && (at === x || at === undefined))
      return this.node(`count ${letters} ${test.modulus} ${test.op} ${test.value}`, () =>
        minimize(countAutomaton(this.space, letters, test)),
      );
    if (formula.kind === "count") {
      const counted = (set: Variable): Wss =>
        and(
          forall((y) => iff(inSet(set, y), formula.body(y))),
          count((y) => inSet(set, y), test),
        );
      return this.intern({ kind: "existsSet", body: counted }, depth);
    }
    const single = this.node(`single ${x}`, () => minimize(letterAutomaton(this.space, x, TRUE)));
    return this.forget(this.conjoin([single, ...conjuncts]), x);
  }

  private forget(body: Node, variable: Variable): Node {
    return this.node(`forget ${variable} ${body.id}`, function* () {
      return yield* minimize(determinize(project(yield* body.automaton(), variable)));
    });
  }

  private negate(body: Node): Node {
    if (body.letters !== undefined) return this.local(this.space.diagrams.not(body.letters), body.at);
    return this.node(`not ${body.id}`, function* () {
      return complement(yield* body.automaton());
    });
  }

  private conjoin(all: readonly Node[]): Node {
    const lettersAt = new Map<Variable | undefined, Diagram>();
    for (const { letters, at } of all)
      if (letters !== undefined)
        lettersAt.set(at, this.space.diagrams.and(lettersAt.get(at) ?? TRUE, letters));
    const locals = [...lettersAt].map(([at, letters]) => this.local(letters, at));
    if (locals.some(({ letters }) => letters === FALSE)) return this.local(FALSE);
    const operands = [
      ...locals.filter(({ letters }) => letters !== TRUE),
      ...new Set(all.filter(({ letters }) => letters === undefined)),
    ];
    if (operands.length <= 1) return operands[0] ?? this.local(TRUE);
    return this.node(`and ${operands.map(({ id }) => id).join()}`, function* () {
      let product = yield* operands[0].automaton();
      for (const operand of operands.slice(1))
        product = yield* minimize(intersect(product, yield* operand.automaton()));
      return product;
    });
  }

  private equate(left: Node, right: Node): Node {
    const { and: both, or: either, not: negated } = this.space.diagrams;
    if (
      left.letters !== undefined &&
      right.letters !== undefined &&
      (left.at ?? right.at) === (right.at ?? left.at)
    ) {
      const agree = either(
        both(left.letters, right.letters),
        both(negated(left.letters), negated(right.letters)),
      );
      return this.local(agree, left.at ?? right.at);
    }
    return this.node(`iff ${left.id} ${right.id}`, function* () {
      const a = yield* left.automaton();
      const b = yield* right.automaton();
      return yield* minimize(union(intersect(a, b), intersect(complement(a), complement(b))));
    });
  }
}
