import { ABSENT, type Automaton } from "../../automata/automaton.js";
import {
  type Diagram,
  Diagrams,
  FALSE,
  type Letter,
  pairKey,
  TRUE,
  valueOf,
} from "../../automata/diagrams.js";
import { cached } from "../../collections/numbering.js";
import type { Tree } from "../../collections/tree.js";
import { type Instance, instantiate, meetsAssumptions } from "../../instance/instance.js";
import { NOWHERE, shapeOf } from "../../instance/shape.js";
import type { Layout } from "../../instance/terms.js";
import type { System } from "../../logic/system.js";
import { absentState, stateTrack, stateWidth } from "../../logic/tracks.js";
import { truth } from "../../model/formula.js";
import type { Component, Model } from "../../model/model.js";
import type { Task } from "../../runtime/budget.js";
import { once } from "../../runtime/task.js";
import { type Transitions, transitionsOf } from "../transitions.js";
import { layoutKey, layoutOf, type Witness, witnessIn } from "../witness.js";
import { reachableSet } from "./saturation.js";

interface KnownInstance {
  readonly instance: Instance;
  readonly transitions: () => Task<Transitions>;
  readonly reachable: () => Task<Diagram>;
  known?: Diagram;
}

/** Answers questions about what is reachable in single instances, and remembers each instance. */
export class Teacher {
  private readonly diagrams: Diagrams;
  /** Only the visible components have members. */
  private readonly shown: Model;
  private readonly instances = new Map<string | number, KnownInstance | null>();

  constructor(private readonly system: System) {
    this.diagrams = new Diagrams(system.budget);
    const { model } = system;
    const hide = (component: Component, index: number): Component =>
      this.isVisible(index) ? component : { ...component, index: "i", where: truth(false) };
    this.shown = system.visible ? { ...model, components: model.components.map(hide) } : model;
  }

  private isVisible(component: number): boolean {
    return this.system.visible?.has(component) ?? true;
  }

  /** Null where an assumption fails. Sizes below the least are taken as they come: that keeps languages simple. */
  private known(skeleton: Tree<unknown>, constants: readonly number[]): KnownInstance | null {
    const { model, budget } = this.system;
    const key =
      model.topology !== "tree" && constants.length === 0 ? skeleton.length : layoutKey(skeleton, constants);
    return cached(this.instances, key, () => {
      const layout = { shape: shapeOf(model.topology, skeleton), constants };
      if (!meetsAssumptions(model, layout, budget)) return null;
      const instance = instantiate(this.shown, layout, budget);
      const transitions = once(() => transitionsOf(this.system, instance));
      const { diagrams } = this;
      const reachable = once(function* () {
        return yield* reachableSet(instance, yield* transitions(), diagrams);
      });
      return { instance, transitions, reachable };
    });
  }

  private knownAt({ shape, constants }: Layout): KnownInstance {
    return this.known(shape.skeleton, constants) as KnownInstance;
  }

  /** Whether the tree is a reachable configuration. Letters must have every track. */
  *isReachable(tree: Tree<Letter>): Task<boolean> {
    const { model, budget } = this.system;
    if (budget.due(1 + (tree.length >> 1))) yield;
    const constants: number[] = [];
    for (let track = 0; track < model.constants.length; track++) {
      constants.push(tree.findIndex(({ letter }) => letter[track] === 1));
      if (
        constants[track] < 0 ||
        constants[track] !== tree.findLastIndex(({ letter }) => letter[track] === 1)
      )
        return false;
    }
    const known = this.known(tree, constants);
    if (!known) return false;
    const states: number[] = [];
    for (let position = 0; position < tree.length; position++)
      for (let component = 0; component < model.components.length; component++) {
        const state = tree[position].letter[stateTrack(model, component)];
        const isAbsent = state === absentState(model, component) || !this.isVisible(component);
        if (isAbsent !== (known.instance.memberAt[component][position] === NOWHERE)) return false;
        if (!isAbsent) states.push(state);
      }
    return this.diagrams.evaluate((known.known ??= yield* known.reachable()), states) === 1;
  }

  /** The tree must be a configuration. */
  witnessOf(tree: Tree<Letter>): Witness {
    return witnessIn(this.instanceAt(layoutOf(this.system.model, tree)), tree);
  }

  transitionsAt(layout: Layout): Task<Transitions> {
    return this.knownAt(layout).transitions();
  }

  instanceAt(layout: Layout): Instance {
    return this.knownAt(layout).instance;
  }

  /** The combinations of states that these distinct members reach; at most `limit` of them. */
  *combinations(layout: Layout, members: readonly number[], limit: number): Task<number[][]> {
    const { diagrams } = this;
    const { instance, reachable } = this.knownAt(layout);
    const keep = diagrams.folder(
      (value) => ~value,
      (track, children) =>
        members.includes(track)
          ? diagrams.node(track, children)
          : children.reduce((a, b) => diagrams.or(a, b)),
    );
    const order = [...members.keys()].sort((a, b) => members[a] - members[b]);
    const found: number[][] = [];
    const states = members.map(() => 0);
    const list = (set: Diagram, depth: number): void => {
      instance.budget.spend(1);
      if (set === FALSE || found.length >= limit) return;
      if (depth === order.length) return void found.push(states.slice());
      const member = members[order[depth]];
      for (let state = 0; state < absentState(instance.model, instance.members[member].component); state++) {
        states[order[depth]] = state;
        list(diagrams.child(set, member, state), depth + 1);
      }
    };
    list(keep(yield* reachable()), 0);
    return found;
  }

  /** The letters that reachable configurations of the tree's instance have; at most `limit` at each position. */
  *lettersAround(tree: Tree<Letter>, limit: number): Task<Letter[]> {
    const { model } = this.system;
    const instance = this.instanceAt(layoutOf(model, tree));
    const letters: Letter[] = [];
    for (const [position, { letter }] of tree.entries()) {
      const here = instance.memberAt
        .map((members) => members[position])
        .filter((member) => member !== NOWHERE);
      for (const states of yield* this.combinations(instance, here, limit)) {
        const other = [...letter];
        here.forEach(
          (member, at) => (other[stateTrack(model, instance.members[member].component)] = states[at]),
        );
        letters.push(other);
      }
    }
    return letters;
  }

  /** Whether the automaton accepts some reachable configuration of the instance. */
  *reaches(layout: Layout, automaton: Automaton): Task<boolean> {
    const { model, space } = this.system;
    const { instance, reachable } = this.knownAt(layout);
    // What is left of the reachable set, with the states of the subtrees that wait for their parent.
    let fronts = [{ set: yield* reachable(), waiting: [] as number[] }];
    for (const [position, node] of layout.shape.skeleton.entries()) {
      const next = new Map<string, (typeof fronts)[number]>();
      for (const front of fronts) {
        const waiting = front.waiting.slice();
        const right = node.right ? (waiting.pop() as number) : ABSENT;
        const start = automaton.step(node.left ? (waiting.pop() as number) : ABSENT, right);
        const seen = model.components.map(() => new Set<number>());
        const walk = (set: Diagram, step: Diagram, component: number): void => {
          if (set === FALSE || (step < 0 && automaton.sinkVerdict(valueOf(step)) === false)) return;
          if (component === model.components.length)
            return void next.set(`${set} ${waiting.join()} ${step}`, {
              set,
              waiting: [...waiting, valueOf(step)],
            });
          if (seen[component].size === seen[component].add(pairKey(set, step)).size) return;
          space.budget.spend(2);
          const [member, track, states] = [
            instance.memberAt[component][position],
            stateTrack(model, component),
            absentState(model, component),
          ];
          if (!this.isVisible(component)) {
            for (let state = 0; state < stateWidth(model, component); state++)
              walk(set, space.diagrams.child(step, track, state), component + 1);
            return;
          }
          if (member === NOWHERE) return walk(set, space.diagrams.child(step, track, states), component + 1);
          for (let state = 0; state < states; state++)
            walk(
              this.diagrams.child(set, member, state),
              space.diagrams.child(step, track, state),
              component + 1,
            );
        };
        walk(
          front.set,
          layout.constants.reduce(
            (step, at, track) => space.diagrams.child(step, track, at === position ? 1 : 0),
            start,
          ),
          0,
        );
        if (space.budget.due()) yield;
      }
      fronts = [...next.values()];
    }
    return fronts.some(({ set, waiting }) => set === TRUE && automaton.accepts(waiting[0]));
  }
}
