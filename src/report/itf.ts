// A trace in the Informal Trace Format of Apalache and Quint.
import type { Position, Subject, Violated } from "../explain/results.js";
import { splitMember } from "./text.js";

const valueOf = (position: Position): unknown =>
  typeof position === "number" ? { "#bigint": String(position) } : position;

export function toItf({ file, property, size, constants, positions, trace }: Subject & Violated): string {
  const members = Object.keys(trace[0].state).map((name) => ({ name, parts: splitMember(name) }));
  const vars = [...new Set(members.map(({ parts }) => parts[0]))];
  const positionType = positions ? "Str" : "Int";
  const isSingle = (component: string): boolean => members.some(({ name }) => name === component);
  // Only a .sys file can call a component `size`.
  const sizeName = vars.includes("size") ? "size#" : "size";
  const parameters = [[sizeName, size] as const, ...Object.entries(constants)];
  const varTypes = Object.fromEntries(
    vars.map((component) => [component, isSingle(component) ? "Str" : `${positionType} -> Str`]),
  );
  const states = trace.map(({ interaction, arguments: chosen, state }, index): unknown => {
    const mapOf = (component: string): unknown => ({
      "#map": members
        .filter(({ parts }) => parts[0] === component)
        .map(({ name, parts }) => [
          valueOf(positions ? (parts[1] as string) : Number(parts[1])),
          state[name],
        ]),
    });
    return Object.fromEntries([
      [
        "#meta",
        { index, ...(interaction !== undefined && { interaction, arguments: chosen?.map(valueOf) }) },
      ],
      ...(index === 0 ? parameters.map(([name, value]) => [name, valueOf(value)]) : []),
      ...vars.map((component) => [component, isSingle(component) ? state[component] : mapOf(component)]),
    ]);
  });
  const meta = { format: "ITF", source: file, description: `A run that violates ${property}`, varTypes };
  return `${JSON.stringify({ "#meta": meta, params: parameters.map(([name]) => name), vars, states }, null, 2)}\n`;
}
