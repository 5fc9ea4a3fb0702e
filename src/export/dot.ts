import { cached } from "../collections/numbering.js";
import type { Reason } from "../explain/results.js";
import type { Component, Model } from "../model/model.js";
import { Printer } from "../model/printModel.js";
import type { PetriNet } from "./petriNet.js";
import { oneLine } from "./refusal.js";

/** Graphviz reads entities and backslashes in a label, so both are escaped. Each line is one argument. */
function label(...lines: readonly string[]): string {
  return `label="${lines.map((line) => oneLine(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

function graph(body: readonly string[], direction = "LR"): string {
  const style = [
    `graph [rankdir=${direction}, fontname=Helvetica, bgcolor=transparent, nodesep=0.3, ranksep=0.35]`,
    'node [fontname=Helvetica, fontsize=11, shape=box, style="rounded,filled", fillcolor="#eef2f7", color="#52606d", height=0.32]',
    'edge [fontname=Helvetica, fontsize=10, color="#7b8794", arrowsize=0.7]',
  ];
  return `digraph {\n${[...style, ...body].map((line) => `  ${line}\n`).join("")}}\n`;
}

const START = 'fillcolor="#cfe3ff", penwidth=2';

/** Moves that change nothing are left out: tests and `else stay` would bury the rest. */
function machine({ states, initial, ports }: Component, prefix: string): string[] {
  const arrows = new Map<string, string[]>();
  for (const { name, moves } of ports)
    for (const { from, to } of moves)
      if (from !== to) cached(arrows, `${prefix}${from} -> ${prefix}${to}`, () => []).push(name);
  return [
    ...states.map(
      (name, state) =>
        `${prefix}${state} [${label(name)}${initial.some((line) => line.states.includes(state)) ? `, ${START}` : ""}]`,
    ),
    ...[...arrows].map(([arrow, names]) => `${arrow} [${label(...names)}]`),
  ];
}

export const componentToDot = (component: Component): string =>
  graph(machine(component, "s"), component.states.length > 7 ? "TB" : "LR");

/** Variables have no machine, so they are listed in a note. */
export function componentsToDot(model: Model): string {
  const { name } = model;
  const printer = new Printer(model);
  const components = model.components.filter(({ variable }) => !variable);
  const declarations = [
    ...model.components.flatMap((component, index) =>
      component.variable ? [printer.component(component, index)] : [],
    ),
    ...model.initial.map(({ formula }) => `initial ${printer.formula(formula)}`),
  ];
  const clusters = components.flatMap((component, index) => [
    `subgraph cluster${index} {`,
    ...[
      label(component.name + (component.index === undefined ? "" : `[${component.index}]`)),
      ...machine(component, `c${index}s`),
    ].map((line) => `  ${line}`),
    "}",
  ]);
  return graph([
    label(name),
    ...clusters,
    ...(declarations.length > 0 ? [`variables [shape=note, ${label(...declarations)}]`] : []),
  ]);
}

export function netToDot({ name, places, transitions }: PetriNet): string {
  return graph([
    label(name),
    ...places.map(
      (place, id) => `p${id} [shape=ellipse, ${label(place.name)}${place.marked ? `, ${START}` : ""}]`,
    ),
    ...transitions.flatMap(({ name: text, inputs, outputs }, id) => [
      `t${id} [style=solid, ${label(text)}]`,
      ...inputs.map((place) => `p${place} -> t${id}${outputs.includes(place) ? " [dir=both]" : ""}`),
      ...outputs.filter((place) => !inputs.includes(place)).map((place) => `t${id} -> p${place}`),
    ]),
  ]);
}

/** For an automaton on words. */
export function automatonToDot({ states, accepting, edges }: NonNullable<Reason["automaton"]>): string {
  const shortened = (letters: readonly string[]): readonly string[] =>
    letters.length > 5 ? [...letters.slice(0, 4), `and ${letters.length - 4} more`] : letters;
  return graph([
    ...Array.from(
      { length: states },
      (_, state) =>
        `q${state} [shape=${accepting.includes(state) ? "doublecircle" : "circle"}, ${label(String(state))}${state === 0 ? `, ${START}` : ""}]`,
    ),
    ...edges.map(({ from, to, letters }) => `q${from[0]} -> q${to} [${label(...shortened(letters))}]`),
  ]);
}
