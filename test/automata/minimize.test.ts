import fc from "fast-check";
import { complement } from "../../src/automata/complement.js";
import { leaf } from "../../src/automata/diagrams.js";
import { fromRows, minimize } from "../../src/automata/minimize.js";
import { intersect, union } from "../../src/automata/product.js";
import { finish } from "../../src/runtime/task.js";
import { systemOf } from "../support.js";
import { accepts, SHAPES } from "./bruteForce.js";

describe.each(SHAPES)("on %s", (_, { law, sameLanguage }) => {
  test("minimization keeps the language, and equal languages get equal sizes", () =>
    law((a, _, x, y) => {
      const minimal = finish(minimize(intersect(x, union(y, complement(y)))));
      sameLanguage(minimal, (tree) => accepts(a, tree));
      expect(finish(minimize(minimal)).size()).toBe(minimal.size());
      expect(minimal.size()).toBe(finish(minimize(intersect(x, x))).size());
    }));
});

test("long chains and cycles come out minimal", () => {
  const { space } = systemOf("topology line");
  fc.assert(
    fc.property(
      fc.integer({ min: 14, max: 60 }),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(30),
      (period, copies, lead) => {
        const length = lead + period * copies;
        const next = (state) => (state + 1 < length ? state + 1 : lead);
        const rows = Array.from({ length }, (_, state) => [
          space.diagrams.node(0, [leaf(state), leaf(next(state))]),
        ]);
        const accepting = rows.map((_, state) => state >= lead && (state - lead) % period === period - 1);
        const minimal = finish(minimize(fromRows(space, rows, accepting)));
        expect(minimal.size()).toBe(lead + period);
        for (let count = 0, [inRows, inMinimal] = [0, 0]; count < 2 * length; count++) {
          expect(minimal.accepts(inMinimal)).toBe(accepting[inRows]);
          [inRows, inMinimal] = [next(inRows), space.diagrams.evaluate(minimal.step(inMinimal, 0), [1])];
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});
