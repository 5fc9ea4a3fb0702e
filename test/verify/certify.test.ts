import { readdirSync, readFileSync } from "node:fs";
import { runMona } from "../../scripts/mona.js";
import { certify, exportModel, prove } from "../../src/index.js";
import { exitCode } from "../../src/verify/exitCode.js";
import { MODEL_NAMES, needs, source, textOf } from "../support.js";

const certificateOf = async (text, using?) =>
  source((await prove(source(text), { certificate: true, using })).certificate, "proof.json");
const stored = (name) => JSON.parse(readFileSync(`test/fixtures/certificates-v1/${name}.json`, "utf8"));
const asSource = (json) => source(JSON.stringify(json), "proof.json");
const mona = async (text, certificate) =>
  runMona((await exportModel(source(text), { to: "mona", certificate })).text, 60).answer;

const TWINS = [
  ["burns", "burns-no-recheck"],
  ["dijkstra-scholten-tree", "dijkstra-scholten-hasty"],
  ["philosophers-parity", "crowded-table"],
  ["philosophers-alternating", "philosophers-left-first"],
  ...MODEL_NAMES.map((name) => name.replace(".ptm", "")).flatMap((twin) =>
    [...textOf(twin).matchAll(/twin of (.*)\.ptm/g)].map((match) => [match[1], twin]),
  ),
];

test.each(TWINS)(
  "the certificate of %s is accepted, and rejected for %s with a reason",
  async (good, broken) => {
    const certificate = await certificateOf(textOf(good));
    expect(exitCode(await certify(source(textOf(good)), certificate))).toBe(0);
    const report = await certify(source(textOf(broken)), certificate);
    expect(exitCode(report)).toBe(1);
    expect(report.results).toContainEqual(
      expect.objectContaining({
        verdict: "rejected",
        detail: expect.stringMatching(/breaks it|leaves its|has no|admit|wrong number/),
      }),
    );
  },
);

needs("mona").each(TWINS)(
  "MONA confirms the certificate of %s, and refutes it for %s",
  async (good, broken) => {
    const certificate = await certificateOf(textOf(good));
    expect([await mona(textOf(good), certificate), await mona(textOf(broken), certificate)]).toEqual([
      "unsatisfiable",
      "satisfiable",
    ]);
  },
);

test.each(readdirSync("test/fixtures/certificates-v1"))(
  "%s, saved in format 1, still opens",
  async (name) => {
    const report = await certify(
      `models/${name.replace(".json", ".ptm")}`,
      `test/fixtures/certificates-v1/${name}`,
    );
    expect([exitCode(report), report.results.length > 0]).toEqual([0, true]);
  },
);

test.each([
  "caches/german-data",
  "distributed/ewd840",
  "locks/mcs-lock",
  "locks/raymond-tree",
  "locks/szymanski-flag",
])("the proofs of %s, saved in format 2, still open", async (name) => {
  const saved = `test/fixtures/certificates-v2/${name.replace(/.*\//, "")}.json`;
  expect(JSON.parse(readFileSync(saved, "utf8")).version).toBe(2);
  expect(exitCode(await certify(`models/${name}.ptm`, saved, { all: true }))).toBe(0);
});

test("a certificate survives a harmless edit", async () => {
  const edited = textOf("burns")
    .replace("idle, check, raise, recheck, wait, critical", "critical, wait, recheck, raise, check, idle")
    .replaceAll("j < i", "not i <= j")
    .replace("interaction exit", "interaction pause(i) { Process[i] is idle }\ninteraction leave");
  expect(exitCode(await certify(source(edited), asSource(stored("burns"))))).toBe(0);
});

describe.each([
  [
    "burns",
    "no invariant",
    (json) => json.proofs.forEach((proof) => (proof.invariants = [])),
    /admit the bad configuration/,
  ],
  [
    "burns",
    "every set",
    ({ invariants: [{ automaton }] }) => automaton.accepting.push(...Array(automaton.states).keys()),
    /does not serve as a trap/,
  ],
  [
    "burns",
    "traps passed off as siphons",
    ({ invariants }) => (invariants[0].kind = "siphons"),
    /wrong number of tokens/,
  ],
  [
    "tree-token",
    "traps passed off as flows",
    ({ invariants }) => (invariants[0].kind = "flows"),
    /does not serve as a flow/,
  ],
  [
    "szymanski",
    "an empty automaton",
    ({ invariants }) => (invariants.at(-1).automaton.accepting = []),
    /rejects the initial/,
  ],
  [
    "szymanski",
    "a missing edge",
    ({ invariants }) => invariants.at(-1).automaton.edges.pop(),
    /leaves its regular/,
  ],
  [
    "semaphore",
    "a missing marking",
    ({ invariants }) => invariants.at(-1).views.at(-1).markings.pop(),
    /windows invariant/,
  ],
  [
    "semaphore",
    "an assumption smuggled in",
    ({ invariants }) => (invariants[0].views[0].window += " assume false"),
    /no window/,
  ],
  ["burns", "another property", ({ proofs }) => (proofs[1].property = "other"), /no such property/],
])("a forged certificate of %s, with %s", (name, _, forge, reason) => {
  const forged = stored(name);
  forge(forged);
  test("is rejected", async () => {
    const { results } = await certify(`models/${name}.ptm`, asSource(forged));
    expect(results).toContainEqual(
      expect.objectContaining({ verdict: "rejected", detail: expect.stringMatching(reason) }),
    );
  });
  needs("mona")("is refuted by MONA", async () =>
    expect(await mona(textOf(name), asSource(forged))).toBe("satisfiable"),
  );
});

test.each([
  ["", /not JSON/],
  ["[]", /must be an object/],
  [JSON.stringify(stored("burns")).slice(0, 300), /not JSON/],
  [JSON.stringify({ ...stored("burns"), version: 3 }), /later release/],
  [JSON.stringify({ ...stored("burns"), proofs: [] }), /at least one proof/],
  [JSON.stringify({ ...stored("burns"), invariants: [] }), /proofs\[1\]\.invariants\[0\]/],
  [JSON.stringify(stored("burns")).replace(/"states":\d+/, '"states":1e9'), /the limit is 5000/],
  [
    JSON.stringify(stored("szymanski")).replace(/("regular".*?"edges":\[)(\[.*?\],)/, "$1$2$2"),
    /the only edge/,
  ],
  [" ".repeat(33 * 2 ** 20), /the limit is 32 MB/],
])("a damaged certificate is an input error: %#", async (text, message) => {
  const report = await certify("models/burns.ptm", source(text, "proof.json"));
  expect(report).toMatchObject({
    results: [],
    diagnostics: [{ severity: "error", file: "proof.json", message: expect.stringMatching(message) }],
  });
});

needs("mona").each([
  ["burns", "mutex", "unsatisfiable"],
  ["semaphore", "mutex", "satisfiable"],
  ["philosophers-parity", "deadlock_free", "satisfiable"],
  ["dijkstra-scholten-tree", "detection_is_sound", "unsatisfiable"],
  ["tree-token", "mutex", "satisfiable"],
])("MONA gives the trap verdict of %s, %s", async (name, property, answer) => {
  expect(
    runMona((await exportModel(`models/${name}.ptm`, { to: "mona", properties: [property] })).text, 60)
      .answer,
  ).toBe(answer);
});
