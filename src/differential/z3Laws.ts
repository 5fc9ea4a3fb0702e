// The engine for one size, against enumeration and the prover's invariants.
import { withZ3 } from "../bounded/z3.js";
import { Driver } from "../runtime/driver.js";
import { check } from "../verify/check.js";
import { crosscheck } from "../verify/crosscheck.js";
import { brokenLogicLaw } from "./logicLaws.js";
import { faultIn, Skipped, summary, type Trial } from "./trial.js";

export async function z3Laws(trial: Trial): Promise<void> {
  const { source, size, timeout, using } = trial;
  const values = size < 3 ? 2 + (trial.given.noise[1] % 2) : 2;
  await trial.law("z3 and enumeration agree", async () => {
    const [z3, explicit] = [
      await check(source, {
        size,
        values,
        timeout,
        induction: true,
        hints: trial.given.noise[2] % 4 === 0,
        explain: trial.given.noise[3] % 4 === 0,
      }),
      await check(source, { size, values, timeout, engine: "explicit" }),
    ];
    if (faultIn(z3) ?? faultIn(explicit)) return faultIn(z3) ?? faultIn(explicit);
    if (
      [...z3.results, ...explicit.results].some(
        (result) =>
          result.verdict === "unknown" ||
          result.inductive === null ||
          (result.verdict === "violated" && !result.shortest),
      )
    )
      throw new Skipped();
    const [a, b] = [z3, explicit].map(({ results }) =>
      results.map((result) => `${summary(result)}, inductive ${result.inductive}`).join("; "),
    );
    return a !== b && `at size ${size}, z3 says ${a} and enumeration says ${b}`;
  });
  await trial.law("z3 confirms the invariants and Theorem 2", async () => {
    const report = await crosscheck(source, { size, timeout: timeout / 3, using });
    const failed = faultIn(report) ?? report.sizes[0]?.checks.find(({ ok }) => !ok)?.name;
    if (
      failed === undefined &&
      !report.sizes.some(({ skipped, undecided }) => skipped.length + undecided.length === 0)
    )
      throw new Skipped();
    return failed && `at size ${size}: ${failed}`;
  });
  await trial.law("the paper's lemmas", () => {
    const branching = trial.model.topology === "tree";
    return withZ3(new Driver(source.file, { timeout }), (job) =>
      brokenLogicLaw(trial.given.formula, branching, Math.min(size, 3), job),
    );
  });
}
