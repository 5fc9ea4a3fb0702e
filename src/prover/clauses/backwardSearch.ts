// Backward reachability with guessed generalizations (Conchon, Goel, Krstić, Mebsout and Zaïdi, "Invariants for
// Finite Instances and Beyond", 2013). A guess that leads back to a start is withdrawn, with only what rests on it.
import { Cover } from "../../checker/cover.js";
import { Tableau, type Visitor } from "../../checker/tableau.js";
import { cached } from "../../collections/numbering.js";
import { BeyondClauses, type Cube, PROCESSES } from "../../logic/clauses/cube.js";
import type { FirstOrder } from "../../logic/clauses/firstOrder.js";
import { Theory } from "../../logic/clauses/theory.js";
import { beyondNets, type Property } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import type { Conclusion, Engine } from "../engine.js";
import { generalize, nameCount } from "./generalize.js";
import { Oracle } from "./oracle.js";

interface Node {
  /** The bad configurations have none. */
  readonly cube?: Cube;
  /** The case that it generalizes. From there, `interaction` leads into its parent. */
  readonly exact?: Cube;
  readonly parent?: Node;
  readonly interaction?: number;
  /** The cubes that cover its pre-image. */
  readonly used: Set<Cube>;
}

const isGuess = ({ cube, exact }: Node): boolean => cube !== exact;
const pathFrom = (node: Node | undefined): Node[] => (node?.cube ? [node, ...pathFrom(node.parent)] : []);

class BackwardSearch {
  private readonly oracle: Oracle;
  /** Cubes of earlier proofs. They are inductive together. */
  private readonly proved = new Map<Cube, Node>();
  private readonly nodes = new Map<Cube, Node>();
  private pointers: readonly number[] = [];
  private keepsOthers = false;
  private queue = new Set<Node>();
  private cover!: Cover;
  private setbacks = 0;
  /** How often cubes have grown along a chain of pointers. */
  private divergences = 0;

  constructor(private readonly theory: Theory) {
    this.oracle = new Oracle(theory);
  }

  /** Removes the nodes and their descendants. Whatever they covered must be looked at again. */
  private withdraw(wrong: ReadonlySet<Node>, root: Node): void {
    const gone = new Set<Cube>();
    for (const [cube, node] of this.nodes)
      if (wrong.has(node) || gone.has(node.parent?.cube as Cube)) gone.add(cube);
    for (const cube of gone) {
      this.queue.delete(this.nodes.get(cube) as Node);
      this.nodes.delete(cube);
    }
    this.cover.remove(gone);
    for (const node of [root, ...this.nodes.values()])
      if ([...node.used].some((cube) => gone.has(cube))) this.queue.add(node);
    this.theory.budget.spend(this.nodes.size);
  }

  /** Takes the path forwards in an instance as far as it is real, and samples what lies around it. */
  private *replay(path: readonly Node[]): Task<void> {
    const { oracle } = this;
    const exact = path[0].exact as Cube;
    const found = oracle.find(exact);
    const samples = found?.[0] ?? oracle.samplesFor(exact);
    if (samples?.list.length === 0) yield* samples.walk(TUNING.firstSamples);
    const first = found?.[1] ?? samples?.startIn(exact);
    if (!samples || !first) return;
    let reached = [first];
    for (const { interaction, parent } of path) {
      if (interaction === undefined) break;
      const inside = samples.follow(reached, interaction, parent?.exact);
      const next = inside.length > 0 ? inside : samples.follow(reached, interaction, parent?.cube);
      if (next.length === 0) break;
      reached = next;
    }
    yield* samples.walk(TUNING.samplesAroundPath, reached);
  }

  /** The path starts in a reachable case. False if no guess is to blame. */
  private *backtrack(path: readonly Node[], root: Node): Task<boolean> {
    const { oracle } = this;
    yield* this.replay(path);
    if ((++this.setbacks & (this.setbacks - 1)) === 0)
      yield* oracle.grow(this.setbacks * TUNING.samplesPerSetback);
    const blamed = path.find(isGuess);
    if (!blamed) return false;
    if (!oracle.find(blamed.cube as Cube)) oracle.banned.push(blamed.cube as Cube);
    const refuted = [...this.nodes.values()].filter(
      (node) => isGuess(node) && !this.proved.has(node.cube as Cube) && oracle.find(node.cube as Cube),
    );
    this.withdraw(new Set([blamed, ...refuted]), root);
    return true;
  }

  /** A true guess may need reachability along pointers, which no clauses can say. Its descendants then name ever more processes. */
  private divergingGuess(node: Node): Node | undefined {
    const processes = ({ cube }: Node): number => (cube as Cube).names[PROCESSES];
    if (
      this.oracle.slack === 0 ||
      processes(node) <= TUNING.sampledSize + this.divergences / TUNING.divergencesPerName
    )
      return undefined;
    const guesses = pathFrom(node.parent).filter(isGuess);
    return guesses.find((guess) => guesses.every((other) => processes(guess) <= processes(other)));
  }

  /** Nothing if it has found a run, or is misled by a universal. */
  private *search(bad: FirstOrder): Task<Cube[] | undefined> {
    const { theory, oracle, nodes, pointers } = this;
    const { signature, budget } = theory;
    const [tableau, starts] = [0, 1].map(() => new Tableau(theory, pointers, this.keepsOthers));
    const anyStart: Visitor = { cover: new Cover(signature, budget), used: new Set(), visit: () => true };
    const meetsStart = (cube: Cube): boolean => starts.split(theory.initial, anyStart, cube);
    const root: Node = { used: new Set() };
    const cover = (this.cover = new Cover(signature, budget));
    nodes.clear();
    for (const [cube, node] of this.proved) {
      nodes.set(cube, node);
      cover.add(cube);
    }
    const rank = ({ cube }: Node): number => (cube ? nameCount(cube) : -1);
    for (this.queue = new Set([root]); this.queue.size > 0;) {
      const isMisled =
        !this.keepsOthers && oracle.banned.length - this.divergences > TUNING.bansBeforeRefining;
      if (isMisled || oracle.violation()) return undefined;
      const parent = [...this.queue].reduce((a, b) => (rank(b) < rank(a) ? b : a));
      budget.spend(this.queue.size >> 3);
      let interaction: number | undefined;
      const trouble: { reachable?: Node; diverging?: Node } = {};
      parent.used.clear();
      const visitor: Visitor = {
        cover,
        used: parent.used,
        visit: (exact) => {
          const isReachable = oracle.find(exact) !== undefined || meetsStart(exact);
          const cube = isReachable
            ? exact
            : generalize(
                signature,
                exact,
                (guess) => oracle.isPlausible(guess) && !meetsStart(guess),
                this.divergences === 0,
              );
          const node = { cube, exact, parent, interaction, used: new Set<Cube>() };
          if (isReachable) trouble.reachable = node;
          else trouble.diverging = this.divergingGuess(node);
          if (isReachable || trouble.diverging) return true;
          nodes.set(cube, node);
          cover.add(cube);
          parent.used.add(cube);
          this.queue.add(node);
          return false;
        },
      };
      if (!parent.cube) tableau.split(bad, visitor);
      else
        for (const rule of theory.rules) {
          ({ interaction } = rule);
          if (tableau.preimage(parent.cube, rule, visitor)) break;
          if (budget.due()) yield;
        }
      const { reachable, diverging } = trouble;
      if (diverging) {
        this.divergences++;
        oracle.banned.push(diverging.cube as Cube);
        this.withdraw(new Set([diverging]), root);
      } else if (!reachable) this.queue.delete(parent);
      else if (!(yield* this.backtrack(pathFrom(reachable), root))) return undefined;
    }
    const needed = new Set(root.used);
    for (const cube of needed) for (const other of nodes.get(cube)?.used ?? []) needed.add(other);
    const cubes = [...needed].filter((cube) => nodes.has(cube));
    for (const cube of cubes) this.proved.set(cube, { ...(nodes.get(cube) as Node), parent: undefined });
    return cubes.sort((a, b) => nameCount(a) - nameCount(b) || a.cells.length - b.cells.length);
  }

  *run(property: Property): Task<Conclusion | undefined> {
    const { theory, oracle } = this;
    const bad = theory.bad(property);
    const pointers = theory.signature.fields.flatMap(({ arity, sort }, field) =>
      arity === 0 && sort === PROCESSES ? [field] : [],
    );
    yield* oracle.watch(property);
    for (;;) {
      const cubes = yield* this.search(bad);
      if (cubes) return { kind: "clauses", clauses: { kind: "clauses", cubes, pointers: this.pointers } };
      const trace = oracle.violation();
      if (trace) return { kind: "walk", trace };
      if (this.keepsOthers) return undefined;
      // What was proved stays so: its cases are only split further.
      if (this.pointers.length < pointers.length) this.pointers = pointers;
      else this.keepsOthers = true;
      [oracle.banned, this.divergences] = [[], 0];
    }
  }
}

const searches = new WeakMap<object, BackwardSearch>();

export const backwardReachability: Engine = {
  finds: "proofs",
  // A net's proofs stay in the kinds that MONA can confirm, unless clauses are asked for.
  supports: ({ model, store, lemmas }) =>
    store.kinds.includes("clauses") && (beyondNets(model) !== undefined || lemmas === undefined),
  *run({ model, store, property }) {
    try {
      return yield* cached(
        searches,
        store,
        () => new BackwardSearch(new Theory(model, store.system.budget)),
      ).run(property);
    } catch (error) {
      if (error instanceof BeyondClauses) return undefined;
      throw error;
    }
  },
};
