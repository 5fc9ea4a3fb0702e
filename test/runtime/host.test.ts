import { readFileSync } from "node:fs";
import { readFile } from "../../src/runtime/host.js";

test("a read that fails is not tried for ever", () => {
  expect(() => readFile("models", 100)).toThrow(/EISDIR/);
  expect([readFile("LICENSE", 10), readFile("LICENSE", 10_000)?.length]).toEqual([
    undefined,
    readFileSync("LICENSE").length,
  ]);
});
