// The protocols with variables and the corners of their language, against a separate reference.
import { readFileSync } from "node:fs";
import { check, prove } from "../src/index.js";
import { countReachable } from "../src/instance/enumerate.js";
import { printModel } from "../src/model/printModel.js";
import { finish } from "../src/runtime/task.js";
import { budget, modelOf } from "./support.js";

const ROWS = ["models/locks", "models/caches", "models/distributed", "test/fixtures/corners"].flatMap(
  (folder) =>
    Object.entries<any>(JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"))).map(([name, row]) => [
      `${folder}/${name}`,
      row,
    ]),
);
const runOf = (result) =>
  result.verdict === "violated" ? { size: result.size, steps: result.trace.length - 1 } : result.verdict;

describe.each(ROWS)("%s", (path, { reachable, properties }) => {
  const model = modelOf(readFileSync(path));
  const small = Object.keys(reachable).filter((size) => reachable[size] < 5000);

  test("enumeration gives the reference's counts, also of the model printed and read back", () => {
    for (const each of [model, modelOf(printModel(model))])
      expect(small.map((size) => finish(countReachable(each, Number(size), budget)))).toEqual(
        small.map((size) => reachable[size]),
      );
    expect(printModel(modelOf(printModel(model)))).toBe(printModel(model));
  });

  test("prove gives the reference's verdicts", async () => {
    const wanted = Object.keys(properties);
    const { results } = await prove(path, { properties: wanted });
    expect(results.map(runOf)).toEqual(wanted.map((name) => properties[name].violated ?? "proved"));
  });

  if (!path.includes("corners")) return;
  test("so does z3", async () => {
    for (const [name, { violated }] of Object.entries<any>(properties))
      expect(
        (await check(path, { size: violated?.size ?? 3, properties: [name] })).results.map(runOf),
      ).toEqual([violated ?? "holds"]);
  });
});
