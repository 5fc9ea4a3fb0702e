import { componentsOf } from "../../src/logic/invariant.js";
import { modelOf } from "../support.js";

test("a family reads only the components of which it has a place", () => {
  const model = modelOf(
    "topology ring var a[i]: bool var b[i]: bool var c[i]: bool interaction t(i) { a[i] := true }",
  );
  const letters = [
    { marks: 0, states: [[], [], []] },
    { marks: 0, states: [[], [1], []] },
  ];
  const family = { states: 1, letters, edges: [], accepting: [] };
  expect(componentsOf(model, { kind: "traps", family, examples: [] })).toEqual([1]);
});
