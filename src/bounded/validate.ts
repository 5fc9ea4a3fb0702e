// Holds invariants that were built for all sizes against the net of one size and shape. Each check is a
// query that must have no solution; a solution is the configuration, or the set, that shows the fault.
import type { Configuration } from "../instance/instance.js";
import type { Shape } from "../instance/shape.js";
import type { Layout } from "../instance/terms.js";
import type { Family } from "../logic/invariant.js";
import { HERE, onPlaceTracks, placeTracks, POINTS_NOWHERE } from "../logic/tracks.js";
import { isInitiallyMarked, trapConstraint } from "../logic/trapConstraint.js";
import { and } from "../logic/wss.js";
import { counterFor, type Formula } from "../model/formula.js";
import { isPointer, type Model } from "../model/model.js";
import { type Bit, neg, NO, YES } from "../sat/circuit.js";
import { booleanize, booleanizeTable } from "./booleanize.js";
import { Solution } from "./decode.js";
import { TrapSearch } from "./lemmas.js";
import { type Marking, Net, type StepRelation } from "./net.js";
import { Solver } from "./solver.js";
import { SymbolicLayout } from "./symbolicLayout.js";
import { type Configurations, Tracks } from "./tracks.js";
import { isMarkedTrap } from "./trapConstraint.js";
import type { Job } from "./z3.js";

export interface Failure {
  readonly layout: Layout;
  readonly configuration: Configuration;
  /** The places of the set at fault, each as its component, position and state on the tracks. */
  readonly set?: readonly (readonly [number, number, number])[];
}

interface SetPlace {
  readonly at: NonNullable<Failure["set"]>[number];
  readonly inSet: Bit;
}

export class Validator {
  private readonly net: Net;
  private readonly now: Marking;
  private readonly next: Marking;
  private readonly set: Marking;
  private readonly step: StepRelation;
  private readonly isConfiguration: Bit;
  private readonly solver: Solver;
  private readonly tracks: Tracks;

  constructor(
    private readonly job: Job,
    private readonly model: Model,
    readonly shape: Shape,
    values?: number,
  ) {
    const net = (this.net = new Net(new SymbolicLayout(job.circuit, model, shape.size, values, shape)));
    this.tracks = new Tracks(net, shape.skeleton);
    [this.now, this.next, this.set] = ["now", "next", "in the set"].map((label) => net.freshMarking(label));
    this.step = net.step(this.now, this.next);
    this.isConfiguration = net.circuit.and(net.layouts.isInstance, net.isConfiguration(this.now));
    this.solver = new Solver(job).add(this.isConfiguration);
  }

  private admits(admitted: Configurations, marking: Marking): Bit {
    return this.tracks.admit(admitted, marking);
  }

  /** `set` as places on the tracks. */
  private netSet(): SetPlace[] {
    return this.net.slots.flatMap(({ component, site, places }) =>
      places.map((place, state): SetPlace => {
        const isNone = state === this.shape.size;
        const at: SetPlace["at"] = isPointer(this.model.components[component])
          ? [component, isNone ? site : state, isNone ? POINTS_NOWHERE : HERE]
          : [component, site, state];
        return { at, inSet: this.set[place] };
      }),
    );
  }

  private failure(value: (bit: Bit) => boolean, shown: Marking, places?: readonly SetPlace[]): Failure {
    const solution = new Solution(this.net, value);
    const set = places?.filter(({ inSet }) => value(inSet)).map(({ at }) => at);
    return { layout: solution.layout, configuration: solution.configuration(shown), ...(set && { set }) };
  }

  private async refute(
    query: Bit,
    shown: Marking,
    withSet?: readonly SetPlace[],
  ): Promise<Failure | undefined> {
    if (query === NO) return undefined;
    const asked = this.net.circuit.variable("asked");
    const answer = await this.solver.add(this.net.circuit.implies(asked, query)).check([asked]);
    const failure = answer.kind === "sat" ? this.failure(answer.value, shown, withSet) : undefined;
    this.solver.add(neg(asked));
    return failure;
  }

  holdsInitially(invariant: Configurations): Promise<Failure | undefined> {
    return this.refute(
      this.net.circuit.and(this.net.isStart, neg(this.admits(invariant, this.net.initial))),
      this.net.initial,
    );
  }

  /** A failure shows the configuration inside, from which a firing leaves. */
  isClosed(invariant: Configurations): Promise<Failure | undefined> {
    return this.refute(
      this.net.circuit.and(
        this.admits(invariant, this.now),
        this.step.holds,
        neg(this.admits(invariant, this.next)),
      ),
      this.now,
    );
  }

  excludes(invariants: readonly Configurations[], bad: Formula): Promise<Failure | undefined> {
    return this.refute(
      this.net.circuit.all([
        this.net.satisfies(bad, this.now),
        ...invariants.map((invariant) => this.admits(invariant, this.now)),
      ]),
      this.now,
    );
  }

  /** Each set of the family is of its kind in this net, and starts with the right number of tokens. */
  async hasTrueSets({ kind, family }: Family): Promise<Failure | undefined> {
    const { net, now, next, tracks } = this;
    const { circuit, constants, positions } = net.layouts;
    const set = positions.flatMap((position) =>
      tracks.model.components.flatMap((declared, component) =>
        (isPointer(declared) || net.slotOf(component, position) ? declared.states : []).map(
          (_, state): SetPlace => ({
            at: [component, position, state],
            inSet: circuit.variable("in the set"),
          }),
        ),
      ),
    );
    const inFamily = booleanizeTable(
      family,
      tracks.structure(() => NO),
      (letter, position) => {
        const { marks, states } = family.letters[letter];
        const places = set
          .filter(({ at }) => at[1] === position)
          .map(({ at, inSet }) => (states[at[0]].includes(at[2]) ? inSet : neg(inSet)));
        return circuit.all([
          ...constants.map((at, constant) => at[position] ^ (1 - ((marks >> constant) & 1))),
          ...places,
        ]);
      },
    );
    const named = net.slots.map((): Bit[] => []);
    this.step.firings.forEach(({ participants }, firing) =>
      participants.forEach((participant) =>
        named[participant.slot].push(circuit.and(this.step.fires[firing], participant.named)),
      ),
    );
    // A step that may read any cell counts as a transition on all of them.
    const isTouched = ([component, position]: SetPlace["at"]): Bit =>
      net.isPetriNet ? circuit.some(named[net.slotAt[component][position]]) : YES;
    const marked = (marking: Marking, only: typeof isTouched = (): Bit => YES): Bit[] =>
      set.map(({ at, inSet }) => circuit.and(inSet, only(at), tracks.has(marking, ...at)));
    const tokens = (bits: readonly Bit[], op: "==" | ">=", value: number): Bit =>
      circuit.count(bits, counterFor({ op, value }));
    const startsWell = tokens(
      marked(net.initial),
      kind === "traps" ? ">=" : "==",
      kind === "siphons" ? 0 : 1,
    );
    const [takes, gives] = [marked(now, isTouched), marked(next, isTouched)];
    const respected = {
      traps: circuit.implies(circuit.some(takes), circuit.some(gives)),
      siphons: circuit.implies(circuit.some(gives), circuit.some(takes)),
      flows: circuit.or(
        tokens(takes, ">=", 2),
        ...[0, 1].map((amount) => circuit.and(tokens(takes, "==", amount), tokens(gives, "==", amount))),
      ),
    }[kind];
    return (
      (await this.refute(circuit.and(inFamily, net.isStart, neg(startsWell)), net.initial, set)) ??
      this.refute(circuit.and(inFamily, this.step.holds, neg(respected)), now, set)
    );
  }

  /** The booleanized trap constraint describes exactly the initially marked traps of this net. */
  matchesTrapConstraint(): Promise<Failure | undefined> {
    const { model, net, set } = this;
    const tracks = placeTracks(model);
    const inside = onPlaceTracks(tracks);
    const structure = this.tracks.structure((track, value, position) => {
      const component = tracks.findLastIndex((first) => first <= track);
      return this.tracks.has(set, component, position, track - tracks[component]) ^ (1 - value);
    });
    const parametric = booleanize(
      and(isInitiallyMarked(model, inside), trapConstraint(model, inside)),
      structure,
    );
    return this.refute(neg(net.circuit.iff(parametric, isMarkedTrap(net, set))), net.initial, this.netSet());
  }

  /** Theorem 2, one way: whatever the parametric trap invariant admits marks every trap of the net. */
  isWithinTraps(parametric: Configurations): Promise<Failure | undefined> {
    const { net, set, now } = this;
    return this.refute(
      net.circuit.and(
        this.admits(parametric, now),
        isMarkedTrap(net, set),
        neg(net.circuit.some(net.common(set, now))),
      ),
      now,
      this.netSet(),
    );
  }

  /** Theorem 2, the other way: whatever it rejects leaves some trap of the net empty. */
  async holdsTraps(parametric: Configurations): Promise<Failure | undefined> {
    const { net, now } = this;
    const value = await new TrapSearch(this.job, net).notExcluded(
      net.circuit.and(this.isConfiguration, neg(this.admits(parametric, now))),
      now,
    );
    return value && this.failure(value, now);
  }
}
