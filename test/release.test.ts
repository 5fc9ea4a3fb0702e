// What the release promised. scripts/recordRelease.js made the fixtures from its build; they never change.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import * as library from "../src/index.js";
import { COMMAND, paratrap, scratch } from "./support.js";

const FOLDER = "test/fixtures/release-0.1";
const record = JSON.parse(readFileSync(`${FOLDER}/record.json`, "utf8"));
const file = scratch();

/** Their values depend on the machine, on wording or on which of several right answers a search meets first. */
const FREE = new Set(
  "seconds message text detail using by explanation witness searched state arguments interaction culprits constants positions inductionStep admitted checks verdicts beyondTraps laws constructs".split(
    " ",
  ),
);

/** The recorded document, with a type in the place of each free value. A later release may add fields. */
function promised(value, key = "") {
  if (key === "diagnostics")
    return expect.arrayContaining(
      value
        .filter(({ severity }) => severity === "error")
        .slice(0, 1)
        .map((each) => expect.objectContaining(promised(each))),
    );
  if (FREE.has(key)) return expect.any(Array.isArray(value) ? Array : value.constructor);
  if (Array.isArray(value)) return value.map((each) => promised(each));
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, promised(each, name)]));
}

test.each<any>(record.commands)("$line", ({ line, status, json }) => {
  const args = line.replaceAll("$OUT/", file("/")).split(" ");
  const run = spawnSync(process.execPath, [COMMAND, ...args], { cwd: FOLDER, encoding: "utf8" });
  expect(JSON.parse(run.stdout)).toMatchObject(promised(json));
  expect(run.status).toBe(status);
  expect(args.filter((path) => /\/\w\.\w+$/.test(path) && !existsSync(path))).toEqual([]);
});

test.each<any>(Object.entries(record.options))("%s keeps its options", (command, options) =>
  expect(paratrap(command, "--help").stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(options)),
);

test("the library keeps its functions, and they keep their arguments", async () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(record.exports));
  const path = `${FOLDER}/models/semaphore.ptm`;
  const heard = new Set();
  const options = {
    properties: ["mutex"],
    timeout: 30,
    memory: 900,
    signal: new AbortController().signal,
    onProgress: ({ file, phase, seconds }) => heard.add(`${file} ${typeof phase} ${typeof seconds}`),
    onResult: ({ verdict }) => heard.add(verdict),
  };
  const bytes = { file: path, text: readFileSync(path) };
  const { certificate } = await library.prove(bytes, {
    ...options,
    using: ["flows"],
    explain: true,
    certificate: true,
  });
  const proof = { file: "proof.json", text: certificate! };
  expect((await library.certify(path, proof, options)).results).toMatchObject([{ using: ["flows"] }]);
  await library.check([path], { ...options, size: { from: 2, to: 2 }, engine: "explicit", induction: true });
  await library.crosscheck(path, { ...options, size: 2, onSize: ({ reachable }) => heard.add(reachable) });
  expect((await library.exportModel(path, { to: "mona", certificate: proof })).text).toContain("ws1s;");
  expect([...heard]).toEqual([`${path} string number`, "proved", "holds", 3]);
});

test.each<any>(Object.entries(record.meanings))(
  "%s means what it meant",
  async (name, { verdicts, counts }) => {
    const { results, sizes } = await library.crosscheck(`${FOLDER}/models/${name}`, {
      size: { from: 2, to: 3 },
    });
    expect(
      results.map(({ property, verdict, size, trace }: any) => ({
        property,
        verdict,
        size,
        states: trace?.length,
      })),
    ).toEqual(verdicts);
    expect(sizes.map(({ reachable, trapInvariant }) => [reachable, trapInvariant])).toEqual(counts);
  },
);

test.each(readdirSync(`${FOLDER}/certificates`))(
  "the version 1 certificate %s still proves",
  async (name) => {
    const [stem, kind] = name.split(".");
    const model = readdirSync(`${FOLDER}/models`).find((each) => each.startsWith(`${stem}.`));
    const { results } = await library.certify(`${FOLDER}/models/${model}`, `${FOLDER}/certificates/${name}`);
    expect(results).toMatchObject([{ verdict: "proved", using: [kind] }]);
  },
);
