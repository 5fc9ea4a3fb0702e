import { readModel } from "../../../src/model/readModel.js";
import { source } from "../../support.js";

const errorsIn = (rest) =>
  readModel(source(`var B : bool const C : bool init () { true } ${rest}`, "m.cub")).diagnostics.list.map(
    ({ message }) => message,
  );

test("only numbers are added", () => {
  expect(errorsIn("transition t() { B := B + C }")).toEqual(["arithmetic needs int or real, not bool"]);
});
