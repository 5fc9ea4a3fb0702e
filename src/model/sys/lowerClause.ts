// A clause of a `.sys` file as an interaction.
import type { Diagnostics } from "../../syntax/diagnostic.js";
import { LIMITS } from "../../syntax/limits.js";
import type { SysAtom, SysBroadcast, SysCall, SysClause, SysTerm } from "../../syntax/sys/parseSys.js";
import { compare, type Formula, junction, negation, shift, type Term, variable } from "../formula.js";
import type { Interaction, Part, Port } from "../model.js";
import { lookUp, placeOf } from "../names.js";

export interface PortTable {
  /** Each component's ports. A broadcast with a choice of ports adds one that has all their moves. */
  readonly ports: Port[][];
  readonly owners: Map<string, { readonly component: number; readonly port: number }>;
}

/** The members that a broadcast addresses, and the ports that it lets them take. */
interface Audience {
  readonly component: number;
  readonly ports: readonly number[];
  readonly includes: Formula;
}

// No name of the file can be this one, so nothing is captured.
const LISTENER = "o'";
const SOURCE = "s'";

export function lowerClause(
  clause: SysClause,
  name: string,
  table: PortTable,
  diagnostics: Diagnostics,
): Interaction {
  const parameters = new Set<string>();

  /** The term, and the condition under which it names a position. */
  const lowerTerm = ({ base, successors }: SysTerm, bound?: [string, string]): [Term, Formula[]] => {
    if (typeof base !== "number") {
      if (base.text !== bound?.[0]) parameters.add(base.text);
      return [shift(variable(base.text === bound?.[0] ? bound[1] : base.text), successors), []];
    }
    if (successors === 0) return [{ kind: "number", value: base }, []];
    if (base + successors > LIMITS.offset)
      diagnostics.error(clause.at, `a term here goes too far: the limit is ${LIMITS.offset} steps`);
    return [
      shift({ kind: "first" }, base + successors),
      base < 2 ? [] : [{ kind: "size", test: { op: ">", value: base } }],
    ];
  };
  const lowerGuard = (atoms: readonly SysAtom[], bound?: [string, string]): Formula =>
    junction(
      "and",
      atoms.flatMap((atom) => {
        const [left, defined] = lowerTerm(atom.kind === "last" ? atom.term : atom.left, bound);
        if (atom.kind === "last") return [...defined, compare(left, "==", { kind: "last" })];
        const [right, alsoDefined] = lowerTerm(atom.right, bound);
        return [...defined, ...alsoDefined, compare(left, atom.op, right)];
      }),
    );
  const owner = ({ port }: SysCall): { component: number; port: number } | undefined => {
    if (!table.owners.has(port.text) && !diagnostics.isFull())
      lookUp(diagnostics, port, [...table.owners.keys()], "unknown port");
    return table.owners.get(port.text);
  };

  const conditions = [lowerGuard(clause.guard)];
  const plain = clause.calls.flatMap((call): (Part & { member: { index: Term } })[] => {
    const [index, defined] = lowerTerm(call.term);
    const found = owner(call);
    conditions.push(...defined);
    return found
      ? [{ member: { component: found.component, index }, action: { kind: "port", port: found.port } }]
      : [];
  });

  const audienceOf = ({ variable: { text }, guard, calls }: SysBroadcast): Audience[] => {
    const owners = calls.flatMap((call) => owner(call) ?? []);
    if (owners.length < calls.length) return [];
    const { component } = owners[0];
    const spelling = ({ term }: SysCall): string =>
      `${typeof term.base === "number" ? term.base : term.base.text} ${term.successors}`;
    const odd = calls.find(
      (call, index) => owners[index].component !== component || spelling(call) !== spelling(calls[0]),
    );
    if (odd)
      diagnostics.error(
        odd.port,
        "the ports of a broadcast must belong to one component and name one position",
      );
    const { base, successors } = calls[0].term;
    const direct = typeof base !== "number" && base.text === text && successors === 0;
    const bound: [string, string] = [text, direct ? LISTENER : SOURCE];
    const guarded = junction(
      "or",
      guard.map((atoms) => lowerGuard(atoms, bound)),
    );
    const [target, defined] = lowerTerm(calls[0].term, bound);
    const body = junction("and", [guarded, ...defined, compare(target, "==", variable(LISTENER))]);
    const others = plain
      .filter(({ member }) => member.component === component)
      .map(({ member }) => compare(variable(LISTENER), "!=", member.index));
    const includes = junction("and", [
      direct ? guarded : { kind: "exists", variable: SOURCE, body },
      ...others,
    ]);
    return [
      { component, ports: [...new Set(owners.map(({ port }) => port))].sort((a, b) => a - b), includes },
    ];
  };

  if (parameters.size > LIMITS.nesting)
    diagnostics.error(clause.at, `too many variables: the limit is ${LIMITS.nesting}`);
  const parts: Part[] = [...plain];
  const audiences = clause.broadcasts.flatMap(audienceOf);
  for (const component of new Set(audiences.map((audience) => audience.component))) {
    const own = audiences.filter((audience) => audience.component === component);
    const disjoint = separate(own);
    if (!disjoint)
      diagnostics.error(
        clause.at,
        `too many broadcasts with overlapping ports: the limit is ${LIMITS.overlappingBroadcasts}`,
      );
    for (const { ports, includes } of disjoint ?? []) {
      if (ports.length === 0)
        conditions.push(negation({ kind: "exists", variable: LISTENER, body: includes }));
      else {
        const action = { kind: "port", port: choiceOf(table.ports[component], ports) } as const;
        parts.push({
          each: { variables: [LISTENER], where: includes },
          member: { component, index: variable(LISTENER) },
          action,
        });
      }
    }
  }
  return {
    name,
    parameters: [...parameters].sort(),
    where: junction("and", conditions),
    parts,
    at: placeOf(clause.at),
  };
}

/** A member that several broadcasts address takes a port that they all offer. Nothing if there are too many cases. */
function separate(audiences: readonly Audience[]): readonly Audience[] | undefined {
  const overlap = (a: Audience, b: Audience): boolean =>
    a.ports.join() !== b.ports.join() && a.ports.some((port) => b.ports.includes(port));
  if (!audiences.some((a) => audiences.some((b) => overlap(a, b)))) return audiences;
  if (audiences.length > LIMITS.overlappingBroadcasts) return undefined;
  return Array.from({ length: 2 ** audiences.length - 1 }, (_, index) => {
    const chosen = audiences.filter((_, bit) => ((index + 1) >> bit) & 1);
    return {
      component: chosen[0].component,
      ports: chosen[0].ports.filter((port) => chosen.every(({ ports }) => ports.includes(port))),
      includes: junction(
        "and",
        audiences.map((audience) =>
          chosen.includes(audience) ? audience.includes : negation(audience.includes),
        ),
      ),
    };
  });
}

function choiceOf(ports: Port[], chosen: readonly number[]): number {
  const name = chosen.map((port) => ports[port].name).join("|");
  const known = ports.findIndex((port) => port.name === name);
  const moves = new Map(
    chosen.flatMap((port) => ports[port].moves).map((move) => [`${move.from} ${move.to}`, move]),
  );
  return known >= 0 ? known : ports.push({ name, moves: [...moves.values()] }) - 1;
}
