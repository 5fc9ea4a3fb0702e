// Small changes to true invariants. Most make them false, which is where a checker can go wrong.
import { type Cube, fieldOf, Signature } from "../logic/clauses/cube.js";
import type { AnyInvariant, Edge, Table, View } from "../logic/invariant.js";
import { withTracks } from "../logic/tracks.js";
import type { Model } from "../model/model.js";
import { pick } from "./formulaSketch.js";
import { change } from "./mutate.js";

const toggled = (items: readonly number[], item: number): number[] =>
  items.includes(item) ? items.filter((other) => other !== item) : [...items, item];

function forgeTable(model: Model, table: Table, isSet: boolean, [kind, a, b, c]: readonly number[]): Table {
  const { states, letters, edges, accepting } = table;
  const component = b % model.components.length;
  const all = [...(model.components[component]?.states.keys() ?? [])];
  const inLetters = (edit: (own: readonly number[]) => number[], only?: number): Partial<Table> => ({
    letters: letters.map((letter, index) =>
      only === undefined || index === only % letters.length
        ? { ...letter, states: change(letter.states, component, (own) => [edit(own)]) }
        : letter,
    ),
  });
  const extra: Edge = [
    a % states,
    model.topology === "tree" ? (a >> 4) % states : 0,
    b % letters.length,
    c % states,
  ];
  const isNew =
    letters.length > 0 && !edges.some((edge) => edge.slice(0, 3).join() === extra.slice(0, 3).join());
  const edits: Partial<Table>[] = [
    { accepting: toggled(accepting, a % states) },
    { edges: change(edges, a, () => []) },
    { edges: change(edges, a, ([left, right, letter]): Edge[] => [[left, right, letter, b % states]]) },
    { edges: isNew ? [...edges, extra] : edges },
  ];
  if (isSet)
    edits.push(
      inLetters((own) => toggled(own, pick(all, c)), a),
      inLetters((own) => toggled(own, pick(all, c))),
      inLetters((own) => own.filter((state) => state !== pick(own, c))),
      inLetters((own) => all.filter((state) => !own.includes(state))),
    );
  return { ...table, ...pick(edits, kind) };
}

function forgeView(model: Model, { window, markings }: View, [kind, a, b, c]: readonly number[]): View {
  const other = window.members.map(
    ({ component }, member) => (c >> (2 * member)) % model.components[component].states.length,
  );
  return pick<View>(
    [
      { window, markings: change(markings, a, () => []) },
      { window, markings: [...markings, other] },
      { window, markings: change(markings, b, () => [other]) },
      { window: { ...window, where: { kind: "truth", value: true } }, markings },
    ],
    kind,
  );
}

/** With a literal less, or one that allows other values. */
function forgeCube({ fields }: Signature, cube: Cube, [kind, a, b]: readonly number[]): Cube {
  const at = a % cube.cells.length;
  const { sort, all, states } = fields[fieldOf(cube.cells[at] ?? 0)];
  const bit = 1 << (b % (sort === undefined ? states.length : cube.names[sort] + 1));
  const mask = all & (kind % 3 === 0 ? ~cube.masks[at] : cube.masks[at] ^ bit);
  return kind % 3 === 1 || mask === 0 || mask === all || Number.isNaN(at)
    ? { ...cube, cells: cube.cells.toSpliced(at, 1), masks: cube.masks.toSpliced(at, 1) }
    : { ...cube, masks: cube.masks.with(at, mask) };
}

export function forge(source: Model, invariant: AnyInvariant, choices: readonly number[]): AnyInvariant {
  const model = withTracks(source);
  const [which, ...rest] = choices;
  if (invariant.kind === "clauses")
    return {
      ...invariant,
      cubes: change(invariant.cubes, which, (cube) =>
        which % 5 === 4 ? [] : [forgeCube(new Signature(source), cube, rest)],
      ),
    };
  if (invariant.kind === "windows")
    return {
      kind: "windows",
      views: change(invariant.views, which, (view) =>
        which % 7 === 6 ? [] : [forgeView(model, view, rest)],
      ),
    };
  if (invariant.kind === "regular")
    return { kind: "regular", automaton: forgeTable(model, invariant.automaton, false, rest) };
  const kind = pick(
    [invariant.kind, invariant.kind, invariant.kind, "traps", "siphons", "flows"] as const,
    which,
  );
  return {
    kind,
    family:
      kind !== invariant.kind && which % 5 < 2
        ? invariant.family
        : forgeTable(model, invariant.family, true, rest),
    examples: [],
  };
}
