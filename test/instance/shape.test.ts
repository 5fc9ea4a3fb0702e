import { shapesOf } from "../../src/instance/shape.js";

test("a node of a tree is named by its path from the root", () => {
  expect([...shapesOf("tree", 3)].map(({ names }) => names.join(" ")).sort()).toEqual([
    "L R root",
    "LL L root",
    "LR L root",
    "RL R root",
    "RR R root",
  ]);
});
