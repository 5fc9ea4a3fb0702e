import { complement } from "../../src/automata/complement.js";
import { trapInvariant } from "../../src/prover/structural/paper.js";
import { Driver } from "../../src/runtime/driver.js";
import { Crosschecker } from "../../src/verify/crosschecker.js";
import { load } from "../../src/verify/load.js";
import { proveModel } from "../../src/verify/prove.js";

describe("crosscheck sees a spoilt invariant", () => {
  async function failing(name, using, spoil, traps?) {
    const [loaded] = load(`models/${name}.ptm`).loaded;
    const proof = (await proveModel(loaded, { using })).proofs.at(-1)!;
    const invariants = proof.invariants.map(spoil) as any;
    const { checks } = await new Crosschecker(
      loaded.model,
      { invariants, proofs: [{ ...proof, invariants }], traps },
      new Driver("m.ptm", {}),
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
