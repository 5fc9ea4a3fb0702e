import { prove } from "../../../src/index.js";
import { Theory } from "../../../src/logic/clauses/theory.js";
import { budget, modelOf, source } from "../../support.js";

test("a property without a universal names no process that it does not speak of", () => {
  const model = modelOf("topology clique size >= 2 var alarm: bool property quiet: never alarm");
  expect(JSON.stringify(new Theory(model, budget).bad(model.properties[0]))).not.toContain("exists");
});

test("a claim about all processes is held against the processes that the least size promises", async () => {
  const text = `topology clique size >= 2
    var held[i]: bool = false
    interaction take(i) where forall j: not held[j] { held[i] := true }
    property not_all: never forall i: held[i]`;
  const { results } = await prove(source(text), { using: ["clauses"] });
  expect(results).toMatchObject([{ verdict: "proved", using: ["clauses"] }]);
});
