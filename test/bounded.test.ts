import { spawnSync } from "node:child_process";
import { complement } from "../src/automata/complement.js";
import { neg } from "../src/bounded/circuit.js";
import { Solver } from "../src/bounded/solver.js";
import { SymbolicLayout } from "../src/bounded/symbolicLayout.js";
import { withZ3 } from "../src/bounded/z3.js";
import { check, exportModel } from "../src/index.js";
import { shortestTrace } from "../src/instance/enumerate.js";
import { replay } from "../src/instance/replay.js";
import { shapesOf } from "../src/instance/shape.js";
import { trapInvariant } from "../src/prover/structural/paper.js";
import { Driver } from "../src/runtime/driver.js";
import { finish } from "../src/runtime/task.js";
import { Crosschecker } from "../src/verify/crosscheck.js";
import { load } from "../src/verify/load.js";
import { proveModel } from "../src/verify/prove.js";
import { modelOf, needs, systemOf, textOf } from "./support.js";

const driver = () => new Driver("m.ptm", {});

test.each([
  ["semaphore", "deadlock_free", 3, "induction"],
  ["burns", "mutex", 4, "traps"],
  ["philosophers-alternating", "deadlock_free", 5, "state-equation"],
  ["szymanski", "mutex", 2, "reachability"],
])("%s: %s holds at size %d by %s", async (name, property, size, by) => {
  const { results } = await check(`models/${name}.ptm`, { size, properties: [property] });
  expect(results).toMatchObject([{ verdict: "holds", by, inductive: by === "induction" }]);
});

test.each(["z3", "explicit"])("%s shows the step that breaks induction", async (engine) => {
  const [{ inductionStep }] = (
    await check("models/semaphore.ptm", {
      size: 2,
      properties: ["mutex"],
      induction: true,
      engine: engine as any,
    })
  ).results;
  expect(inductionStep!.trace).toMatchObject([
    { state: { Lock: "open" } },
    { interaction: "enter", state: { "Worker[0]": "critical", "Worker[1]": "critical" } },
  ]);
});

test("firings that share a step come out as a shortest run", async () => {
  const [result]: any = (
    await check("models/philosophers-left-first.ptm", { size: 30, properties: ["deadlock_free"] })
  ).results;
  expect([result.trace.length, result.shortest]).toEqual([31, true]);
});

test("the solver's shapes are exactly the binary trees", async () => {
  const found = await withZ3(driver(), async (job) => {
    const layouts = new SymbolicLayout(job.circuit, modelOf("topology tree"), 5);
    const solver = new Solver(job).add(layouts.isInstance);
    const shapes: string[] = [];
    for (let answer = await solver.check(); answer.kind === "sat"; answer = await solver.check()) {
      const { value } = answer;
      shapes.push(layouts.decode(value).layout.shape.names.join());
      solver.add(job.circuit.some(layouts.parameters.map((bit) => (value(bit) ? neg(bit) : bit))));
    }
    return shapes;
  });
  expect(found.sort()).toEqual([...shapesOf("tree", 5)].map(({ names }) => names.join()).sort());
});

test("a spoilt trace does not replay", () => {
  const { model, budget } = systemOf(textOf("burns-no-recheck"));
  const bad = model.properties[1];
  const trace = finish(shortestTrace(model, bad, 2, budget))!;
  expect(() => replay(model, bad, trace, budget)).not.toThrow();
  expect(() => replay(model, bad, { ...trace, steps: trace.steps.slice(1) }, budget)).toThrow(
    /does not replay/,
  );
  expect(() => replay(model, bad, { ...trace, steps: trace.steps.slice(0, -1) }, budget)).toThrow(
    /does not end/,
  );
});

describe("crosscheck sees a spoilt invariant", () => {
  async function failing(name, using, spoil, traps?) {
    const [loaded] = load(`models/${name}.ptm`).loaded;
    const proof = (await proveModel(loaded, { using })).proofs.at(-1)!;
    const invariants = proof.invariants.map(spoil) as any;
    const { checks } = await new Crosschecker(
      loaded.model,
      { invariants, proofs: [{ ...proof, invariants }], traps },
      driver(),
    ).at(3);
    const failed = checks.filter(({ ok, name }) => !ok && !name.startsWith("enumeration"));
    for (const { failure } of failed) expect(Object.keys(failure!.configuration)).not.toEqual([]);
    return failed.map(({ name }) => name);
  }
  const withTable = (change) => (invariant) => ({
    ...invariant,
    automaton: { ...invariant.automaton, ...change(invariant.automaton) },
  });
  const losingAPlace = (invariant) => ({
    ...invariant,
    family: {
      ...invariant.family,
      letters: invariant.family.letters.map((letter) => ({
        ...letter,
        states: letter.states.map((states) => states.filter((state) => state !== 2)),
      })),
    },
  });

  test("unspoilt, nothing fails", async () =>
    expect(await failing("token-ring", ["regular"], (same) => same)).toEqual([]));

  test("a missing state", async () => {
    expect(
      await failing(
        "token-ring",
        ["regular"],
        withTable(() => ({ accepting: [] })),
      ),
    ).toEqual(["regular: holds initially"]);
  });

  test("a missing transition", async () => {
    const spoil = withTable(({ edges, letters }) => ({
      edges: edges.filter((edge) => letters[edge[2]].states[0][0] !== 2),
    }));
    expect(await failing("token-ring", ["regular"], spoil)).toEqual(["regular: closed under every firing"]);
  });

  test("an extra transition", async () => {
    const spoil = withTable(({ edges, letters, accepting: [state] }) => ({
      edges: [
        ...edges.filter(([from]) => from !== state),
        ...letters.map((_, letter) => [state, 0, letter, state]),
      ],
    }));
    expect(await failing("token-ring", ["regular"], spoil)).toContain(
      "one_token: the invariants exclude its bad configurations",
    );
  });

  test("a window that lacks a marking", async () => {
    const spoil = (invariant) => ({
      ...invariant,
      views: invariant.views.map((view) => ({ ...view, markings: view.markings.slice(0, 1) })),
    });
    expect((await failing("mesi", ["windows"], spoil)).join()).toMatch(/windows.*: (closed|holds)/);
  });

  test.each(["traps", "flows"])("%s that lack a place", async (kind) => {
    expect(await failing(kind === "traps" ? "burns" : "token-ring", [kind], losingAPlace)).toContain(
      `${kind}: every set is a true ${kind.slice(0, -1)}`,
    );
  });

  test("Theorem 2, in each direction", async () => {
    const theorem = async (traps) =>
      (await failing("semaphore", ["flows"], (same) => same, traps)).filter((name) =>
        name.startsWith("Theorem"),
      );
    expect(await theorem((system) => system.configurations())).toEqual([
      "Theorem 2: the parametric trap invariant lies within the net's",
    ]);
    expect(await theorem((system) => system.initial())).toEqual([
      "Theorem 2: the net's trap invariant lies within the parametric one",
    ]);
    const opposite = function* (system) {
      return complement(yield* trapInvariant(system));
    };
    expect(await theorem(opposite)).toHaveLength(2);
  });
});

needs("z3").each([
  ["burns", 3, "unsat unsat"],
  ["burns-no-recheck", 2, "unsat sat"],
  ["philosophers-left-first", 4, "sat unsat"],
  ["dijkstra-scholten-hasty", 3, "sat sat"],
  ["preemptive-tasks", 3, "unsat unsat"],
])("another z3 repeats the queries of %s at size %d", async (name, size, answers) => {
  const { text } = await exportModel(`models/${name}.ptm`, { to: "smtlib", size });
  expect(
    spawnSync("z3", ["-in"], { input: text, encoding: "utf8" }).stdout.trim().split("\n").join(" "),
  ).toBe(answers);
});
