import { printModel } from "../../src/model/printModel.js";
import { readModel } from "../../src/model/readModel.js";
import { formatDiagnostic } from "../../src/report/diagnostics.js";
import { prove } from "../../src/verify/prove.js";
import { LAMPS, MODEL_NAMES, modelOf, source, textOf } from "../support.js";

const many = (count) => Array.from({ length: count }, (_, index) => `s${index}`).join();
const errorsIn = (text, file = "m.ptm") => readModel({ file, text }).diagnostics.list;
const placed = (text) => errorsIn(text).map(({ line, column, message }) => `${line}:${column} ${message}`);

describe("encodings", () => {
  const good = textOf("semaphore");
  const bad = good.replace("Lock.acquire", "Lock.aquire");
  const forms = {
    "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
    "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    CR: (text) => text.replaceAll("\n", "\r"),
    "mixed line ends": (text) => text.replaceAll("}\n\n", "}\r\r\n"),
    tabs: (text) => text.replaceAll(" ", "\t"),
    "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
    "Latin-1 in a comment": (text) => Buffer.from(text.replace("Workers", "Wörkers"), "latin1"),
    "a last comment without a line break": (text) => `${text}// the end`,
  };
  test.each(Object.entries(forms))("%s changes neither the model nor the places of errors", (_, encode) => {
    expect(modelOf(encode(good))).toEqual(modelOf(good));
    expect(placed(encode(bad))).toEqual(["19:46 Lock has no port 'aquire'; did you mean 'acquire'?"]);
  });

  test("Latin-1 outside a comment is named", () =>
    expect(errorsIn(Buffer.from("topology ring const größe", "latin1"))[0].message).toMatch(
      /UTF-8.*Latin-1/,
    ));

  test("composed and decomposed letters are one name", () =>
    expect(modelOf("topology ring const caf\u00e9 assume cafe\u0301 == first").constants).toHaveLength(1));
});

test.each([
  "notify",
  "order",
  "island",
  "first_fork",
  "constructor",
  "__proto__",
  "toString",
  "Ωμέγα",
  "名前",
])("%s is an ordinary name", async (name) => {
  const text = `topology ring component ${name} { states a, ${name} initial a ${name}: a -> ${name} } interaction ${name} { ${name}.${name} } property ${name}: never ${name} is ${name}`;
  const [result]: any = (await prove(source(text))).results;
  expect(JSON.stringify(result.trace[1])).toBe(
    `{"interaction":"${name}","arguments":[],"state":{"${name}":"${name}"}}`,
  );
});

test.each([
  ["Topology Ring", /did you mean 'topology ring'/],
  ["topology Ring", /did you mean 'ring'/],
  [`${LAMPS}proprety p: never deadlock`, /did you mean 'property'/],
  [`${LAMPS}property p: never dedlock`, /did you mean 'deadlock'/],
  [`${LAMPS}property p: never exists i: i = first`, /did you mean '=='/],
  [`${LAMPS}property p: never exists i: Lamp[i] == lit`, /did you mean 'is'/],
  [`${LAMPS}property p: never exists i: Lamp[i] is drak`, /did you mean 'dark'/],
  [`${LAMPS}property p: never exists i: lamp[i] is dark`, /did you mean 'Lamp'/],
  [`${LAMPS}property p: never Lamp is dark`, /many members/],
  [LAMPS.replaceAll("broken", "window"), /'window' is a reserved word/],
  [LAMPS.replaceAll("Lamp", "exists"), /'exists' is a reserved word/],
  [`${LAMPS}const size`, /'size' is a reserved word/],
  [`${LAMPS}}`, /found '}'/],
  [`${LAMPS}/* open`, /no closing/],
  [`${LAMPS}assume true <-> true -> true`, /needs brackets/],
  [`${LAMPS}assume true -> true <-> true`, /needs brackets/],
  [`${LAMPS}assume Lamp[0] is lit`, /only in a property/],
  [`${LAMPS}assume size % 0 == 0`, /modulus/],
  [`${LAMPS}size >= 0`, /at least 1/],
  [`${LAMPS}size >= 2147483648`, /limit is 1000000/],
  [`${LAMPS}size >= 9007199254740993`, /limit is 1000000/],
  [`${LAMPS}size >= ${"9".repeat(400)}`, /limit is 1000000/],
  [`${LAMPS}assume first + 1001 == last`, /limit is 1000 steps/],
  [`${LAMPS}assume ${"(".repeat(10000)}true${")".repeat(10000)}`, /limit is 200 levels/],
  [`${LAMPS}assume ${"not ".repeat(10000)}true`, /limit is 200 levels/],
  [`${LAMPS}assume ${"true -> ".repeat(10000)}true`, /limit is 200 levels/],
  [`${LAMPS}assume first${"+0".repeat(10000)} == last`, /limit is 200 levels/],
  [`topology ring component A { states ${many(5001)} initial s0 }`, /too many states: the limit is 5000/],
  [`topology ring const ${many(17)}`, /too many constants: the limit is 16/],
  [
    `topology ring component A { states ${many(5000)} initial s0 } property p: never ${"A is not s0 or ".repeat(500)}false`,
    /limit is 2000000/,
  ],
  ["topology clique const c assume c < c", /no meaning on a clique/],
  ["topology tree assume first == root", /no meaning on a tree/],
  ["topology ring component A[i] { states a initial a if i == 0 }", /last 'initial' line/],
  ["size >= 2", /needs a topology/],
  ["// nothing", /holds no model/],
])("one located error: %#", (text, message) => {
  expect(errorsIn(text)).toEqual([
    expect.objectContaining({
      line: expect.any(Number),
      column: expect.any(Number),
      message: expect.stringMatching(message),
    }),
  ]);
});

test.each([
  `${LAMPS}interaction dim(k) { Lamp[k].dim }`,
  `${LAMPS}assume forall i: exists i: true`,
  `${LAMPS}assume forall Lamp: true`,
  `${LAMPS}topology line`,
])("a second declaration shows both places: %#", (text) => {
  const [error, ...rest] = errorsIn(text);
  expect(rest).toEqual([]);
  expect(formatDiagnostic(error)).toMatch(
    /^m\.ptm:5:\d+: error: .*\n.*\n.*\^\nm\.ptm:\d+:\d+: note: first declared here/,
  );
});

test("several errors come in one run, each with a caret", () => {
  expect(placed(`${LAMPS}interaction a { Lamp[0].lihgt }\nproperty p: never Lamp[k] is lit`)).toHaveLength(2);
  expect(
    errorsIn("topology ring\nconst ,\nassume (\nproperty p: never true").map((error) =>
      formatDiagnostic(error),
    ),
  ).toEqual([
    "m.ptm:2:7: error: expected a constant, found ','\n  2 | const ,\n    |       ^\n",
    expect.stringMatching(/^m\.ptm:4:1: error: /),
  ]);
});

test("every prefix of a good file is a model or a located error", () => {
  const text = textOf("preemptive-tasks-priority");
  for (let length = 0; length < text.length; length++) {
    const { model, diagnostics } = readModel(source(text.slice(0, length)));
    expect(model !== undefined || diagnostics.list[0].line! >= 1).toBe(true);
  }
});

test("a long flat formula is no nesting", async () => {
  const { results } = await prove(
    source(`${LAMPS}property p: never ${"Lamp[0] is broken or ".repeat(20000)}false`),
  );
  expect(results[0].verdict).toBe("proved");
});

test("arrows group to the right, and the other spellings mean the same", () => {
  const formulaOf = (text) => modelOf(`topology ring assume ${text}`).assumptions[0].formula;
  expect(formulaOf("true -> false -> true and false")).toEqual(
    formulaOf("true -> (false -> (true and false))"),
  );
  expect(formulaOf("∀ i: ∃ j: ¬ i ≤ j ∧ i ≠ j ∨ ! i ≥ j && true || false → (true ↔ true)")).toEqual(
    formulaOf("forall i: exists j: not i <= j and i != j or not i >= j and true or false -> (true <-> true)"),
  );
});

test.each(MODEL_NAMES)("printing %s and parsing it changes nothing", (name) => {
  const placeless = (model) => JSON.stringify(model, (key, value) => (key === "at" ? undefined : value));
  const model = modelOf(textOf(name.replace(".ptm", "")));
  expect(placeless(modelOf(printModel(model)))).toBe(placeless(model));
});
