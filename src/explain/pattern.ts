// A pattern over positions that holds one set of places and its like at every size. Patterns are guessed,
// and kept only if the checker finds that all their sets are of the same kind.
import type { Checker } from "../checker/checker.js";
import type { Tree } from "../collections/tree.js";
import { NOWHERE, type Shape, shapeOf } from "../instance/shape.js";
import type { Edge, PlaceLetter, SetKind, Table } from "../logic/invariant.js";
import { POINTS_NOWHERE } from "../logic/tracks.js";
import { isPointer, type Model } from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import { describePlace, placeText } from "./describe.js";

/** One position, or with `repeats` any number of them. */
interface Piece {
  readonly letter: PlaceLetter;
  readonly repeats: boolean;
}

/** The variables of a pattern, with their bounds, and its places. */
interface Spelling {
  readonly binders: readonly string[];
  readonly places: readonly string[];
}

function wordTable(pieces: readonly Piece[]): Table {
  const edges: Edge[] = [];
  const accepting: number[] = [];
  for (let state = 0; state <= pieces.length; state++) {
    let next = state;
    for (; pieces[next]?.repeats; next++) edges.push([state, 0, next, next]);
    if (next < pieces.length) edges.push([state, 0, next, next + 1]);
    else accepting.push(state);
  }
  return { states: pieces.length + 1, letters: pieces.map(({ letter }) => letter), edges, accepting };
}

/** A few connected nodes of the example, below `top`, and `rest` at all other nodes. */
interface Fragment {
  readonly nodes: readonly number[];
  readonly top: number;
  readonly rest: PlaceLetter;
  /** Otherwise `top` is the root. */
  readonly anywhere: boolean;
}

function treeTable(
  shape: Shape,
  letters: readonly PlaceLetter[],
  { nodes, top, rest, anywhere }: Fragment,
): Table {
  // State 1 is a subtree with only `rest`, and state 2 + k ends in the k-th node of the fragment.
  const stateOf = (node: number): number => 2 + nodes.indexOf(node);
  const plain = [0, 1];
  const join = (
    lefts: readonly number[],
    rights: readonly number[],
    letter: number,
    target: number,
  ): Edge[] => lefts.flatMap((left) => rights.map((right): Edge => [left, right, letter, target]));
  const under = (child: number): number[] => (nodes.includes(child) ? [stateOf(child)] : plain);
  const done = [stateOf(top)];
  const edges = [
    ...join(plain, plain, 0, 1),
    ...nodes.flatMap((node, index) =>
      join(under(shape.left[node]), under(shape.right[node]), 1 + index, stateOf(node)),
    ),
    // Above the fragment, the state 2 + nodes.length climbs to the root.
    ...(anywhere
      ? [
          join([...done, 2 + nodes.length], plain, 0, 2 + nodes.length),
          join(plain, [...done, 2 + nodes.length], 0, 2 + nodes.length),
        ].flat()
      : []),
  ];
  return {
    states: 3 + nodes.length,
    letters: [rest, ...nodes.map((node) => letters[node])],
    edges,
    accepting: [...done, 2 + nodes.length],
  };
}

function* treePattern(
  model: Model,
  shape: Shape,
  letters: readonly PlaceLetter[],
  common: PlaceLetter,
  isTrue: (family: Table) => Task<boolean>,
): Task<Spelling | undefined> {
  const pathUp = (node: number): number[] => (node === NOWHERE ? [] : [node, ...pathUp(shape.parent[node])]);
  for (const rest of [common, letters[0]].filter(({ marks }) => marks === 0)) {
    const paths = [...letters.keys()].filter((node) => !isSame(letters[node], rest)).map(pathUp);
    const meeting = paths[0]?.find((node) => paths.every((path) => path.includes(node)));
    for (const top of meeting === undefined ? [undefined] : [meeting, undefined]) {
      // In this numbering a node comes after all that lie below it.
      const nodes = [...new Set([top ?? shape.anchor, ...paths.flat()])].filter(
        (node) => node <= (top ?? shape.anchor),
      );
      if (
        !(yield* isTrue(
          treeTable(shape, letters, { nodes, top: nodes[0], rest, anywhere: top !== undefined }),
        ))
      )
        continue;
      const nameOf = (node: number): string =>
        node === nodes[0]
          ? top === undefined
            ? "root"
            : "i"
          : `${shape.left[shape.parent[node]] === node ? "left" : "right"}(${nameOf(shape.parent[node])})`;
      const elsewhere = placesAt(model, rest, common, "k").map(
        (place) => `${place} for any k other than ${nodes.map(nameOf).join(", ")}`,
      );
      return {
        binders: top === undefined ? [] : ["i"],
        places: [
          ...nodes.flatMap((node) => placesAt(model, letters[node], common, nameOf(node))),
          ...elsewhere,
        ],
      };
    }
  }
  return undefined;
}

const isSame = (a: PlaceLetter, b: PlaceLetter): boolean => JSON.stringify(a) === JSON.stringify(b);

function placesAt(
  model: Model,
  { marks, states }: PlaceLetter,
  common: PlaceLetter,
  position: string,
): string[] {
  const places = states.flatMap((all, component) => {
    const own = all.filter((state) => !common.states[component].includes(state));
    return own.length > 0 ? [placeText(describePlace(model, component, position, own))] : [];
  });
  return [
    ...places,
    ...model.constants
      .filter((_, constant) => (marks >> constant) & 1)
      .map((name) => `with ${name} at ${position}`),
  ];
}

function spell(model: Model, pieces: readonly Piece[], common: PlaceLetter): Spelling {
  const names: string[] = [];
  const binders: string[] = [];
  const offset = (base: string, by: number): string => (by === 0 ? base : `${base}${by > 0 ? "+" : ""}${by}`);
  for (let start = 0, end: number; start < pieces.length; start = end + 1) {
    for (end = start; end < pieces.length && !pieces[end].repeats;) end++;
    if (end === start) continue;
    const base =
      start === 0
        ? "first"
        : end === pieces.length
          ? "last"
          : ("ijlmpq"[binders.length] ?? `i${binders.length}`);
    for (let index = start; index < end; index++)
      names[index] = offset(base, index - (base === "last" ? end - 1 : start));
    if (base === "first" || base === "last") continue;
    const before = names.slice(0, start).findLast((name) => name);
    binders.push(before ? `${base} > ${before}` : base);
  }
  const places = pieces.flatMap(({ letter, repeats }, index) => {
    const range = [names[index - 1], "k", names[index + 1]].filter((bound) => bound).join(" < ");
    return repeats
      ? placesAt(model, letter, common, "k").map((place) => `${place} for any ${range}`)
      : placesAt(model, letter, common, names[index]);
  });
  const lastFree = names.findLast((name) => name && !name.startsWith("last"));
  const firstFromEnd = names.find((name) => name?.startsWith("last"));
  if (binders.length > 0 && firstFromEnd) binders.push(`with ${lastFree} < ${firstFromEnd}`);
  // On a ring `i+1` would wrap, and the pattern does not.
  const [, base, reach] = /^(\w+)\+(\d+)$/.exec(lastFree ?? "") ?? [];
  if (binders.length > 0 && !firstFromEnd && base) {
    const bound = `${base} < ${offset("last", 1 - Number(reach))}`;
    if (binders.at(-1) === base) binders[binders.length - 1] = bound;
    else binders.push(`with ${bound}`);
  }
  return { binders, places };
}

function* wordPattern(
  model: Model,
  letters: readonly PlaceLetter[],
  common: PlaceLetter,
  isTrue: (family: Table) => Task<boolean>,
): Task<Spelling | undefined> {
  let pieces: readonly Piece[] = letters.map((letter) => ({ letter, repeats: false }));
  /** Puts one repeating piece in the place of some that do not, unless it would touch another. */
  function* tryRepeat(start: number, end: number, letter: PlaceLetter): Task<boolean> {
    if (letter.marks !== 0 || pieces.slice(Math.max(start - 1, 0), end + 1).some(({ repeats }) => repeats))
      return false;
    const candidate = pieces.toSpliced(start, end - start, { letter, repeats: true });
    const isGood = yield* isTrue(wordTable(candidate));
    if (isGood) pieces = candidate;
    return isGood;
  }
  for (let start = 0; start < pieces.length; start++) {
    const { letter } = pieces[start];
    let end = start + 1;
    while (end < pieces.length && isSame(pieces[end].letter, letter)) end++;
    if (
      (isSame(letter, common) || end > start + 1) &&
      !(yield* tryRepeat(start, end, letter)) &&
      end > start + 1
    )
      yield* tryRepeat(start + 1, end, letter);
  }
  for (let gap = 0; gap <= pieces.length; gap++)
    for (const letter of [common, pieces[gap - 1]?.letter, pieces[gap]?.letter]) {
      // The same letter repeating on both sides of itself would only add a variable.
      const isAgain =
        letter &&
        [gap - 2, gap + 1].some(
          (at, side) =>
            pieces[at]?.repeats &&
            [at, gap - 1 + side].every((index) => isSame(pieces[index].letter, letter)),
        );
      if (letter && !isAgain && (yield* tryRepeat(gap, gap, letter))) break;
    }
  return pieces.some(({ repeats }) => repeats) ? spell(model, pieces, common) : undefined;
}

/** `claim` makes a sentence of a list of places. */
export function* patternOf(
  model: Model,
  checker: Checker,
  kind: SetKind,
  example: Tree<PlaceLetter>,
  claim: (places: string) => string,
): Task<string | undefined> {
  const isSingle = (component: number): boolean => model.components[component].index === undefined;
  // Places of members that do not exist change nothing, so a single component's may stand at every position.
  const anchor = example[model.topology === "tree" ? example.length - 1 : 0].letter;
  const letters = example.map(({ letter }) => ({
    ...letter,
    states: letter.states.map((own, component) => {
      const isOnce = (state: number): boolean =>
        isSingle(component) || (isPointer(model.components[component]) && state === POINTS_NOWHERE);
      return [...own.filter((state) => !isOnce(state)), ...anchor.states[component].filter(isOnce)];
    }),
  }));
  const common: PlaceLetter = {
    marks: 0,
    states: letters[0].states.map((states, component) =>
      states.filter((state) => letters.every((letter) => letter.states[component].includes(state))),
    ),
  };
  const everywhere = common.states.flatMap((states, component) => {
    const { name, states: names, variable } = model.components[component];
    if (variable && states.length > 0) {
      const isOnce =
        isSingle(component) || (variable.type.kind === "position" && states[0] === POINTS_NOWHERE);
      return [placeText(describePlace(model, component, "k", states)) + (isOnce ? "" : " for any k")];
    }
    return states.length > 0
      ? [`${isSingle(component) ? "" : "any "}${name} ${states.map((state) => names[state]).join("|")}`]
      : [];
  });
  function* isTrue(family: Table): Task<boolean> {
    return !(yield* checker.checkInvariant({ kind, family, examples: [] }));
  }
  const found = yield* model.topology === "tree"
    ? treePattern(model, shapeOf("tree", example), letters, common, isTrue)
    : wordPattern(model, letters, common, isTrue);
  return (
    found &&
    (found.binders.length > 0 ? `for all ${found.binders.join(", ")}: ` : "") +
      claim([...everywhere, ...found.places].join(", "))
  );
}
