import { wideBecause } from "../../src/model/model.js";
import { modelOf } from "../support.js";

test.each([
  ["var a[i]: bool var p: position?", false],
  ["type T var a: T", true],
  ["var a[i, j]: bool", true],
  ["var a[i]: position", true],
  ["type T var a: bool interaction t(v: T) { a := true }", true],
])("whether %s is wide", (text, isWide) => {
  expect(wideBecause(modelOf(`topology line ${text}`)) !== undefined).toBe(isWide);
});
