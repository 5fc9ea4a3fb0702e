import { Checker } from "../../../src/checker/checker.js";
import { badFormula } from "../../../src/model/miniscope.js";
import { houdini } from "../../../src/prover/regular/induction.js";
import { finish } from "../../../src/runtime/task.js";
import { budget, systemOf, verdictsOf } from "../../support.js";

test("a lemma makes a property inductive, wherever it stands in the file", async () => {
  // The two tapes grow together, so what is reachable is not regular. The lemma is about remainders.
  const tape = (name, end) =>
    `component ${name}[i] { states blank, head, full initial head if i == ${end} initial blank leave: head -> full enter: blank -> head }`;
  const text = `topology line ${tape("A", "first")} ${tape("B", "last")}
    component Alarm { states quiet, loud initial quiet ring: quiet -> loud }
    interaction grow(i, j) { A[i].leave, A[i+1].enter, B[j].leave, B[j-1].enter }
    interaction ring(i, j) where i % 3 == 0 and j % 3 == 0 and size % 3 == 2 { Alarm.ring, A[i] is head, B[j] is head }
    property silent: never Alarm is loud
    property lemma: always count(i: A[i] is head) == 1 and count(i: B[i] is head) == 1 and (size % 3 == 2 ->
      forall i, j: A[i] is head and B[j] is head -> (i % 3 == 0 <-> j % 3 == 1) and (i % 3 == 1 <-> j % 3 == 0))`;
  const system = systemOf(text);
  const [silent, lemma] = system.model.properties.map((property) =>
    finish(system.satisfying(badFormula(property))),
  );
  expect(finish(houdini(system, [silent], []))).toBeUndefined();
  expect(
    finish(
      new Checker(system.model, budget).checkProof(system.model.properties[0], [
        finish(houdini(system, [silent, lemma], []))!,
      ]),
    ),
  ).toBeUndefined();
  expect(await verdictsOf(text)).toEqual(["proved", "proved"]);
});
