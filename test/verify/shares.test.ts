import { Driver } from "../../src/runtime/driver.js";
import { SHARES } from "../../src/runtime/tuning.js";
import { Portfolio } from "../../src/verify/portfolio.js";
import { shareOf } from "../../src/verify/shares.js";
import { modelOf, textOf } from "../support.js";

const headStart = (goal) => {
  const { weight, delay } = shareOf("refinement", [], goal);
  return weight * (SHARES.learning.delay - delay);
};

test("sets of places lose most of their head start once a net has needed more", async () => {
  const [model, driver] = [modelOf(textOf("szymanski")), new Driver("m.ptm", {})];
  const portfolio = new Portfolio(model, undefined, driver);
  const before = headStart(portfolio.goalFor(model.properties[0]));
  await driver.run(portfolio.decide(model.properties[1]));
  expect(headStart(portfolio.goalFor(model.properties[0]))).toBeLessThan(before / 2);
});

test("only the engines that see all variables wait for localization", () => {
  const model = modelOf("topology ring var a[i]: bool property p: always true");
  const goal = new Portfolio(model, undefined, new Driver("m.ptm", {})).goalFor(model.properties[0]);
  const wait = (name) => shareOf(name, ["localization"], goal).delay - shareOf(name, [], goal).delay;
  expect([wait("learning") > 0, wait("refinement") > 0, wait("randomWalks")]).toEqual([true, true, 0]);
});
