import { prove } from "../../src/index.js";
import { source } from "../support.js";

test.each([
  ["var a: bool var b: bool initial a initial not b", "not a or b", "proved"],
  ["var a[i]: bool initial exists i: a[i]", "exists i: not a[i]", "violated"],
  ["var a: 2..3 = 3", "a == 2", "proved"],
  ["var p: position? = none", "exists i: p != i", "violated"],
  ["var p: position? = none", "exists i: not (p != i)", "proved"],
  ["var p: position? = first", "exists i: none == i or not (none != i)", "proved"],
])("with %s, never %s is %s", async (text, bad, verdict) => {
  const { results } = await prove(source(`topology line ${text} property p: never ${bad}`), {
    using: ["traps", "regular"],
  });
  expect(results).toMatchObject([{ verdict }]);
});
