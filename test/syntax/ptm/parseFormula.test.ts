import { Diagnostics } from "../../../src/syntax/diagnostic.js";
import { parsePtm } from "../../../src/syntax/ptm/parsePtm.js";

test("a modulus of 0 is refused", () => {
  const diagnostics = new Diagnostics("m.ptm", "");
  parsePtm("property p: never size % 0 == 0", diagnostics);
  expect(diagnostics.list).toMatchObject([{ message: "a modulus must be at least 1" }]);
});
