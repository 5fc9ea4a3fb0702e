import fc from "fast-check";
import { allConfigurations, countReachable } from "../../../src/instance/enumerate.js";
import { instantiate, layoutsOf } from "../../../src/instance/instance.js";
import { netFirings } from "../../../src/instance/net.js";
import { holdsIn } from "../../../src/instance/step.js";
import { printModel } from "../../../src/model/printModel.js";
import { Budget } from "../../../src/runtime/budget.js";
import { finish } from "../../../src/runtime/task.js";
import { prove } from "../../../src/verify/prove.js";
import { modelOf, source } from "../../support.js";

const CELL =
  "Component Cell <off> { off -> up -> on  on -> down -> off  off -> rest -> off  on -> keep -> on }";
const budget = new Budget();
const instanceOf = (text, size) => {
  const model = modelOf(text, "m.sys");
  return instantiate(model, layoutsOf(model, size, budget).next().value, budget);
};
const firingsOf = (clause, size) =>
  netFirings(instanceOf(`${CELL} Formula { ${clause} }`, size)).map(
    (firing) =>
      `${firing.arguments}: ${firing.participants.map(({ member, moves }) => `${member}x${moves.length}`).join(" ")}`,
  );

test("parameters are the free variables in alphabetical order, and succ wraps", () => {
  expect(firingsOf("last(z) & a = succ(z). up(z) & down(a)", 3)).toEqual(["0,2: 0x1 2x1"]);
});

test("a broadcast skips the members named outside its braces", () => {
  expect(firingsOf("up(1) broadcasting { o: rest(o) | down(o) };", 3)).toEqual([": 0x2 1x1 2x2"]);
});

test("a number beyond the ring names nothing, and neither does its successor", () => {
  expect([2, 3].map((size) => firingsOf("up(succ(2))", size))).toEqual([[], [": 0x1"]]);
});

test("where broadcasts overlap, a member takes a port that both offer", () => {
  expect(
    firingsOf("broadcasting { o: o <= 1. up(o) | rest(o) } broadcasting { o: o >= 1. rest(o) | keep(o) }", 3),
  ).toEqual([": 0x2 1x1 2x2"]);
  expect(firingsOf("broadcasting { o: up(o) } broadcasting { o: last(o). keep(o) }", 2)).toEqual([]);
});

test("MONA's formulas keep their meaning on the natural numbers", () => {
  const term = fc.record({ base: fc.constantFrom("x", "y", "n", "0"), plus: fc.nat(3) });
  const spelt = ({ base, plus }) => (plus === 0 ? base : `${base} + ${plus}`);
  const operators = {
    "=": (a, b) => a === b,
    "~=": (a, b) => a !== b,
    "<": (a, b) => a < b,
    "<=": (a, b) => a <= b,
    ">": (a, b) => a > b,
    ">=": (a, b) => a >= b,
  };
  fc.assert(
    fc.property(
      term,
      fc.constantFrom(...Object.keys(operators)),
      term,
      term,
      fc.integer({ min: 2, max: 4 }),
      (left, op, right, tested, n) => {
        const formula = `ex1 x: x < n & x in on & all1 y: n > y => (${spelt(left)} ${op} ${spelt(right)} <=> (${spelt(tested)}) notin on)`;
        const instance = instanceOf(`${CELL} Formula { up(i) } property "p" { "${formula}" }`, n);
        const positions = [...Array(n).keys()];
        for (const states of allConfigurations(instance)) {
          const value = ({ base, plus }, x, y) => ({ x, y, n, 0: 0 })[base] + plus;
          const wanted = positions.some(
            (x) =>
              states[x] === 1 &&
              positions.every(
                (y) =>
                  operators[op](value(left, x, y), value(right, x, y)) ===
                  (states[value(tested, x, y)] !== 1),
              ),
          );
          expect(holdsIn(instance.model.properties[1].formula, instance, states)).toBe(wanted);
        }
      },
    ),
    { seed: 2, numRuns: 400 },
  );
});

test.each([
  "ex2 S: 0 in S",
  "ex1 x: x in on",
  "all1 x: x < n & x in on",
  "ex1 x: x <= n & x notin on",
  "y in on",
  "ex1 x: x < n & x - 1 in on",
])("%s is unsupported, and the other properties still run", async (formula) => {
  const { results } = await prove(
    source(`${CELL} Formula { up(i); down(i) } property "odd one" { "${formula}" }`, "m.sys"),
  );
  expect(results).toMatchObject([
    { property: "deadlock", verdict: "proved" },
    { property: "odd one", verdict: "unknown", reason: "unsupported" },
  ]);
});

test("assumptions restrict the instances, and one outside the fragment is an error", async () => {
  const withAssumption = (formula) =>
    prove(source(`${CELL} Formula { up(i) } assumption "a" { "${formula}" # a comment\n }`, "M.SYS"));
  expect((await withAssumption("n > 3 # even here\n")).results).toMatchObject([
    { verdict: "violated", size: 4 },
  ]);
  expect((await withAssumption("ex2 S: true")).diagnostics).toMatchObject([{ severity: "error", line: 1 }]);
});

test("a .sys file prints as a .ptm file with the same runs, whatever its names", () => {
  const text = `Component count <initial> { initial -> not -> or  or -> stay -> initial  initial -> is -> initial }
    Formula { not(count) broadcasting { first: first < count. is(first) | stay(first) }; stay(size) broadcasting { o: o = size. is(succ(o)) } }
    property "two words" { "ex1 x: x < n & ex1 x: x < n & x in or" }`;
  const model = modelOf(text, "a-b.sys");
  const reread = modelOf(printModel(model));
  expect(reread.properties.map(({ name }) => name)).toEqual(["deadlock", "two_words"]);
  expect(finish(countReachable(reread, 4, budget))).toBe(finish(countReachable(model, 4, budget)));
});

test("a file without a Formula is refused", async () => {
  const { diagnostics } = await prove(source(CELL, "m.sys"));
  expect(diagnostics).toMatchObject([{ severity: "error", message: "the file has no Formula" }]);
});
