// Reachable configurations of one instance, as a column of bits for each member and value, so that to test a
// cube against thousands of them takes a few ANDs for each word.
import { cached } from "../../collections/numbering.js";
import { allBelow, type Configuration, type Instance, memberOf } from "../../instance/instance.js";
import type { Step, Trace } from "../../instance/replay.js";
import { initialConfigurations } from "../../instance/start.js";
import { type Firing, stepsIn, testFor } from "../../instance/step.js";
import { type Random, Walker } from "../../instance/walk.js";
import { cellAt, type Cube, keyOfNames, namings, type Signature } from "../../logic/clauses/cube.js";
import { groundings, type GroundLiteral, groundLiteral, sortSizes } from "../../logic/clauses/grounding.js";
import { breaches, type Property } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";

/** A configuration, with the run that led to it. */
export interface Sample {
  readonly configuration: Configuration;
  readonly from?: Sample;
  readonly firing?: Pick<Firing, "interaction" | "arguments">;
}

/** A member, and which of its values a literal allows. */
type Demand = readonly [member: number, values: readonly number[]];

/** The first bit that is set in every column that the literals have under this naming, or -1. */
function firstInAll(literals: readonly (Int32Array[] | false)[][], naming: number, words: number): number {
  const columns: Int32Array[] = [];
  for (let at = 0; at < literals.length; at++) {
    const own = literals[at][naming];
    if (!own) return -1;
    for (let column = 0; column < own.length; column++) columns.push(own[column]);
  }
  for (let word = 0; word < words; word++) {
    let bits = -1;
    for (let at = 0; bits !== 0 && at < columns.length; at++) bits &= columns[at][word];
    if (bits !== 0) return 32 * word + 31 - Math.clz32(bits & -bits);
  }
  return -1;
}

export class Samples {
  readonly list: Sample[] = [];
  /** The first one that breaks the property. */
  bad: Sample | undefined;
  private isBad: (configuration: Configuration) => boolean = () => false;
  private readonly byHash = new Map<number, Sample>();
  /** By place. */
  private columns: Int32Array[];
  private readonly walker: Walker;
  private readonly among: readonly number[];
  /** By the counts of names: every naming, and by cell and mask the columns under each. They last until a sample is added. */
  private readonly known = new Map<
    number | string,
    { all: ReturnType<typeof namings>; columns: Map<number, (Int32Array[] | false)[]> }
  >();
  private readonly unions = new Map<string, Int32Array>();
  private knownFor = 0;

  constructor(
    private readonly signature: Signature,
    readonly instance: Instance,
    private readonly random: Random,
  ) {
    this.walker = new Walker(instance, random);
    this.columns = Array.from({ length: instance.places }, () => new Int32Array(16));
    this.among = sortSizes(signature, instance.shape.size, instance.values);
  }

  watch(property: Property): void {
    this.isBad = testFor(breaches(property), this.instance);
    this.instance.budget.spend(this.list.length);
    this.bad = this.list.find(({ configuration }) => this.isBad(configuration));
  }

  /** The sample that is kept for this configuration. Two may share a hash, and then the later is only passed through. */
  add(sample: Sample): Sample {
    const { list, instance } = this;
    const { configuration } = sample;
    let hash = 0;
    for (const state of configuration) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + state + 1;
    const known = this.byHash.get(hash >> 1);
    if (known)
      return known.configuration.every((state, member) => state === configuration[member]) ? known : sample;
    const index = list.length;
    if (index >> 5 === this.columns[0]?.length)
      this.columns = this.columns.map((column) => {
        const longer = new Int32Array(2 * column.length);
        longer.set(column);
        return longer;
      });
    for (let member = 0; member < configuration.length; member++)
      this.columns[instance.members[member].firstPlace + configuration[member]][index >> 5] |= 1 << index;
    this.byHash.set(hash >> 1, sample);
    list.push(sample);

    if (!this.bad && this.isBad(configuration)) this.bad = sample;
    instance.budget.spend(1 + (configuration.length >> 4));
    return sample;
  }

  /** Short walks from samples and from new starts. It ends early when they find nothing new. */
  *walk(steps: number, origins: readonly Sample[] = this.list): Task<void> {
    const { walker, random, list } = this;
    for (let left = steps, idle = 0; left > 0 && idle < TUNING.idleWalks && !this.bad; left--) {
      const start = origins === list && (list.length === 0 || random(4) === 0) ? walker.start() : undefined;
      let sample = start ? this.add({ configuration: start }) : origins.at(random(origins.length));
      const before = list.length;
      for (let length = 0; sample && length < TUNING.sampledWalk; length++, left--) {
        const firing = walker.choose(sample.configuration);
        if (!firing) break;
        const configuration = sample.configuration.slice();
        walker.take(firing, configuration);
        sample = this.add({
          configuration,
          from: sample,
          firing: { interaction: firing.interaction, arguments: firing.arguments },
        });
      }
      idle = list.length > before ? 0 : idle + 1;
      if (this.instance.budget.due()) yield;
    }
  }

  private demand(literal: GroundLiteral): Demand | boolean {
    const { model, constants, members } = this.instance;
    const { field, positions, allows } = literal;
    if (field >= model.components.length) return allows(constants[field - model.components.length]);
    const member = memberOf(this.instance, field, positions);
    return [member, allBelow(members[member].width).filter(allows)];
  }

  /** For each naming under which the cube can hold, what it demands of the members. */
  demands(cube: Cube): Demand[][] {
    return groundings(this.signature, cube, this.instance.shape.size, this.instance.values)
      .map((literals) => literals.map((literal) => this.demand(literal)))
      .flatMap((demands) =>
        demands.includes(false) ? [] : [demands.filter((demand) => typeof demand === "object")],
      );
  }

  /** A sample satisfies the literals if its bit is set in each of these columns. */
  private columnsFor(literals: readonly GroundLiteral[] | false): Int32Array[] | false {
    const demands = literals && literals.map((literal) => this.demand(literal));
    return (
      demands &&
      !demands.includes(false) &&
      demands.filter((demand) => typeof demand === "object").map((demand) => this.union(demand))
    );
  }

  private union(demand: Demand): Int32Array {
    const { firstPlace } = this.instance.members[demand[0]];
    if (demand[1].length === 1) return this.columns[firstPlace + demand[1][0]];
    return cached(this.unions, `${demand[0]} ${demand[1].join()}`, () => {
      const union = new Int32Array((this.list.length + 31) >> 5);
      for (const value of demand[1]) {
        const column = this.columns[firstPlace + value];
        for (let word = 0; word < union.length; word++) union[word] |= column[word];
      }
      this.instance.budget.spend(1 + (union.length >> 5));
      return union;
    });
  }

  hasRoomFor({ names }: Cube): boolean {
    return names.every((count, sort) => count <= this.among[sort]);
  }

  /** A sample in the cube. */
  find({ names, cells, masks }: Cube): Sample | undefined {
    const { signature, among, list } = this;
    if (this.knownFor < list.length)
      for (const stale of [this.unions, ...[...this.known.values()].map(({ columns }) => columns)])
        stale.clear();
    this.knownFor = list.length;
    const { all, columns } = cached(this.known, keyOfNames(names), () => ({
      all: namings(names, among),
      columns: new Map(),
    }));
    const literals: (Int32Array[] | false)[][] = [];
    for (let at = 0; at < cells.length; at++) {
      const key = masks[at] * cellAt(signature.fields.length) + cells[at];
      let own = columns.get(key);
      if (!own)
        columns.set(
          key,
          (own = all.map((images) =>
            this.columnsFor(groundLiteral(signature, cells[at], masks[at], images, among)),
          )),
        );
      literals.push(own);
    }
    const words = (list.length + 31) >> 5;
    for (let naming = 0; naming < all.length; naming++) {
      const index = firstInAll(literals, naming, words);
      this.instance.budget.spend(1 + ((index < 0 ? words : index >> 5) >> 6));
      if (index >= 0) return list[index];
    }
    return undefined;
  }

  /** A start in the cube, if one is found at once. */
  startIn(cube: Cube): Sample | undefined {
    for (const demands of this.demands(cube).slice(0, TUNING.followedSamples)) {
      const { value } = initialConfigurations(this.instance, this.random, new Map(demands)).next();
      if (value) return this.add({ configuration: value });
    }
    return undefined;
  }

  /** Some successors by the interaction that lie in the cube. Without a cube, any. */
  follow(from: readonly Sample[], interaction: number, cube: Cube | undefined): Sample[] {
    const demands = cube ? this.demands(cube) : [[]];
    const found = new Set<Sample>();
    for (const sample of from)
      for (const firing of stepsIn(this.instance).enabledOf(interaction, sample.configuration))
        for (const own of demands) {
          const configuration = sample.configuration.slice();
          this.walker.take(firing, configuration);
          for (const [member, values] of own)
            configuration[member] =
              firing.options[firing.members.indexOf(member)]?.find((value) => values.includes(value)) ??
              configuration[member];
          if (
            found.size < TUNING.followedSamples &&
            own.every(([member, values]) => values.includes(configuration[member]))
          )
            found.add(this.add({ configuration, from: sample, firing }));
        }
    return [...found];
  }

  traceTo(last: Sample): Trace {
    const { shape, constants, values } = this.instance;
    const steps: Step[] = [];
    let sample = last;
    for (; sample.from && sample.firing; sample = sample.from)
      steps.push({
        interaction: sample.firing.interaction,
        arguments: sample.firing.arguments,
        configuration: sample.configuration,
      });
    return { layout: { shape, constants, values }, start: sample.configuration, steps: steps.reverse() };
  }
}
