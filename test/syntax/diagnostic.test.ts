import { Diagnostics } from "../../src/syntax/diagnostic.js";

test("an error is kept once for each place", () => {
  const diagnostics = new Diagnostics("m.ptm", "ab");
  for (const column of [1, 1, 2]) diagnostics.error({ line: 1, column }, "wrong");
  expect(diagnostics.list.map(({ column }) => column)).toEqual([1, 2]);
});
