import { startSolvers } from "../../src/cli/solvers.js";
import { needs } from "../support.js";

const { solvers, stop } = startSolvers(60);
afterAll(stop);

const query = (formula) => `(push 1)(assert ${formula})(check-sat)(pop 1)`;

describe.each(["z3", "cvc5"])("%s", (name) => {
  needs(name).each([
    [query("false") + query("false"), "unsatisfiable"],
    [query("false") + query("true"), "satisfiable"],
    [query("false") + query("nonsense"), expect.stringMatching(/^(refused|satisfiable)$/)],
    ["", undefined],
  ])("on %s", async (script, opinion) => {
    expect(await solvers[name](`(set-logic UF)${script}`)).toEqual(opinion);
  });
});

needs("mona").each([
  ["false;", "unsatisfiable"],
  ["var1 x; x = 1;", "satisfiable"],
  ["nonsense;", "refused"],
])("MONA on %s", async (program, opinion) => {
  expect(await solvers.mona!(program)).toBe(opinion);
});
