import { isFiniteType, lowOf, widthOf } from "../../src/model/types.js";
import { modelOf } from "../support.js";

test("a range keeps its bounds, and only positions and opaque values grow with the instance", () => {
  const types = modelOf(
    "topology line type T var a: 2..4 var b: bool var c: position? var d: T",
  ).components.map(({ variable }) => variable!.type);
  expect([types.map(lowOf), types.map(isFiniteType), types.map((type) => widthOf(type, 5, 7))]).toEqual([
    [2, 0, 0, 0],
    [true, true, false, false],
    [3, 2, 6, 7],
  ]);
});
