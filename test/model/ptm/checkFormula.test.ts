import { check, prove } from "../../../src/index.js";
import { readModel } from "../../../src/model/readModel.js";
import { source } from "../../support.js";

const HEAD = `topology line type Line = invalid | shared type Box = empty | full type Value
var cache[i]: Line var box: Box var n: 0..3 var flag[i]: bool var owner: position? var data: Value var link[i, j]: bool
component Lock { states open, shut initial open take: open -> shut }
predicate holds(i): cache[i] == shared
`;
const errorsIn = (text) => readModel({ file: "m.ptm", text: HEAD + text }).diagnostics.list;
const many = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  ["property p: always cache[0] == box", /a Box, but a Line is expected/],
  ["property p: always cache[0] == shard", /did you mean 'shared'/],
  ["property p: always cache[0] == full", /a value of Box, but a Line/],
  ["property p: always cache[0] is shard", /did you mean 'shared'/],
  ["property p: always cach[0] == shared", /did you mean 'cache'/],
  ["property p: always n == owner", /a position\?, but a number/],
  ["property p: always flag[n]", /a number \(0..3\), but a position/],
  ["property p: always flag[owner + n]", /steps by a written number/],
  ["property p: always n", /a number \(0..3\), but a bool/],
  ["property p: always box < full", /no order/],
  ["property p: always data == owner", /a position\?, but a Value/],
  ["property p: always n == none", /'none' is no value of 0..3/],
  ["property p: always flag[0] is true", /did you mean '=='/],
  ["property p: always link[0]", /link\[i, j\]/],
  ["property p: always link[0][1]", /share their brackets/],
  ["property p: always hold(0)", /did you mean 'holds'/],
  ["property p: always holds", /takes 1 argument, not 0/],
  ["property p: always flag(0)", /square brackets/],
  ["interaction a { n := true }", /a bool, but a number/],
  ["interaction a { box := if n == 0 then empty else shared }", /a value of Line, but a Box/],
  ["interaction a { Lock := shut }", /only by its ports/],
  ["interaction a { box.take }", /has no ports/],
  ["interaction a { n = 1 }", /':='/],
  ["interaction a where deadlock { n := 1 }", /only in a property/],
  ["interaction a(v: Lime) { n := 1 }", /did you mean 'Line'/],
  ["interaction a(n) { box := full }", /hides/],
  ["interaction a(u: 0..999, v: 0..999) { n := u }", /limit is 10000/],
  ["assume holds(0)", /which 'holds' has, may stand only/],
  ["var late: bool = flag[0]", /positions alone/],
  ["var b: Box?", /take '\?'/],
  ["var big: 0..5000", /limit is 5000/],
  ["var back: 3..1", /empty/],
  ["var cube[i, j, k]: bool", /at most two indices/],
  ["var k: int", /bounded/],
  ["var box: bool", /declared twice/],
  ["type T = a | a", /declared twice/],
  ["window w { owner }", /finite type/],
  ["predicate loop: loop", /uses itself/],
  ["predicate wrong: box == 1 property p: always wrong and wrong", /a number, but a Box/],
  [`predicate p0: true\n${many(30, (k) => `predicate p${k + 1}: p${k} and p${k}`)}`, /limit is 500000/],
  [
    `property p: always q0\n${many(900, (k) => `predicate q${k}: q${k + 1}`)} predicate q900: true`,
    /limit is 400/,
  ],
])("a located error: %#", (text, message) => {
  const errors = errorsIn(text);
  expect(errors[0]).toMatchObject({ line: expect.any(Number), message: expect.stringMatching(message) });
  expect(errors[0].line).toBeGreaterThan(4);
  if (!text.includes("\n")) expect(errors).toHaveLength(1);
});

test.each([
  [
    "a predicate captures no variable",
    "predicate other(j): exists i: i != j property p: always forall i: other(i)",
    "holds",
  ],
  [
    "% binds tighter on numbers",
    "var n: 0..3 = 2 property p: always n + 3 % 2 == 3 and (n - 3) % 3 == 2",
    "holds",
  ],
  ["% takes the whole step on positions", "property p: always first + 3 % 2 == 1", "holds"],
  [
    "a constant hides none",
    "const none var at: position = none property p: always exists i: i == at",
    "holds",
  ],
  [
    "a value hides any",
    "type T = some | any var t: T = any interaction a { t := any } property p: always t == any",
    "holds",
  ],
  [
    "a state does not hide none",
    "component A { states none initial none } var at: position? = none property p: never exists i: i == at",
    "holds",
  ],
  [
    "a value may be called first",
    "type T = first | next var t: T = first property p: always t == first and first < last",
    "holds",
  ],
  [
    "an undefined bool is false as a value",
    "var b[i]: bool = true interaction a { b[0] := b[9] } property p: always b[0]",
    "violated",
  ],
  [
    "a number beyond the last position is no value",
    "assume size < 9 var at: position = 0 interaction a { at := 9 } property p: always at == 0",
    "holds",
  ],
])("%s", async (_, text, verdict) => {
  const input = source(`topology line size >= 4 ${text}`);
  for (const engine of ["z3", "explicit"] as const)
    expect((await check(input, { size: 4, engine })).results).toMatchObject([{ verdict }]);
  expect((await prove(input)).results).toMatchObject([{ verdict: verdict === "holds" ? "proved" : verdict }]);
});

test("a wrong number of arguments is told in the right number", () => {
  const { diagnostics } = readModel(
    source("topology line predicate p(i): i == first property q: never p(first, last)"),
  );
  expect(diagnostics.list).toMatchObject([{ message: "'p' takes 1 argument, not 2" }]);
});

test("typed parameters may have as many choices as the limit says, and no more", () => {
  const isRead = (high) =>
    readModel(source(`topology line var b: bool interaction t(x: 1..100, y: 1..${high}) { b := true }`))
      .model !== undefined;
  expect([isRead(100), isRead(101)]).toEqual([true, false]);
});
