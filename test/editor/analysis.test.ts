import { Analysis } from "../../src/editor/analysis.js";
import { suggestionsAfter } from "../../src/editor/completion.js";
import { source } from "../support.js";

const TEXT = [
  "topology clique type Mode = off | on",
  "// What it does now.",
  "var mode[i]: Mode = off",
  "component Job[i] { states off, busy initial off go: off -> busy }",
  "/* 𝒳é */ interaction go(i) where mode[i] == off { Job[i].go, mode[i] := on }",
  "property p: never exists i: Job[i] is off and mode[i] is on",
].join("\r\n");
const analysis = new Analysis(source(TEXT));
const at = (line, word) =>
  analysis.definitionAt({ line, character: analysis.text.lines[line].indexOf(word) + 1 })!;

test("a state and a value of one name are told apart", () => {
  expect(
    [at(0, "off"), at(5, "off")].map(({ definition }) => definition.uses.map(({ line }) => line)),
  ).toEqual([
    [1, 3, 5],
    [4, 4, 4, 6],
  ]);
});

test("a range counts UTF-16 units, after a character outside the basic plane too", () => {
  const character = analysis.text.lines[4].indexOf("mode");
  expect(at(4, "mode").range).toEqual({
    start: { line: 4, character },
    end: { line: 4, character: character + 4 },
  });
  expect(analysis.text.commentOn(at(4, "mode").definition.name)).toBe("What it does now.");
});

test("a rename that would clash or capture is refused", () => {
  expect(
    ["phase", "Job", "i", "forall", "a b"].map(
      (name) => analysis.objectionTo(name, at(2, "mode").definition) === undefined,
    ),
  ).toEqual([true, false, false, false, false]);
});

test.each([
  ["interaction t(k) { Job[k].", ["go"]],
  ["property q: never Job[0] is off | ", ["off", "busy"]],
  ["interaction t(k) { mode[k] := o", ["off", "on", "mode"]],
  ["var v: ", ["Mode", "bool", "position"]],
  ["interaction t(k, m: Mode) where ", expect.arrayContaining(["k", "m", "mode", "Job", "forall"])],
  ["pro", expect.arrayContaining(["property"])],
])("after %j comes what fits", (typed, labels) => {
  const half = new Analysis(source(`${TEXT}\n${typed}`));
  expect(suggestionsAfter(half.text.text, half.definitions).map(({ label }) => label)).toEqual(labels);
});
