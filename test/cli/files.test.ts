import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { clashes, writeOutput } from "../../src/cli/files.js";
import { COMMAND, paratrap, scratch } from "../support.js";

const file = scratch();
const read = (path) => readFileSync(path, "utf8");

test.each(["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"])("a log at %s is added to", (redirect) => {
  const log = file("ci.log", "earlier\n");
  spawnSync("bash", [
    "-c",
    `"${process.execPath}" "${COMMAND}" prove models/semaphore.ptm --junit ${redirect} ${log}`,
  ]);
  expect(read(log)).toMatch(/^earlier\n[^]*<\/testsuites>\n$/);
});

test("a file keeps its mode and its other names, and a link stays a link", () => {
  chmodSync(file("private", "old"), 0o640);
  linkSync(file("first", "old"), file("second"));
  symlinkSync("not-yet", file("link"));
  const long = file("x".repeat(255));
  for (const path of [file("private"), file("first"), file("link"), long])
    expect(writeOutput(path, "new")).toEqual([]);
  expect(statSync(file("private")).mode & 0o777).toBe(0o640);
  expect(lstatSync(file("link")).isSymbolicLink()).toBe(true);
  expect([file("private"), file("second"), file("not-yet"), long].map(read)).toEqual(Array(4).fill("new"));
});

test("a model is safe under any other name", () => {
  linkSync(file("model.txt", ""), file("hard.xml"));
  symlinkSync(file("other.ptm", ""), file("soft.xml"));
  expect(
    clashes([file("model.txt")], [file("hard.xml"), file("soft.xml"), "/dev/null", "/dev/null"]),
  ).toHaveLength(2);
});

test.each(["/dev/full", "models", "missing/", "README.md/x"])(
  "a failure to write %s is one line and exit code 2",
  (path) =>
    expect(paratrap("prove", "models/semaphore.ptm", "--junit", path)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^[^\n]*error: cannot be written: [^\n]*\n$/),
    }),
);
