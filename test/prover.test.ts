import { readFileSync } from "node:fs";
import fc from "fast-check";
import { manyTypes } from "../scripts/families.js";
import { acceptsTree } from "../src/automata/automaton.js";
import { Diagrams } from "../src/automata/diagrams.js";
import { Checker } from "../src/checker/checker.js";
import { randomModels } from "../src/differential/randomModel.js";
import { describeState } from "../src/explain/describe.js";
import { allConfigurations, countReachable, enumerate } from "../src/instance/enumerate.js";
import { tuples } from "../src/instance/evaluate.js";
import { markedPlaces } from "../src/instance/greatestTrap.js";
import { instantiate, layoutsOf } from "../src/instance/instance.js";
import { eachSuccessor, holdsIn } from "../src/instance/step.js";
import { badFormula } from "../src/model/miniscope.js";
import { Goal } from "../src/prover/goal.js";
import { InvariantStore } from "../src/prover/invariantStore.js";
import { reachableSet } from "../src/prover/reachability/saturation.js";
import { refine } from "../src/prover/refinement.js";
import { houdini } from "../src/prover/regular/induction.js";
import { findFlow } from "../src/prover/structural/flows.js";
import { paperWitness, trapInvariant } from "../src/prover/structural/paper.js";
import { viewOf } from "../src/prover/views/view.js";
import { encode } from "../src/prover/witness.js";
import { Budget } from "../src/runtime/budget.js";
import { finish } from "../src/runtime/task.js";
import { SatSolver } from "../src/sat/solver.js";
import { prove } from "../src/verify/prove.js";
import { LAMPS, MODEL_NAMES, modelOf, source, systemOf, textOf } from "./support.js";

const expected: [string, any][] = Object.entries(JSON.parse(readFileSync("models/expected.json", "utf8")));
const budget = new Budget();
const firstInstance = (model, size) =>
  [...layoutsOf(model, size, budget)].slice(0, 1).map((layout) => instantiate(model, layout, budget))[0];
const verdicts = async (text, using?) =>
  (await prove(source(text), { using })).results.map(({ verdict }) => verdict);

describe.each(expected)("%s", (name, { reachable, properties }) => {
  const text = textOf(name.replace(".ptm", ""));

  test("enumeration gives the reference's counts", () => {
    const counts = Object.keys(reachable).map((size) => [
      size,
      finish(countReachable(modelOf(text), Number(size), budget)),
    ]);
    expect(Object.fromEntries(counts)).toEqual(reachable);
  });

  // The whole trap automaton of these is too slow for a quick test; scripts/expected.js covers their verdicts.
  if (["german.ptm", "cryptographers.ptm"].includes(name)) return;
  test("the fast path and the paper's construction give the reference's trap verdicts, and witnesses of one size", () => {
    const system = systemOf(text);
    for (const property of system.model.properties) {
      const bad = finish(system.satisfying(badFormula(property)));
      const attempt = new Goal(new InvariantStore(system, ["traps"]), property);
      const isProved = finish(refine(attempt)) !== undefined;
      expect(isProved).toBe(properties[property.name].traps);
      expect(finish(paperWitness(system, bad))?.length).toBe(
        isProved ? undefined : attempt.witness!.instance.shape.size,
      );
    }
  });
});

test.each(MODEL_NAMES)("%s is decided, and violated exactly if it is marked faulty", async (name) => {
  const text = textOf(name.replace(".ptm", ""));
  const found = await verdicts(text);
  expect(found).not.toContain("unknown");
  expect(found.includes("violated")).toBe(text.startsWith("// Faulty"));
});

describe("the alternating philosophers", () => {
  const text = textOf("philosophers-alternating");

  test("the trap invariant admits the deadlock of Proposition 1, and one other", () => {
    const system = systemOf(text);
    const instance = firstInstance(system.model, 3);
    const invariant = finish(trapInvariant(system));
    const admitted: string[] = [];
    for (const configuration of allConfigurations(instance))
      if (
        holdsIn({ kind: "deadlock" }, instance, configuration) &&
        acceptsTree(invariant, encode({ instance, configuration }))
      )
        admitted.push(Object.values(describeState(instance, configuration)).join(" "));
    expect(admitted).toHaveLength(2);
    expect(admitted).toContain("hungry waiting eating busy busy free");
  });

  test("the paper's window has its seven markings", () => {
    const system = systemOf(text);
    const { window, markings } = finish(viewOf(system, system.model.windows[0]));
    const spelt = markings.map((marking) =>
      marking
        .map((state, at) => system.model.components[window.members[at].component].states[state][0])
        .join(""),
    );
    expect(spelt.sort()).toEqual(["wfw", "hfw", "wbh", "ebw", "hbh", "wbe", "hbe"].sort());
  });

  test("traps need windows, declared or not", async () => {
    const [weak]: any = (await prove(source(text), { using: ["traps"] })).results;
    expect(weak).toMatchObject({ verdict: "unknown", reason: "too-weak", witness: expect.any(Object) });
    expect(weak.trace).toBeUndefined();
    expect(await verdicts(text, ["traps", "windows"])).toEqual(["proved"]);
    expect(await verdicts(text.replace(/^window.*$/gm, ""), ["traps", "windows"])).toEqual(["proved"]);
  });
});

test.each([
  ["siphons", `${LAMPS}property p: never exists i: Lamp[i] is broken`],
  ["flows", textOf("tree-token").replace(/property (dead|inner).*/g, "")],
  ["windows", textOf("mesi").replace(/property dead.*/, "")],
  ["windows", textOf("dijkstra-scholten-tree").replace(/property dead.*/, "")],
  ["regular", textOf("tree-arbiter").replace(/property dead.*/, "")],
  ["regular", textOf("preemptive-tasks").replace(/property dead.*/, "")],
])("%s alone can prove: %#", async (kind, text) => {
  expect((await prove(source(text), { using: [kind as any] })).results).toMatchObject([
    { verdict: "proved", using: [kind] },
  ]);
});

test("a choice of moves in a broadcast is not averaged into a flow", async () => {
  const text = `topology clique const c component A[i] { states out, in initial in if i == c initial out give: in -> out maybe: out -> in, out -> out }
    interaction pass(i) { A[i].give, forall j where j != i: A[j].maybe } property p: always count(i: A[i] is in) <= 1`;
  expect((await prove(source(text), { using: ["flows"] })).results).toMatchObject([
    { verdict: "violated", size: 3 },
  ]);
});

test("components that the property ignores do not slow the proof", async () =>
  expect(await verdicts(manyTypes(40))).toEqual(["proved"]));

test("independent groups of variables are split", async () => {
  const groups = ["a", "b", "c"].map((stem) => [...Array(7).keys()].map((index) => stem + index));
  const distinct = (names) => names.flatMap((x, index) => names.slice(0, index).map((y) => `${x} != ${y}`));
  const body = groups.flatMap((names, at) => [
    ...distinct(names),
    ...names.map((x) => `Lamp[${x}] is ${["dark", "lit", "broken"][at]}`),
  ]);
  expect(await verdicts(`${LAMPS}property p: never exists ${groups.flat()}: ${body.join(" and ")}`)).toEqual([
    "proved",
  ]);
});

test("a lemma makes a property inductive, wherever it stands in the file", async () => {
  // The two tapes grow together, so what is reachable is not regular. The lemma is about remainders.
  const tape = (name, end) =>
    `component ${name}[i] { states blank, head, full initial head if i == ${end} initial blank leave: head -> full enter: blank -> head }`;
  const text = `topology line ${tape("A", "first")} ${tape("B", "last")}
    component Alarm { states quiet, loud initial quiet ring: quiet -> loud }
    interaction grow(i, j) { A[i].leave, A[i+1].enter, B[j].leave, B[j-1].enter }
    interaction ring(i, j) where i % 3 == 0 and j % 3 == 0 and size % 3 == 2 { Alarm.ring, A[i] is head, B[j] is head }
    property silent: never Alarm is loud
    property lemma: always count(i: A[i] is head) == 1 and count(i: B[i] is head) == 1 and (size % 3 == 2 ->
      forall i, j: A[i] is head and B[j] is head -> (i % 3 == 0 <-> j % 3 == 1) and (i % 3 == 1 <-> j % 3 == 0))`;
  const system = systemOf(text);
  const [silent, lemma] = system.model.properties.map((property) =>
    finish(system.satisfying(badFormula(property))),
  );
  expect(finish(houdini(system, [silent], []))).toBeUndefined();
  expect(
    finish(
      new Checker(system.model, budget).checkProof(system.model.properties[0], [
        finish(houdini(system, [silent, lemma], []))!,
      ]),
    ),
  ).toBeUndefined();
  expect(await verdicts(text)).toEqual(["proved", "proved"]);
});

test("an invariant from another lane that leaves the witness standing is no disagreement", () => {
  const system = systemOf(textOf("semaphore"));
  const idle = { kind: "windows", views: [] } as const;
  const weak = new InvariantStore(system, []);
  weak.ruleOut = function* () {
    yield weak.add(idle);
    return false;
  };
  expect(finish(refine(new Goal(weak, system.model.properties[0])))).toBeUndefined();
});

test("the same input gives the same output", async () => {
  const run = async () =>
    (await prove("models/szymanski.ptm", { explain: true })).results.map((result) => ({
      ...result,
      seconds: 0,
    }));
  expect(await run()).toEqual(await run());
});

test("the clause solver agrees with brute force", () => {
  const formulas = fc.array(fc.array(fc.nat(13), { minLength: 2, maxLength: 3 }), {
    minLength: 15,
    maxLength: 45,
  });
  fc.assert(
    fc.property(formulas, (clauses) => {
      const solver = new SatSolver(7, budget);
      const satisfies = (values) =>
        clauses.every((clause) => clause.some((literal) => values[literal >> 1] !== (literal & 1)));
      clauses.forEach((clause, index) => {
        solver.add(clause);
        if (index === 10) finish(solver.solve());
      });
      const model = finish(solver.solve());
      expect(model ? satisfies(model) : false).toBe([...tuples(7, 2)].some(satisfies));
    }),
    { seed: 3, numRuns: 200 },
  );
});

const smallInstances = randomModels(["ring", "line", "clique", "tree"])
  .map((model) => firstInstance(model, Math.max(2, model.leastSize)))
  .filter(Boolean);

test("the reachable set as a diagram is the enumerated one", () => {
  fc.assert(
    fc.property(smallInstances, (instance) => {
      const diagrams = new Diagrams(budget);
      const set = finish(reachableSet(instance, diagrams));
      const reached = new Set(
        finish(enumerate(instance)).visits.map(({ configuration }) => configuration.join()),
      );
      for (const states of allConfigurations(instance))
        expect(diagrams.evaluate(set, states) === 1).toBe(reached.has(states.join()));
    }),
    { seed: 4, numRuns: 100 },
  );
});

test("a flow that rules out a configuration is found exactly if there is one", () => {
  fc.assert(
    fc.property(
      smallInstances.filter(({ places }) => places <= 8),
      fc.nat(),
      (instance, choice) => {
        const configurations: number[][] = [];
        for (const states of allConfigurations(instance)) configurations.push([...states]);
        const transitions: number[][][] = [];
        for (const from of configurations)
          for (const firing of instance.firings())
            eachSuccessor(firing, from, (to) =>
              transitions.push(
                [from, to].map((states) =>
                  firing.participants.map(({ member }) => markedPlaces(instance, states)[member]),
                ),
              ),
            );
        const configuration = configurations[choice % configurations.length];
        const rulesOut = (set) => {
          const tokens = (places) => places.filter((place) => set[place]).length;
          const isFlow =
            tokens(markedPlaces(instance, instance.initial)) === 1 &&
            transitions.every(
              ([inputs, outputs]) => tokens(inputs) >= 2 || tokens(inputs) === tokens(outputs),
            );
          return isFlow && tokens(markedPlaces(instance, configuration)) !== 1;
        };
        const found = finish(findFlow({ instance, configuration }, new Uint8Array(instance.places).fill(1)));
        expect(found ? rulesOut(found) : false).toBe([...tuples(instance.places, 2)].some(rulesOut));
      },
    ),
    { seed: 5, numRuns: 100 },
  );
});
