import { modelOf } from "../../support.js";

const partsOf = (cases) =>
  modelOf(
    `array A[proc] : bool init () { true } transition t(p q) { A[j] := case ${cases} }`,
    "m.cub",
  ).interactions[0].parts.map(({ each }) => (each ? "every" : "one"));

test("a case that changes only the parameters' cells becomes plain parts", () => {
  expect(
    [
      "| j = p : True | q = j : False | _ : A[j]",
      "| j = p : True | _ : False",
      "| j = p : True | j = p : False",
      "| p = q : True",
    ].map(partsOf),
  ).toEqual([["one", "one"], ["every"], ["every"], ["every"]]);
});
