import { classesOf } from "../../../src/model/cub/numbers.js";

test("two whole numbers in a row have no gap, and two reals always have one", () => {
  expect(classesOf(["2", "1", "5"], true).map(({ name }) => name)).toEqual([
    "below 1",
    "1",
    "2",
    "between 2 and 5",
    "5",
    "above 5",
  ]);
  expect(classesOf(["1.", "1.0", "2."], false)).toHaveLength(5);
});
