import { spawnSync } from "node:child_process";
import { exportModel } from "../../src/export/exportModel.js";
import { needs } from "../support.js";

needs("z3").each([
  ["burns", 3, "unsat unsat"],
  ["burns-no-recheck", 2, "unsat sat"],
  ["philosophers-left-first", 4, "sat unsat"],
  ["dijkstra-scholten-hasty", 3, "sat sat"],
  ["preemptive-tasks", 3, "unsat unsat"],
])("another z3 repeats the queries of %s at size %d", async (name, size, answers) => {
  const { text } = await exportModel(`models/${name}.ptm`, { to: "smtlib", size });
  expect(
    spawnSync("z3", ["-in"], { input: text, encoding: "utf8" }).stdout.trim().split("\n").join(" "),
  ).toBe(answers);
});
