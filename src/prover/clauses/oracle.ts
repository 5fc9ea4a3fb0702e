// What is known to be reachable, or to seem so: samples of a few small instances, and refuted guesses.
import { instantiate, layoutsOf } from "../../instance/instance.js";
import type { Trace } from "../../instance/replay.js";
import { DEFAULT_VALUES } from "../../instance/terms.js";
import { seeded } from "../../instance/walk.js";
import { type Cube, PROCESSES } from "../../logic/clauses/cube.js";
import type { Theory } from "../../logic/clauses/theory.js";
import type { Property } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { TUNING } from "../../runtime/tuning.js";
import { subsumes } from "./generalize.js";
import { type Sample, Samples } from "./samples.js";

export class Oracle {
  /** The smallest first. */
  private readonly all: Samples[] = [];
  private readonly random = seeded(1);
  private property!: Property;
  /** Cubes from which the search got back to a start. */
  banned: Cube[] = [];

  /** How much larger than usual the sampled instances are. Chains of pointers need room to be seen. */
  readonly slack: number;

  constructor(private readonly theory: Theory) {
    this.slack = theory.signature.fields.some(({ arity, sort }) => arity > 0 && sort === PROCESSES)
      ? TUNING.slackForPointers
      : 0;
  }

  /** An instance with at least so many processes, and values of each opaque type. */
  private samplesAt(processes: number, names: number): Samples | undefined {
    const { model, budget, signature } = this.theory;
    const size = Math.max(processes, model.leastSize);
    const values = Math.max(names, signature.sorts.length > 1 ? TUNING.sampledValues : DEFAULT_VALUES);
    const known = this.all.find(({ instance }) => instance.shape.size === size && instance.values === values);
    if (known) return known;
    const { value: layout } = layoutsOf(model, size, budget, values).next();
    if (!layout) return undefined;
    const samples = new Samples(signature, instantiate(model, layout, budget), this.random);
    samples.watch(this.property);
    this.all.push(samples);
    this.all.sort((a, b) => a.instance.shape.size - b.instance.shape.size);
    return samples;
  }

  /** An instance with room for the cube. */
  samplesFor({ names: [processes, ...values] }: Cube): Samples | undefined {
    return this.samplesAt(processes, Math.max(0, ...values));
  }

  *watch(property: Property): Task<void> {
    this.property = property;
    for (const samples of this.all) samples.watch(property);
    for (let size = 1; size <= TUNING.sampledSize + this.slack; size++) {
      const samples = this.samplesAt(size, 0);
      if (samples?.list.length === 0)
        yield* samples.walk(TUNING.firstSamples * 2 ** (size - TUNING.sampledSize));
    }
  }

  /** More samples, of every instance. */
  *grow(steps: number): Task<void> {
    for (const samples of this.all)
      if (samples.list.length < TUNING.mostSamples)
        yield* samples.walk(samples.instance.shape.size >= TUNING.sampledSize ? steps : steps >> 2);
  }

  find(cube: Cube): [Samples, Sample] | undefined {
    for (const samples of this.all) {
      const sample = samples.hasRoomFor(cube) ? samples.find(cube) : undefined;
      if (sample) return [samples, sample];
    }
    return undefined;
  }

  /** Samples can speak against it, and neither they nor an earlier guess do. */
  isPlausible(guess: Cube): boolean {
    const { signature, budget } = this.theory;
    budget.spend(4);
    const isInformed = (samples: Samples): boolean =>
      samples.hasRoomFor(guess) &&
      samples.instance.shape.size >= guess.names[PROCESSES] + Math.sign(this.slack);
    // The largest instance is the likeliest to refute it.
    if (
      !this.all.some(isInformed) ||
      this.all.findLast((samples) => samples.hasRoomFor(guess) && samples.find(guess))
    )
      return false;
    budget.spend(this.banned.length >> 2);
    return !this.banned.some((cube) => subsumes(signature, guess, cube));
  }

  violation(): Trace | undefined {
    const samples = this.all.find(({ bad }) => bad);
    return samples?.traceTo(samples.bad as Sample);
  }
}
