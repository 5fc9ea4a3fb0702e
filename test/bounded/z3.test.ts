import { SizeProblem } from "../../src/bounded/decide.js";
import { withZ3 } from "../../src/bounded/z3.js";
import { check } from "../../src/index.js";
import { badFormula } from "../../src/model/miniscope.js";
import { giveUp } from "../../src/runtime/budget.js";
import { Driver } from "../../src/runtime/driver.js";
import { modelOf, textOf } from "../support.js";

/** Keeps z3 until `release` is called. */
function occupy() {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  return { done: withZ3(new Driver("m.ptm", {}), () => held), release };
}

test.each([18, 20, 30])("after a job has met a limit of %d MB, the next is decided", async (megabytes) => {
  const model = modelOf(textOf("burns"));
  const starved = withZ3(
    new Driver("m.ptm", {}),
    (job) => new SizeProblem(job, model, badFormula(model.properties[1]), 50, {}).decide(),
    megabytes,
  );
  expect(await starved.catch(giveUp)).toMatchObject({ verdict: "unknown", reason: "memory" });
  expect((await check("models/semaphore.ptm", { size: 3 })).results).toMatchObject([
    { verdict: "holds" },
    { verdict: "holds" },
  ]);
});

test("the wait for z3 is not counted", async () => {
  const { done, release } = occupy();
  const driver = new Driver("m.ptm", { timeout: 1 });
  const waiting = withZ3(driver, async () => driver.budget.secondsLeft());
  setTimeout(release, 1500);
  await done;
  expect(await waiting).toBeGreaterThan(0);
});

test("an abort is heard while another call has z3, and the queue keeps its order", async () => {
  const { done, release } = occupy();
  const controller = new AbortController();
  const aborted = check("models/semaphore.ptm", { size: 2, signal: controller.signal });
  const order: string[] = [];
  const later = withZ3(new Driver("m.ptm", {}), async () => order.push("later"));
  setImmediate(() => controller.abort(new Error("enough")));
  await expect(aborted).rejects.toThrow("enough");
  order.push("released");
  release();
  await Promise.all([done, later]);
  expect(order).toEqual(["released", "later"]);
});
