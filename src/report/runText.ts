// Configurations and steps as lines of text.
import { cached } from "../collections/numbering.js";
import type { InstanceInfo, State, TraceEntry } from "../explain/results.js";

export function callOf({ interaction, arguments: positions = [] }: TraceEntry): string {
  return interaction === undefined
    ? "start"
    : interaction + (positions.length > 0 ? `(${positions.join(", ")})` : "");
}

/** `Task[3]` as `["Task", "3"]`, and `Lock` as `["Lock"]`. */
export function splitMember(member: string): [component: string, position?: string] {
  const [component, position] = member.split(/[[\]]/);
  return [component, position];
}

function drawTree(state: State, positions: readonly string[]): string[] {
  const members = Object.entries(state).map(([member, value]) => ({
    member,
    name: splitMember(member),
    value,
  }));
  const draw = (path: string, lead: string, indent: string): string[] => {
    const node = path || "root";
    const here = members
      .filter(({ name }) => name[1] === node)
      .map(({ name, value }) => `${name[0]} ${value}`);
    const children = ["L", "R"].map((side) => path + side).filter((child) => positions.includes(child));
    const below = children.flatMap((child, index) =>
      index < children.length - 1
        ? draw(child, `${indent}├─ `, `${indent}│  `)
        : draw(child, `${indent}└─ `, `${indent}   `),
    );
    return [`${lead}${node}: ${here.join(", ")}`.trimEnd(), ...below];
  };
  return [
    ...members
      .filter(({ name }) => !positions.includes(name[1] ?? ""))
      .map(({ member, value }) => `${member} ${value}`),
    ...draw("", "", ""),
  ];
}

/** One line for each component, or a drawing of the tree. */
export function stateLines(state: State, { positions }: Partial<InstanceInfo>): string[] {
  if (positions) return drawTree(state, positions);
  const rows = new Map<string, string[]>();
  for (const [member, value] of Object.entries(state))
    cached(rows, member.includes("[") ? splitMember(member)[0] : "", () => []).push(`${member} ${value}`);
  return [...rows.values()].flatMap((row) =>
    Array.from({ length: Math.ceil(row.length / 5) }, (_, part) =>
      row.slice(5 * part, 5 * part + 5).join(", "),
    ),
  );
}

export function stepLines(trace: readonly TraceEntry[]): string[] {
  const width = trace.slice(1).reduce((most, entry) => Math.max(most, callOf(entry).length), 0);
  return trace.slice(1).map((entry, index) => {
    const before = trace[index].state;
    const changes = Object.entries(entry.state)
      .filter(([member, value]) => before[member] !== value)
      .map(([member, value]) => `${member} ${before[member]} -> ${value}`);
    return `${String(index + 1).padStart(String(trace.length - 1).length)}. ${callOf(entry).padEnd(width)}  ${changes.join(", ") || "(no change)"}`;
  });
}
