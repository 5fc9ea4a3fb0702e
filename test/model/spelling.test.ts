import { legalNames } from "../../src/model/spelling.js";

test("a legal name stays, and any other gets one that is free", () => {
  expect(legalNames(["größe", "a b", "a_b", "forall"])).toEqual(["größe", "a_b_1", "a_b", "forall_1"]);
});
