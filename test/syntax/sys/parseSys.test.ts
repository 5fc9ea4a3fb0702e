import { Diagnostics } from "../../../src/syntax/diagnostic.js";
import { parseSys } from "../../../src/syntax/sys/parseSys.js";

test("clauses need a semicolon between them, and none after the last", () => {
  const errors = ["a(i); b(i)", "a(i) b(i)"].map((clauses) => {
    const diagnostics = new Diagnostics("m.sys", "");
    parseSys(`Formula { ${clauses} }`, diagnostics);
    return diagnostics.list.length;
  });
  expect(errors).toEqual([0, 1]);
});
