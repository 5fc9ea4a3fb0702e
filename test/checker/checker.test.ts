// The checker against brute force, both ways: it accepts nothing false, and each rejection is a true one.
import fc from "fast-check";
import { acceptsTree } from "../../src/automata/automaton.js";
import { admittedBy } from "../../src/checker/admitted.js";
import { Checker, NoInstance } from "../../src/checker/checker.js";
import { admits } from "../../src/differential/plainMeaning.js";
import { randomModels } from "../../src/differential/randomModel.js";
import { allConfigurations } from "../../src/instance/enumerate.js";
import { tuples } from "../../src/instance/evaluate.js";
import { initialConfigurations } from "../../src/instance/start.js";
import { eachSuccessor, stepsIn } from "../../src/instance/step.js";
import { System } from "../../src/logic/system.js";
import { encode } from "../../src/prover/witness.js";
import { finish } from "../../src/runtime/task.js";
import { budget, cheaply, instancesOf, LAMPS, modelOf, TOPOLOGIES } from "../support.js";

const subset = (states, mask) => [...states.keys()].filter((state) => (mask >> state) & 1);

/** `special` at one position and `usual` at all others, with any constants. */
function oneSpecial(model, masks) {
  const marks = [...Array(2 ** model.constants.length).keys()];
  const letters = [0, 1].flatMap((which) =>
    marks.map((marks) => ({
      marks,
      states: model.components.map(({ states }, at) => subset(states, masks[2 * at + which])),
    })),
  );
  const children =
    model.topology === "tree"
      ? [
          [1, 0],
          [0, 1],
        ]
      : [[1, 0]];
  const edges = marks.flatMap((at) => [
    [0, 0, at, 0],
    [0, 0, marks.length + at, 1],
    ...children.map((pair) => [...pair, at, 1]),
  ]);
  return { states: 2, letters, edges, accepting: [1] };
}

/** Whether a set is of its kind, by the definition on the transitions of the instance's net. */
function isOfKind(kind, instance, holds) {
  const tokens = (members, configuration) =>
    members.filter((member) => holds(member, configuration[member])).length;
  const start = tokens([...instance.members.keys()], [...initialConfigurations(instance)][0]);
  let isTrue = { traps: start >= 1, siphons: start === 0, flows: start === 1 }[kind];
  for (const from of allConfigurations(instance))
    for (const firing of stepsIn(instance).enabled(from))
      eachSuccessor(firing, from, (to) => {
        const [takes, gives] = [from, to].map((states) => tokens(firing.members, states));
        isTrue &&= {
          traps: !takes || gives > 0,
          siphons: !gives || takes > 0,
          flows: takes >= 2 || takes === gives,
        }[kind];
      });
  return isTrue;
}

const smallest = (model, isWrong) => [1, 2, 3].find((size) => instancesOf(model, size).some(isWrong));
const sizeUpTo3 = (tree) => (tree && tree.length <= 3 ? tree.length : undefined);
const models = randomModels(TOPOLOGIES).filter(
  ({ components, constants }) => components.flatMap(({ states }) => states).length + constants.length <= 4,
);

test.each(["traps", "siphons", "flows"])(
  "a family of %s passes exactly if each of its sets is one",
  (kind) => {
    const outcomes = new Set();
    fc.assert(
      fc.property(models, fc.array(fc.nat(7), { minLength: 4, maxLength: 4 }), (model, masks) => {
        const rejection: any = cheaply(
          new Checker(model, budget).checkInvariant({
            kind,
            family: oneSpecial(model, masks),
            examples: [],
          } as any),
        );
        const wrongAt = smallest(model, (instance) =>
          instance.shape.names.some(
            (_, special) =>
              !isOfKind(kind, instance, (member, state) => {
                const { component, position } = instance.members[member];
                return (masks[2 * component + Number(position === special)] >> state) & 1;
              }),
          ),
        );
        outcomes.add(rejection && (rejection.interaction === undefined ? "start" : "step"));
        if (wrongAt) expect(rejection).toBeDefined();
        else expect(sizeUpTo3(rejection?.set)).toBeUndefined();
      }),
      { seed: 1, numRuns: 300, unbiased: true },
    );
    expect(outcomes).toEqual(new Set([undefined, "start", "step"]));
  },
);

test("views pass exactly if they are inductive", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(
      models.filter(({ windows }) => windows.length > 0),
      fc.nat(511),
      fc.nat(511),
      (model, a, b) => {
        const [window] = model.windows;
        const markings = [...tuples(window.members.length, 3)].filter(
          (marking, at) =>
            ((a | b) >> at) & 1 &&
            marking.every(
              (state, member) => state < model.components[window.members[member].component].states.length,
            ),
        );
        const invariant = { kind: "windows", views: [{ window, markings }] } as const;
        const rejection: any = cheaply(new Checker(model, budget).checkInvariant(invariant));
        const wrongAt = smallest(model, (instance) => {
          const isInside = (configuration) => admits(invariant, { instance, configuration });
          let leaves = ![...initialConfigurations(instance)].every(isInside);
          for (const from of allConfigurations(instance))
            for (const firing of isInside(from) ? stepsIn(instance).enabled(from) : [])
              eachSuccessor(firing, from, (to) => (leaves ||= !isInside(to)));
          return leaves;
        });
        outcomes.add(rejection && (rejection.failure.step ? "step" : "start"));
        if (wrongAt) expect(rejection).toBeDefined();
        else expect(sizeUpTo3(rejection?.failure.outside)).toBeUndefined();
      },
    ),
    { seed: 2, numRuns: 300, unbiased: true },
  );
  expect(outcomes).toEqual(new Set([undefined, "start", "step"]));
});

test.each(["traps", "siphons", "flows"])("%s admit what their sets allow", (kind) =>
  fc.assert(
    fc.property(models, fc.array(fc.nat(7), { minLength: 4, maxLength: 4 }), (model, masks) => {
      const invariant: any = { kind, family: oneSpecial(model, masks), examples: [] };
      const automaton = cheaply(admittedBy(new System(model, budget), invariant));
      for (const instance of instancesOf(model, 3))
        for (const configuration of allConfigurations(instance))
          if (
            acceptsTree(automaton, encode({ instance, configuration })) !==
            admits(invariant, { instance, configuration })
          )
            return false;
      return true;
    }),
    { seed: 3, numRuns: 60 },
  ),
);

test("nothing is proved of a model without instances, or of a property that was not read", () => {
  const model = modelOf(`${LAMPS}assume size < 2 property p: always false`);
  const checker = new Checker(model, budget);
  expect(() => finish(checker.checkProof(model.properties[0], []))).toThrow(NoInstance);
  expect(() => finish(checker.checkProof({ ...model.properties[0], unsupported: "sets" }, []))).toThrow(
    /no formula/,
  );
});

test("a property that could not be read is never checked", () => {
  const model = modelOf(`${LAMPS}property p: always true`);
  expect(() =>
    finish(new Checker(model, budget).checkProof({ ...model.properties[0], unsupported: "unread" }, [])),
  ).toThrow(/no formula/);
});
