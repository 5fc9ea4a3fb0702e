// Property-directed reachability (Bradley 2011; Eén, Mishchenko and Brayton 2011). It takes thousands of small
// queries, so it runs on our own SAT solver and only proposes: z3 confirms what it finds. A cube says which
// places are empty, so a lemma has the form of a trap: one of these places is marked.
import type { Step, Trace } from "../instance/replay.js";
import type { Formula } from "../model/formula.js";
import type { Task } from "../runtime/budget.js";
import { TUNING } from "../runtime/tuning.js";
import { type Bit, Circuit, neg, NO } from "../sat/circuit.js";
import { CircuitSolver } from "../sat/circuitSolver.js";
import { Solution } from "./decode.js";
import { holdAll, type Lemma } from "./lemmas.js";
import { type Marking, Net, type StepRelation } from "./net.js";
import { SymbolicLayout } from "./symbolicLayout.js";
import { imagesOf, upToRenaming } from "./symmetry.js";

/** Literals over the instance's parameters, and negated places of the current marking. */
type Cube = readonly Bit[];

interface Obligation {
  readonly cube: Cube;
  level: number;
  /** The run from this configuration to a bad one. */
  readonly rest: readonly Step[];
}

export type PdrResult = { readonly lemmas: readonly Lemma[] } | { readonly trace: Trace };

export class Pdr {
  private readonly now: Marking;
  private readonly next: Marking;
  private readonly step: StepRelation;
  private readonly placeOf: ReadonlyMap<Bit, number>;
  private readonly slotOf: readonly number[];
  private readonly isBad: Bit;
  private readonly isSymmetric: boolean;
  private readonly known: Lemma[];
  private readonly starts: CircuitSolver;
  private solver!: CircuitSolver;
  /** Each turns on the one clause that a single query needs. */
  private switches = 0;
  /** The cubes that are known to be unreachable within exactly that many steps, and the switch for each level. */
  private readonly frames: { cubes: Cube[]; readonly active: Bit }[] = [];

  /** The initial configurations must not be bad. `known` are true invariants. */
  constructor(
    private readonly net: Net,
    bad: Formula,
    known: readonly Lemma[] = [],
  ) {
    const { circuit, layouts } = net;
    const now = (this.now = net.freshMarking("now"));
    this.next = net.freshMarking("next");
    // A step may be empty, so that a bad configuration without a successor counts too.
    this.step = net.step(now, this.next, "optional");
    this.placeOf = new Map(now.map((bit, place) => [neg(bit), place]));
    this.slotOf = net.slots.flatMap(({ places }, slot) => places.map(() => slot));
    this.isBad = net.satisfies(bad, now);
    this.isSymmetric = layouts.model.topology === "clique" && layouts.parameters.length === 0;
    this.known = [...known];
    this.starts = new CircuitSolver(circuit).add(net.isStart);
    this.addFrame();
    this.addFrame();
    this.restart();
  }

  /** No run of up to this many steps is bad. */
  get depth(): number {
    return this.frames.length - 2;
  }

  /** Spent switches and outdated cubes slow every query, so now and then the solver starts afresh. */
  private restart(): void {
    const { net, now } = this;
    const { circuit } = net;
    this.switches = 0;
    const isInitial = circuit.all([
      net.isStart,
      ...now.map((bit, place) => circuit.iff(bit, net.initial[place])),
    ]);
    this.solver = new CircuitSolver(circuit).add(
      net.layouts.isInstance,
      net.isConfiguration(now),
      holdAll(net, this.known, now),
      this.step.holds,
    );
    this.solver.addClause([neg(this.frames[0].active), isInitial]);
    for (const { cubes, active } of this.frames)
      for (const cube of cubes) this.solver.addClause([active, ...cube].map(neg));
  }

  private addFrame(): void {
    this.frames.push({ cubes: [], active: this.net.circuit.variable(`level ${this.frames.length}`) });
  }

  private *ask(level: number, assumptions: readonly Bit[]): Task<boolean> {
    if (this.net.circuit.budget.due(10)) yield;
    return yield* this.solver.solve([
      ...this.frames.map(({ active }, index) => (index >= level ? active : neg(active))),
      ...assumptions,
    ]);
  }

  private over(marking: Marking, cube: Cube): Cube {
    return cube.map((bit) => (this.placeOf.has(bit) ? neg(marking[this.placeOf.get(bit) as number]) : bit));
  }

  private cubeOf(value: (bit: Bit) => boolean): Cube {
    return [
      ...this.net.layouts.parameters.map((bit) => (value(bit) ? bit : neg(bit))),
      ...this.now.map(neg).filter(value),
    ];
  }

  private lemmaOf(cube: Cube): Lemma {
    return {
      places: cube.flatMap((bit) => this.placeOf.get(bit) ?? []),
      unless: neg(this.net.circuit.all(cube.filter((bit) => !this.placeOf.has(bit)))),
    };
  }

  private *meetsInitial(cube: Cube): Task<boolean> {
    const initially = this.over(this.net.initial, cube);
    return !initially.includes(NO) && (yield* this.starts.solve(initially));
  }

  /** The part of the cube that no step enters from outside at the level before. Nothing if the solver has such a step. */
  private *blocked(cube: Cube, level: number): Task<Cube | undefined> {
    if (this.switches++ >= TUNING.pdrRestart) this.restart();
    const outside = this.net.circuit.variable("outside");
    const after = this.over(this.next, cube);
    this.solver.addClause([outside, ...cube].map(neg));
    if (yield* this.ask(level - 1, [outside, ...after])) return undefined;
    const core = new Set(this.solver.core());
    const needed = cube.filter((_, index) => core.has(after[index]));
    if (!(yield* this.meetsInitial(needed))) return needed;
    yield* this.starts.solve(this.over(this.net.initial, cube));
    const keepsOut = new Set(this.starts.core());
    return cube.filter((bit) => needed.includes(bit) || keepsOut.has(this.over(this.net.initial, [bit])[0]));
  }

  /** Drops whole members first, and then single places. */
  private *generalize(blocked: Cube, level: number): Task<Cube> {
    const memberOf = (bit: Bit): number => this.slotOf[this.placeOf.get(bit) ?? -1] ?? -bit;
    let cube = blocked;
    for (const groupOf of [memberOf, (bit: Bit): number => bit])
      for (const group of new Set(cube.map(groupOf))) {
        const smaller = cube.filter((bit) => groupOf(bit) !== group);
        if (smaller.length < cube.length && !(yield* this.meetsInitial(smaller)))
          cube = (yield* this.blocked(smaller, level)) ?? cube;
      }
    return cube;
  }

  private block(cube: Cube, level: number): void {
    const images = this.isSymmetric
      ? imagesOf(this.net, this.lemmaOf(cube), this.net, TUNING.symmetricImages)
      : undefined;
    for (const image of images?.map(({ places }) => places.map((place) => neg(this.now[place]))) ?? [cube]) {
      for (const frame of this.frames.slice(1, level + 1))
        frame.cubes = frame.cubes.filter((old) => !image.every((bit) => old.includes(bit)));
      this.frames[level].cubes.push(image);
      this.solver.addClause([this.frames[level].active, ...image].map(neg));
    }
  }

  private *discharge(first: Obligation): Task<Trace | undefined> {
    const top = this.frames.length - 1;
    for (const obligations = [first]; obligations.length > 0;) {
      const obligation = obligations.reduce((a, b) => (b.level <= a.level ? b : a));
      const { cube } = obligation;
      let { level } = obligation;
      const literals = new Set(cube);
      if (
        !this.frames
          .slice(level)
          .some(({ cubes }) => cubes.some((known) => known.every((bit) => literals.has(bit))))
      ) {
        const blocked = yield* this.blocked(cube, level);
        if (!blocked) {
          const value = this.solver.solution();
          const solution = new Solution(this.net, value);
          const [from, start] = [this.cubeOf(value), solution.configuration(this.now)];
          const rest = [...solution.steps(this.now, this.step, this.next), ...obligation.rest];
          if (yield* this.meetsInitial(from)) return { layout: solution.layout, start, steps: rest };
          obligations.push({ cube: from, level: level - 1, rest });
          continue;
        }
        const general = yield* this.generalize(blocked, level);
        while (level < top && (yield* this.blocked(general, level + 1))) level++;
        this.block(general, level);
      }
      if (level < top) obligation.level = level + 1;
      else obligations.splice(obligations.indexOf(obligation), 1);
    }
    return undefined;
  }

  /** Moves cubes to later levels. A level that is left empty shows that the later ones are an invariant. */
  private *propagate(): Task<Lemma[] | undefined> {
    this.addFrame();
    for (let level = 1; level < this.frames.length - 1; level++) {
      for (const cube of this.frames[level].cubes)
        if (this.frames[level].cubes.includes(cube) && !(yield* this.ask(level, this.over(this.next, cube))))
          this.block(cube, level + 1);
      if (this.frames[level].cubes.length === 0)
        return [
          ...this.known,
          ...this.frames.slice(level).flatMap(({ cubes }) => cubes.map((cube) => this.lemmaOf(cube))),
        ];
    }
    return undefined;
  }

  /** Adds the greatest inductive subset of the guesses to what is known (Houdini; Flanagan and Leino 2001). */
  private *adopt(guesses: readonly Lemma[]): Task<void> {
    const { net, now, next } = this;
    let kept: Lemma[] = [];
    for (const guess of guesses)
      if (!(yield* this.meetsInitial(guess.places.map((place) => neg(now[place]))))) kept.push(guess);
    while (
      kept.length > 0 &&
      (yield* this.ask(1, [holdAll(net, kept, now), neg(holdAll(net, kept, next))]))
    ) {
      const value = this.solver.solution();
      kept = kept.filter(({ places }) => places.some((place) => value(next[place])));
    }
    this.known.push(...kept);
    this.restart();
  }

  *run(guesses: readonly Lemma[] = []): Task<PdrResult> {
    if (guesses.length > 0) yield* this.adopt(guesses);
    for (;;) {
      const level = this.frames.length - 1;
      while (yield* this.ask(level, [this.isBad])) {
        const trace = yield* this.discharge({ cube: this.cubeOf(this.solver.solution()), level, rest: [] });
        if (trace) return { trace };
      }
      const lemmas = yield* this.propagate();
      if (lemmas) return { lemmas };
    }
  }
}

/** The lemmas of the same property in a smaller instance, where they are cheaper to find, renamed in every way. */
export function* guessFromSmaller(net: Net, bad: Formula): Task<Lemma[]> {
  const { model, size, values, parameters, circuit } = net.layouts;
  const smallSize = Math.min(size - 1, TUNING.largestSourceOfLemmas);
  if (smallSize < Math.max(model.leastSize, 2) || parameters.length > 0) return [];
  const small = new Net(new SymbolicLayout(new Circuit(circuit.budget), model, smallSize, values));
  if (yield* new CircuitSolver(small.circuit).solve([small.isStart, small.satisfies(bad, small.initial)]))
    return [];
  const found = yield* new Pdr(small, bad).run(yield* guessFromSmaller(small, bad));
  return "lemmas" in found
    ? upToRenaming(small, found.lemmas).flatMap(
        (lemma) => imagesOf(small, lemma, net, TUNING.liftedImages) ?? [],
      )
    : [];
}
