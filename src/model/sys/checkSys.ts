import type { Name } from "../../syntax/cursor.js";
import type { Diagnostics, Location } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { Token } from "../../syntax/scanner.js";
import { parseMona } from "../../syntax/sys/parseMona.js";
import type { SysItem } from "../../syntax/sys/parseSys.js";
import { type Formula, truth } from "../formula.js";
import type { Component, Model, Property } from "../model.js";
import { placeOf, requireAtMost, requireDistinct } from "../names.js";
import { lowerClause, type PortTable } from "./lowerClause.js";
import { lowerMona } from "./lowerMona.js";

/** The model of a `.sys` file. It is meaningful only if no error was reported. */
export function checkSys(
  items: readonly SysItem[],
  name: string,
  diagnostics: Diagnostics,
): Model | undefined {
  const declarations = items.filter((item) => item.kind === "Component");
  const start = { line: 1, column: 1 };
  if (declarations.length === 0) diagnostics.error(start, "the file declares no Component");
  else if (!items.some((item) => item.kind === "Formula"))
    diagnostics.error(start, "the file has no Formula");
  requireDistinct(
    diagnostics,
    declarations.map((item) => item.name),
    "component",
  );
  requireDistinct(
    diagnostics,
    declarations.flatMap(({ moves }) => moves.map(({ port }) => port)),
    "port",
  );

  const withinLimits = [
    requireAtMost(
      diagnostics,
      declarations.map((item) => item.name),
      LIMITS.components,
      "components",
    ),
    ...declarations.map(({ moves }) =>
      requireAtMost(
        diagnostics,
        moves.map(({ port }) => port),
        LIMITS.statesOrPorts,
        "ports",
      ),
    ),
  ];
  if (withinLimits.includes(false)) return undefined;

  const table: PortTable = { ports: [], owners: new Map() };
  const components = declarations.map((item, component): Component => {
    const states = [
      ...new Set([item.initial, ...item.moves.flatMap(({ from, to }) => [from, to])].map(({ text }) => text)),
    ];
    const indexOf = (state: Name): number => states.indexOf(state.text);
    const ports = item.moves.map(({ from, port, to }) => ({
      name: port.text,
      moves: [{ from: indexOf(from), to: indexOf(to) }],
    }));
    ports.forEach((port, index) => table.owners.set(port.name, { component, port: index }));
    table.ports.push(ports);
    const initial = [{ states: [0], when: truth(true) }];
    return {
      name: item.name.text,
      index: "i",
      where: truth(true),
      states,
      initial,
      ports,
      at: placeOf(item.name),
    };
  });
  const clauses = items.flatMap((item) => (item.kind === "Formula" ? item.clauses : []));
  const interactions = clauses.map((clause, index) =>
    lowerClause(clause, `clause${index + 1}`, table, diagnostics),
  );

  /** The formula, or the first reason why it is outside the fragment. */
  const read = (quoted: Token, statesAllowed: boolean): Formula | { at: Location; why: string } => {
    let refusal: { at: Location; why: string } | undefined;
    const outside = { error: (at: Location, why: string): void => void (refusal ??= { at, why }) };
    const syntax = parseMona(quoted, outside);
    const formula =
      syntax && !refusal
        ? lowerMona(syntax, statesAllowed ? components : undefined, outside, diagnostics)
        : truth(true);
    return refusal ?? formula;
  };
  const properties: Property[] = [{ name: "deadlock", mode: "never", formula: { kind: "deadlock" } }];
  const assumptions: Model["assumptions"][number][] = [];
  const names: Name[] = [];
  for (const item of items) {
    if (item.kind !== "property" && item.kind !== "assumption") continue;
    const formula = read(item.formula, item.kind === "property");
    const at = placeOf(item.name);
    if (item.kind === "assumption") {
      if ("why" in formula) diagnostics.error(formula.at, `this assumption cannot be read: ${formula.why}`);
      else assumptions.push({ formula, at });
      continue;
    }
    names.push(item.name);
    if (item.name.text === "deadlock")
      diagnostics.error(at, "every .sys file has the property 'deadlock' already");
    if ("why" in formula)
      diagnostics.warn(formula.at, `the property '${item.name.text}' cannot be read: ${formula.why}`);
    const meaning = "why" in formula ? { formula: truth(true), unsupported: formula.why } : { formula };
    properties.push({ name: item.name.text, mode: "never", at, ...meaning });
  }
  requireDistinct(diagnostics, names, "property");
  return {
    name,
    topology: "ring",
    leastSize: 2,
    constants: [],
    assumptions,
    components,
    initial: [],
    interactions,
    windows: [],
    properties,
  };
}
