import { Diagnostics } from "../../../src/syntax/diagnostic.js";
import { parsePtm } from "../../../src/syntax/ptm/parsePtm.js";

test("after a fault, a size inside a formula starts no item", () => {
  const diagnostics = new Diagnostics("m.ptm", "");
  const items = parsePtm("property p: never ) and\nsize == 3\nsize >= 4", diagnostics);
  expect([diagnostics.list.length, items]).toMatchObject([1, [{ kind: "size", least: 4 }]]);
});
