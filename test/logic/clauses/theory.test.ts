import { prove } from "../../../src/index.js";
import { source } from "../../support.js";

test("a claim about all processes is held against the processes that the least size promises", async () => {
  const text = `topology clique size >= 2
    var held[i]: bool = false
    interaction take(i) where forall j: not held[j] { held[i] := true }
    property not_all: never forall i: held[i]`;
  const { results } = await prove(source(text), { using: ["clauses"] });
  expect(results).toMatchObject([{ verdict: "proved", using: ["clauses"] }]);
});
