// The model of a `.cub` file. It is meaningful only if no error was reported.
import { cached } from "../../collections/numbering.js";
import type { CubItem } from "../../syntax/cub/tree.js";
import type { Name } from "../../syntax/cursor.js";
import type { Diagnostics, Location } from "../../syntax/diagnostic.js";
import {
  type Formula,
  freeVariables,
  indicesOf,
  junction,
  literal,
  type MemberRef,
  NONE,
  quantified,
  type Term,
  truth,
} from "../formula.js";
import { type Interaction, type Model, variableNamed } from "../model.js";
import { placeOf, requireDistinct } from "../names.js";
import { allDistinct, type CubContext, CubScope } from "./cubScope.js";
import { lowerTransition } from "./lowerTransition.js";
import { CubSymbols, isNumeric } from "./symbols.js";

const conjunctsOf = (formula: Formula): readonly Formula[] =>
  formula.kind === "and" ? formula.operands : [formula];

/** The variable and its value, if the conjunct of `init` gives all of its cells one. `Home <> p` gives `none`. */
function startIn(conjunct: Formula): [component: number, value: Term] | undefined {
  const whole = (member: MemberRef, value: Term): [number, Term] | undefined => {
    const names = indicesOf(member).map((term) => (term.kind === "variable" ? term.name : undefined));
    return names.includes(undefined) || new Set(names).size < names.length
      ? undefined
      : [member.component, value];
  };
  if (conjunct.kind === "test")
    return conjunct.states.length === 1 ? whole(conjunct.member, literal(conjunct.states[0])) : undefined;
  if (conjunct.kind !== "compare" && conjunct.kind !== "relation") return undefined;
  const [cell, other] =
    conjunct.left.kind === "cell" ? [conjunct.left, conjunct.right] : [conjunct.right, conjunct.left];
  if (cell.kind !== "cell") return undefined;
  if (conjunct.op === "!=" && other.kind === "variable" && !cell.member.index)
    return [cell.member.component, NONE];
  return conjunct.op === "==" && other.kind === "literal" ? whole(cell.member, other) : undefined;
}

function lower(
  items: readonly CubItem[],
  context: CubContext,
): Pick<Model, "components" | "initial" | "interactions" | "properties"> {
  const { symbols, predicates } = context;
  const top = new CubScope(context);
  const starts = new Map<number, Term>();
  const initial: Model["initial"][number][] = [];
  const interactions: Interaction[] = [];
  const claims = new Map<string, { at?: Location; cases: Formula[] }>([["unsafe", { cases: [] }]]);
  const used = new Set<string>();
  const written = new Set(items.flatMap(({ kind, name }) => (kind === "transition" ? [name.text] : [])));
  for (const item of items) {
    const at = placeOf(item.name);
    if (item.kind === "predicate") {
      requireDistinct(symbols.diagnostics, item.variables, "parameter");
      predicates.set(item.name.text, item);
    } else if (item.kind === "transition") {
      let name = item.name.text;
      for (let copy = 2; used.has(name) || (name !== item.name.text && written.has(name)); copy++)
        name = `${item.name.text}_${copy}`;
      used.add(name);
      interactions.push(...lowerTransition(top, item, name));
    } else if (item.kind === "init")
      for (const conjunct of conjunctsOf(top.binding(item.variables, true)[0].formula(item.body))) {
        const start = startIn(conjunct);
        if (start && !starts.has(start[0])) starts.set(...start);
        else initial.push({ formula: quantified("forall", freeVariables(conjunct), conjunct), at });
      }
    else if (item.kind === "unsafe" || item.kind === "invariant") {
      const [scope, names] = top.binding(item.variables, true);
      const claim = cached(claims, item.kind, () => ({ cases: [] }));
      claim.at ??= at;
      claim.cases.push(
        quantified("exists", names, junction("and", [...allDistinct(names), scope.formula(item.body)])),
      );
    }
  }
  const variables = [...symbols.variables.values()];
  const [home, second] = variables.filter(({ component }) => starts.get(component) === NONE);
  if (home) symbols.allowNone();
  if (second)
    symbols.giveUp(second.name, `both '${home.name.text}' and '${second.name.text}' start as no process`);
  if (home && symbols.order)
    symbols.giveUp(
      symbols.order,
      `the processes are ordered, and '${home.name.text}' starts as none of them`,
    );
  return {
    components: variables.map((symbol) =>
      variableNamed(
        symbol.name.text,
        ["i", "j"].slice(0, symbol.arity),
        symbols.typeOf(symbol),
        placeOf(symbol.name),
        starts.get(symbol.component),
      ),
    ),
    initial,
    interactions,
    properties: [...claims].map(([name, { at, cases }]) => ({
      name,
      mode: "never",
      formula: junction("or", cases),
      at,
    })),
  };
}

export function checkCub(items: readonly CubItem[], name: string, diagnostics: Diagnostics): Model {
  const symbols = new CubSymbols(items, diagnostics);
  const [init, again] = items.filter(({ kind }) => kind === "init");
  if (!init) diagnostics.error(items[0].name, "the file has no 'init'");
  if (again) diagnostics.error(again.name, "'init' is given twice", init.name);
  requireDistinct(
    diagnostics,
    items.flatMap((item) => (item.kind === "predicate" ? [item.name] : [])),
    "predicate",
  );
  const overreaching = new Set<Name>();
  const read = (): ReturnType<typeof lower> =>
    lower(items, { symbols, predicates: new Map(), overreaching, nodes: 0, depth: 0 });
  // A number's values are known only once all of its literals have been seen.
  if ([...symbols.variables.values()].some(({ type }) => isNumeric(type))) read();
  const parts = read();
  for (const at of overreaching)
    diagnostics.warn(
      at,
      `this '${at.text}' reaches to the end of the formula, so a conjunct that does not mention its variable depends on there being another process; put the quantifier last, or in parentheses`,
    );
  const { size, order, unsupported } = symbols;
  const model: Model = {
    name,
    topology: order || size !== undefined ? "line" : "clique",
    leastSize: size ?? 1,
    constants: [],
    assumptions: size === undefined ? [] : [{ formula: { kind: "size", test: { op: "==", value: size } } }],
    windows: [],
    ...parts,
  };
  if (!unsupported) return model;
  const why = `line ${unsupported.at.line}, column ${unsupported.at.column}: ${unsupported.why}`;
  return {
    ...model,
    components: [],
    initial: [],
    interactions: [],
    unsupported: why,
    properties: parts.properties.map((property) => ({ ...property, formula: truth(true), unsupported: why })),
  };
}
