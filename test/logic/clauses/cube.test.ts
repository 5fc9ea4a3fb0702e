import { AFTER, BEFORE, bitOfName, cellAt, Signature } from "../../../src/logic/clauses/cube.js";
import { modelOf } from "../../support.js";

const signature = new Signature(modelOf("topology line var p[i]: position?"));

test("renaming moves indices and pointers' values, and turns the order round", () => {
  const cube = {
    names: [2],
    cells: [cellAt(0, 0), cellAt(0, 1), cellAt(signature.order, 0, 1)],
    masks: [bitOfName(1) | 1, ~bitOfName(0), BEFORE],
  };
  expect(signature.renamed(cube, [[2, 0]], [3])).toEqual({
    names: [3],
    cells: [cellAt(0, 2), cellAt(0, 0), cellAt(signature.order, 0, 2)],
    masks: [bitOfName(0) | 1, ~bitOfName(2), AFTER],
  });
});
