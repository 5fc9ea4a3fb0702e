// Property-directed reachability (Bradley 2011; Eén, Mishchenko and Brayton 2011). A cube says which places
// are empty, so what is learnt has the form of a trap: one of these places is marked. It takes thousands of
// small queries.
import type { Step, Trace } from "../instance/replay.js";
import type { Formula } from "../model/formula.js";
import { TUNING } from "../runtime/tuning.js";
import { type Bit, neg, NO } from "../sat/circuit.js";
import { Solution } from "./decode.js";
import { holdAll, type Lemma } from "./lemmas.js";
import type { Marking, Net, StepRelation } from "./net.js";
import { type Answer, Solver } from "./solver.js";
import type { Job } from "./z3.js";

/** Literals over the instance's parameters, and negated places of the current marking. */
type Cube = readonly Bit[];

interface Obligation {
  readonly cube: Cube;
  level: number;
  /** The run from this configuration to a bad one. */
  readonly rest: readonly Step[];
}

export type Reachability = { readonly lemmas: readonly Lemma[] } | { readonly trace: Trace };

export class Pdr {
  private readonly now: Marking;
  private readonly next: Marking;
  private readonly step: StepRelation;
  private readonly placeOf: ReadonlyMap<Bit, number>;
  private readonly background: readonly Bit[];
  private solver: Solver;
  /** Each turns on the one clause that a single query needs. */
  private switches: Bit[] = [];
  private readonly moving: Bit;
  private readonly isBad: Bit;
  /** The cubes that are known to be unreachable within exactly that many steps, and the switch for each level. */
  private readonly frames: { cubes: Cube[]; readonly active: Bit }[] = [];
  private readonly obligations: Obligation[] = [];
  private queries = 0;

  /** The initial configurations must not be bad. `known` are true invariants. */
  constructor(
    private readonly job: Job,
    private readonly net: Net,
    bad: Formula,
    private readonly known: readonly Lemma[],
  ) {
    const { circuit } = net;
    const now = (this.now = net.freshMarking("now"));
    this.next = net.freshMarking("next");
    this.step = net.step(now, this.next);
    this.placeOf = new Map(now.map((bit, place) => [neg(bit), place]));
    this.moving = circuit.variable("moving");
    this.isBad = circuit.variable("bad");
    this.addFrame();
    this.addFrame();
    this.background = [
      circuit.and(net.isStart, net.isConfiguration(now), holdAll(net, known, now)),
      circuit.implies(this.moving, this.step.holds),
      circuit.implies(this.isBad, net.satisfies(bad, now)),
      circuit.implies(
        this.frames[0].active,
        circuit.all(now.map((bit, place) => circuit.iff(bit, net.initial[place]))),
      ),
    ];
    this.solver = new Solver(job).add(...this.background);
  }

  /** No run of up to this many steps is bad. */
  get depth(): number {
    return this.frames.length - 2;
  }

  private addFrame(): void {
    this.frames.push({ cubes: [], active: this.net.circuit.variable(`level ${this.frames.length}`) });
  }

  private ask(level: number, assumptions: readonly Bit[]): Promise<Answer> {
    this.queries++;
    return this.solver.check([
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

  private async meetsInitial(cube: Cube): Promise<boolean> {
    return (
      this.net.circuit.all(this.over(this.net.initial, cube)) !== NO &&
      (await this.ask(0, cube)).kind === "sat"
    );
  }

  /** The part of the cube that no step enters from outside at the level before; or a solution with such a step. */
  private async enter(
    cube: Cube,
    level: number,
  ): Promise<{ value: (bit: Bit) => boolean } | { blocked: Cube }> {
    const { circuit } = this.net;
    if (this.switches.length >= TUNING.pdrRestart) this.restart();
    const spent = this.switches.at(-1);
    const outside = circuit.variable("outside");
    this.switches.push(outside);
    if (spent !== undefined) this.solver.add(neg(spent));
    const after = this.over(this.next, cube);
    this.solver.add(circuit.some([outside, ...cube].map(neg)));
    const answer = await this.ask(level - 1, [this.moving, outside, ...after]);
    if (answer.kind === "sat") return answer;
    const core = new Set(answer.kind === "unsat" ? answer.core() : after);
    const needed = cube.filter((_, index) => core.has(after[index]));
    if (!(await this.meetsInitial(needed))) return { blocked: needed };
    const keepsOut = cube.find((bit) => this.over(this.net.initial, [bit])[0] === NO);
    return {
      blocked: keepsOut === undefined ? cube : cube.filter((bit) => bit === keepsOut || needed.includes(bit)),
    };
  }

  /** Used switches and outdated cubes slow every query, so now and then the solver starts afresh. */
  private restart(): void {
    this.solver.release();
    this.switches = [];
    this.solver = new Solver(this.job).add(...this.background);
    for (const { cubes, active } of this.frames)
      for (const cube of cubes) this.solver.add(this.net.circuit.some([active, ...cube].map(neg)));
  }

  private async generalize(blocked: Cube, level: number): Promise<Cube> {
    let cube = blocked;
    for (const bit of blocked) {
      const smaller = cube.filter((other) => other !== bit);
      if (smaller.length === cube.length || (await this.meetsInitial(smaller))) continue;
      const result = await this.enter(smaller, level);
      if ("blocked" in result) cube = result.blocked;
    }
    return cube;
  }

  private block(cube: Cube, level: number): void {
    const { circuit } = this.net;
    for (const frame of this.frames.slice(1, level + 1))
      frame.cubes = frame.cubes.filter((old) => !cube.every((bit) => old.includes(bit)));
    this.frames[level].cubes.push(cube);
    this.solver.add(circuit.some([this.frames[level].active, ...cube].map(neg)));
  }

  private async discharge(): Promise<Trace | undefined> {
    const top = this.frames.length - 1;
    const obligation = this.obligations.reduce((a, b) => (b.level <= a.level ? b : a));
    const { cube } = obligation;
    let { level } = obligation;
    if (
      !this.frames
        .slice(level)
        .some(({ cubes }) => cubes.some((known) => known.every((bit) => cube.includes(bit))))
    ) {
      const result = await this.enter(cube, level);
      if ("value" in result) {
        const solution = new Solution(this.net, result.value);
        const from = this.cubeOf(result.value);
        const rest = [...solution.steps(this.now, this.step, this.next), ...obligation.rest];
        const start = solution.configuration(this.now);
        if (await this.meetsInitial(from)) return { layout: solution.layout, start, steps: rest };
        this.obligations.push({ cube: from, level: level - 1, rest });
        return undefined;
      }
      const general = await this.generalize(result.blocked, level);
      while (level < top && "blocked" in (await this.enter(general, level + 1))) level++;
      this.block(general, level);
    }
    if (level < top) obligation.level = level + 1;
    else this.obligations.splice(this.obligations.indexOf(obligation), 1);
    return undefined;
  }

  /** Moves cubes to later levels. A level that is left empty shows that the later ones are an invariant. */
  private async propagate(): Promise<Lemma[] | undefined> {
    this.addFrame();
    for (let level = 1; level < this.frames.length - 1; level++) {
      for (const cube of this.frames[level].cubes)
        if ((await this.ask(level, [this.moving, ...this.over(this.next, cube)])).kind === "unsat")
          this.block(cube, level + 1);
      if (this.frames[level].cubes.length > 0) continue;
      const lemmaOf = (cube: Cube): Lemma => ({
        places: cube.flatMap((bit) => this.placeOf.get(bit) ?? []),
        unless: neg(this.net.circuit.all(cube.filter((bit) => !this.placeOf.has(bit)))),
      });
      return [...this.known, ...this.frames.slice(level).flatMap(({ cubes }) => cubes.map(lemmaOf))];
    }
    return undefined;
  }

  /** Goes on for about this many queries. */
  async advance(queries: number): Promise<Reachability | undefined> {
    for (const last = this.queries + queries; this.queries < last;) {
      if (this.obligations.length > 0) {
        const trace = await this.discharge();
        if (trace) return { trace };
        continue;
      }
      const level = this.frames.length - 1;
      const answer = await this.ask(level, [this.isBad]);
      if (answer.kind === "sat") this.obligations.push({ cube: this.cubeOf(answer.value), level, rest: [] });
      const lemmas = answer.kind === "sat" ? undefined : await this.propagate();
      if (lemmas) return { lemmas };
    }
    return undefined;
  }
}
