import fc from "fast-check";
import { acceptsTree } from "../../src/automata/automaton.js";
import { randomModels } from "../../src/differential/randomModel.js";
import { allConfigurations } from "../../src/instance/enumerate.js";
import { holdsIn } from "../../src/instance/step.js";
import { System } from "../../src/logic/system.js";
import { encode } from "../../src/prover/witness.js";
import { finish } from "../../src/runtime/task.js";
import { COMPARISONS } from "../../src/syntax/ptm/tree.js";
import { budget, instancesOf, LAMPS, modelOf, TOPOLOGIES, verdictsOf } from "../support.js";

/** The configurations up to that size on which the automaton and the referee differ. */
function differences(model, largest) {
  const system = new System(model, budget);
  return model.properties.flatMap(({ name, formula }) => {
    const automaton = finish(system.satisfying(formula));
    const wrong: string[] = [];
    for (let size = 1; size <= largest; size++)
      for (const instance of instancesOf(model, size))
        for (const configuration of allConfigurations(instance))
          if (
            acceptsTree(automaton, encode({ instance, configuration })) !==
            holdsIn(formula, instance, configuration)
          )
            wrong.push(`${name} on ${configuration}`);
    return wrong;
  });
}

const modelWith = (topology, formulas) =>
  modelOf(`topology ${topology} size >= 1 const c component A[i] { states a, b initial a }
    ${formulas.map((formula, at) => `property p${at}: always ${formula}`).join("\n")}`);
const related = (terms) =>
  terms.flatMap((left) =>
    terms.flatMap((right) => COMPARISONS.map((op) => `exists i: A[i] is b and ${left} ${op} ${right}`)),
  );

describe.each(["ring", "line"])("on a %s", (topology) => {
  test("every shift up to 7 names the right position", () => {
    const shifts = [1, 2, 3, 4, 5, 6, 7].flatMap((by) => [`A[c + ${by}] is b`, `A[c - ${by}] is b`]);
    expect(differences(modelWith(topology, shifts), 8)).toEqual([]);
  });

  test("every comparison of every kind of term", () =>
    expect(differences(modelWith(topology, related(["i", "c + 1", "i - 1", "last", "0", "2"])), 4)).toEqual(
      [],
    ));
});

test("every comparison of every kind of term on a tree", () =>
  expect(differences(modelWith("tree", related(["i", "root", "left(c)", "parent(right(i))"])), 3)).toEqual(
    [],
  ));

test("random properties", () =>
  fc.assert(
    fc.property(randomModels(TOPOLOGIES), (model) => expect(differences(model, 2)).toEqual([])),
    { seed: 1, numRuns: 150 },
  ));

test("a guard may compare constant numbers", async () => {
  const text = `${LAMPS} interaction harm(i) where 1 % 2 == 0 { Lamp[i].light } property p: always count(i: Lamp[i] is lit) <= 1`;
  expect([await verdictsOf(text), await verdictsOf(text.replace("== 0", "== 1"))]).toEqual([
    ["proved"],
    ["violated"],
  ]);
});
