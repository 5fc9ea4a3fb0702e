import { LAMPS, verdictsOf } from "../support.js";

test("independent groups of variables are split", async () => {
  const groups = ["a", "b", "c"].map((stem) => [...Array(7).keys()].map((index) => stem + index));
  const distinct = (names) => names.flatMap((x, index) => names.slice(0, index).map((y) => `${x} != ${y}`));
  const body = groups.flatMap((names, at) => [
    ...distinct(names),
    ...names.map((x) => `Lamp[${x}] is ${["dark", "lit", "broken"][at]}`),
  ]);
  expect(
    await verdictsOf(`${LAMPS}property p: never exists ${groups.flat()}: ${body.join(" and ")}`),
  ).toEqual(["proved"]);
});
