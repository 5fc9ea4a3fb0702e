// A trace in the Informal Trace Format of Apalache and Quint.
import type { InstanceInfo, Position, Violated } from "../explain/results.js";
import { splitMember } from "./runText.js";

const valueOf = (position: Position): unknown =>
  typeof position === "number" ? { "#bigint": String(position) } : position;

export function toItf({
  file,
  property,
  size,
  constants,
  positions,
  values,
  trace,
}: InstanceInfo & Pick<Violated, "trace"> & { file: string; property?: string }): string {
  const members = Object.keys(trace[0].state).map((name) => ({ name, parts: splitMember(name) }));
  const vars = [...new Set(members.map(({ parts }) => parts[0]))];
  const positionType = positions ? "Str" : "Int";
  const isSingle = (component: string): boolean => members.some(({ name }) => name === component);
  // Only a .sys file can call a component `size`.
  const sizeName = vars.includes("size") ? "size#" : "size";
  const parameters = [[sizeName, size] as const, ...Object.entries(constants)];
  const keyOf = (site: string): unknown => {
    const each = site.split(",").map((position) => valueOf(positions ? position : Number(position)));
    return each.length > 1 ? { "#tup": each } : each[0];
  };
  const typeOf = (component: string): string => {
    const site = members.find(({ parts }) => parts[0] === component)?.parts[1];
    return site === undefined
      ? "Str"
      : `${site.includes(",") ? `<<${positionType}, ${positionType}>>` : positionType} -> Str`;
  };
  const varTypes = Object.fromEntries(vars.map((component) => [component, typeOf(component)]));
  const states = trace.map(({ interaction, arguments: chosen, state }, index): unknown => {
    const mapOf = (component: string): unknown => ({
      "#map": members
        .filter(({ parts }) => parts[0] === component)
        .map(({ name, parts }) => [keyOf(parts[1] as string), state[name]]),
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
  const description = `A ${property === undefined ? "random run" : `run that violates ${property}`}${values === undefined ? "" : `, with ${values} values of each opaque type`}`;
  const meta = { format: "ITF", source: file, description, varTypes };
  return `${JSON.stringify({ "#meta": meta, params: parameters.map(([name]) => name), vars, states }, null, 2)}\n`;
}
