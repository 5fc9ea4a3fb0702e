import { modelOf } from "../../support.js";

const withIndices = (indices) =>
  modelOf(
    `array A[${indices.map(() => "proc")}] : bool
    init (${indices.join(" ")}) { A[${indices}] = False }
    unsafe (${indices.join(" ")}) { A[${indices}] = True }
    transition set(${indices.join(" ")}) { A[${indices}] := True }`,
    "m.cub",
  );

test("an array may have two indices, and not three", () => {
  expect(withIndices(["p", "q"]).unsupported).toBeUndefined();
  expect(JSON.stringify(withIndices(["p", "q", "r"]).unsupported)).toContain("more than two indices");
});
