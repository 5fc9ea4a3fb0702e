import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { scratch } from "../support.js";

const file = scratch();

function startAfter(name, change) {
  for (const each of ["paratrap.cjs", "bundle.cjs", "bundle.cache"]) cpSync(`dist/${each}`, file(each));
  writeFileSync(file(name), change(readFileSync(file(name), "latin1")), "latin1");
  const program = `process.argv = ["node", "paratrap"]; console.log(require(${JSON.stringify(file("paratrap.cjs"))}).usesCache)`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", program], { encoding: "utf8" });
  return [stdout.trim(), /(\w+) a command/.exec(stderr)?.[1]];
}

test("the cache serves the Node and the bundle that made it", () =>
  expect(startAfter("bundle.cache", (same) => same)).toEqual(["true", "name"]));

test.each([
  ["another Node", (text) => text.replace(/^\d/, "1")],
  ["a damaged byte", (text) => `${text.slice(0, 9000)}${text[9000] === "x" ? "y" : "x"}${text.slice(9001)}`],
  ["nothing in it", () => ""],
])("a cache with %s is not used", (_, change) =>
  expect(startAfter("bundle.cache", change)).toEqual(["false", "name"]),
);

test("an edited bundle of the same length runs as edited", () =>
  expect(startAfter("bundle.cjs", (text) => text.replace("name a command", "give a command"))).toEqual([
    "false",
    "give",
  ]));
