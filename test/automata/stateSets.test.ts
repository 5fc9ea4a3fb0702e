import { StateSets } from "../../src/automata/stateSets.js";
import { budget } from "../support.js";

test("inclusion is that of the members", () => {
  const sets = new StateSets(budget);
  const lists = [[1], [1, 3], [2, 3], [1, 2, 3]];
  for (const a of lists)
    for (const b of lists)
      expect(sets.isSubset(sets.of(a), sets.of(b))).toBe(a.every((state) => b.includes(state)));
});
