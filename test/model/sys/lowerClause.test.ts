import { readModel } from "../../../src/model/readModel.js";
import { source } from "../../support.js";

test("the choices of a broadcast must be ports of one member", () => {
  const errorsOf = (choices) =>
    readModel(
      source(
        `Component A <a> { a -> p -> a  a -> q -> a } Component B <b> { b -> r -> b } Formula { p(i) broadcasting { o: o < i. ${choices} }; }`,
        "m.sys",
      ),
    ).diagnostics.list.length;
  expect(["p(o) | q(o)", "p(o) | r(o)"].map(errorsOf)).toEqual([0, 1]);
});
