import { injections } from "../../src/collections/injections.js";

test("they are the lists without repetition", () => {
  expect([...injections(2, 3)].map((images) => images.join(""))).toEqual([
    "01",
    "02",
    "10",
    "12",
    "20",
    "21",
  ]);
  expect([[...injections(2, 3, true)].length, [...injections(3, 2)].length]).toEqual([3, 0]);
});
