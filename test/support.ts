import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { mapTree, skeletons } from "../src/collections/tree.js";
import { randomModels } from "../src/differential/randomModel.js";
import { tuples } from "../src/instance/evaluate.js";
import { instantiate, layoutsOf } from "../src/instance/instance.js";
import { System } from "../src/logic/system.js";
import { readModel } from "../src/model/readModel.js";
import { Budget } from "../src/runtime/budget.js";
import { finish, within } from "../src/runtime/task.js";
import { prove } from "../src/verify/prove.js";

export const COMMAND = resolve("dist/paratrap.cjs");
export const MODEL_NAMES = readdirSync("models").filter((name) => name.endsWith(".ptm"));

export const textOf = (name) => readFileSync(`models/${name}.ptm`, "utf8");
export const source = (text, file = "m.ptm") => ({ file, text });

export function modelOf(text, file = "m.ptm") {
  const { model, diagnostics } = readModel({ file, text });
  if (!model) throw new Error(JSON.stringify(diagnostics.list));
  return model;
}

export const systemOf = (text) => new System(modelOf(text), new Budget());

export function paratrap(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 27,
    // A guard against hangs only.
    timeout: 280_000,
    killSignal: "SIGKILL",
  });
  return { status, stdout, stderr };
}

/** A folder that goes away after the tests of this file. The result gives paths in it, and writes to them. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "paratrap-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content?) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** `test`, or `test.skip` with a message if the program is missing. */
export function needs(program) {
  if (spawnSync("sh", ["-c", `command -v ${program}`]).status === 0) return test;
  process.stderr.write(`${program} is not installed, so the tests that need it are skipped\n`);
  return test.skip;
}

export const LAMPS = `topology ring
component Lamp[i] { states dark, lit, broken initial dark light: dark -> lit dim: lit -> dark mend: broken -> dark }
interaction light(i) { Lamp[i].light, forall j where j != i: Lamp[j] is dark }
interaction dim(i) { Lamp[i].dim }
`;

export const budget = new Budget();
export const firstInstance = (model, size) =>
  [...layoutsOf(model, size, budget)].slice(0, 1).map((layout) => instantiate(model, layout, budget))[0];
export const verdictsOf = async (text, using?) =>
  (await prove(source(text), { using })).results.map(({ verdict }) => verdict);

export const smallInstances = randomModels(["ring", "line", "clique", "tree"])
  .map((model) => firstInstance(model, Math.max(2, model.leastSize)))
  .filter(Boolean);

export const TOPOLOGIES = ["ring", "line", "clique", "tree"] as const;
export const instancesOf = (model, size) =>
  [...layoutsOf(model, size, budget)].map((layout) => instantiate(model, layout, budget));

/** Every word or tree of this size over two Boolean tracks. */
export const labellings = (size, branching) =>
  [...skeletons(size, branching)].flatMap((skeleton) =>
    [...tuples(size, 4)].map((codes) => mapTree(skeleton, (_, at) => [codes[at] >> 1, codes[at] & 1])),
  );

/** The task's result. Inside a property, a case whose automata explode is skipped. */
export function cheaply(task) {
  const result: any = finish(within(budget, 100_000, task));
  fc.pre(result !== undefined);
  return result.value;
}
