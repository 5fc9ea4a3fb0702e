import { Driver } from "../../src/runtime/driver.js";
import { Budget } from "../../src/runtime/budget.js";
import { TUNING } from "../../src/runtime/tuning.js";
import { Portfolio } from "../../src/verify/portfolio.js";
import { searchViolations } from "../../src/verify/secondSearch.js";
import { refinement } from "../../src/prover/refinement.js";
import { LAMPS, modelOf } from "../support.js";

const model = modelOf(`${LAMPS}
  property dark: never exists i: Lamp[i] is lit
  property alone: never count(i: Lamp[i] is lit) > 1`);
const [violated, safe] = model.properties;

/** A portfolio whose only engine wastes `work` first. */
async function decide(property, work, otherCore?) {
  const driver = new Driver("m.ptm", {});
  const slow = {
    ...refinement,
    *run(goal) {
      for (let spent = 0; spent < work; spent += 10_000) yield driver.budget.spend(10_000);
      return property === safe ? yield* refinement.run(goal) : undefined;
    },
  };
  const portfolio = new Portfolio(model, undefined, driver, { refinement: slow }, otherCore);
  return { outcome: await driver.run(portfolio.decide(property)), work: driver.budget.work };
}

/** Another core, which takes that long to answer. */
const coreTaking = (milliseconds) => (name, hear) => {
  const property = model.properties.find((each) => each.name === name)!;
  const run = () => [...searchViolations(model, property, new Budget())].forEach(hear);
  const timer = milliseconds === 0 ? void run() : setTimeout(run, milliseconds);
  return () => clearTimeout(timer);
};

test("the result is the same with no other core, a quick one and a slow one", async () => {
  const work = 10 * TUNING.hardWork;
  const [alone, quick, slow] = [
    await decide(violated, work),
    await decide(violated, work, coreTaking(0)),
    await decide(violated, work, coreTaking(100)),
  ];
  expect(alone.outcome).toMatchObject({ verdict: "violated", shortest: true });
  expect([quick.outcome, slow.outcome]).toEqual([alone.outcome, alone.outcome]);
  expect(quick.work).toBeLessThan(alone.work / 5);
});

test("an easy property asks for no core", async () => {
  let asked = 0;
  const { outcome } = await decide(safe, 0, () => void asked++);
  expect([outcome.verdict, asked]).toEqual(["proved", 0]);
});

test("a proof waits for no other core, and frees it", async () => {
  let stopped = 0;
  const { outcome } = await decide(safe, 2 * TUNING.hardWork, () => () => void stopped++);
  expect([outcome.verdict, stopped]).toEqual(["proved", 1]);
});

test("a finding that took more work than the portfolio did is ignored, however soon it came", async () => {
  const finding = { conclusion: { kind: "reachable", size: 2 }, safeBelow: 2 };
  const { outcome } = await decide(violated, 2 * TUNING.hardWork, (_, hear) => {
    hear({ work: 2 * TUNING.hardWork, hasEnded: true, finding });
    return () => undefined;
  });
  expect(outcome.verdict).toBe("unknown");
});

test("a false finding is a fault, and no verdict", async () => {
  const finding = { conclusion: { kind: "reachable", size: 2 }, safeBelow: 2 };
  const lie = (_, hear) => {
    hear({ work: 1, hasEnded: true, finding });
    return () => undefined;
  };
  await expect(decide(safe, 2 * TUNING.hardWork, lie)).rejects.toThrow(
    "for one engine and not for the other",
  );
});
