import { Tableau } from "../../src/checker/tableau.js";
import { memberOf } from "../../src/instance/instance.js";
import { holdsIn, successorsOf } from "../../src/instance/step.js";
import { seeded } from "../../src/instance/walk.js";
import { groundings } from "../../src/logic/clauses/grounding.js";
import { Theory } from "../../src/logic/clauses/theory.js";
import { breaches } from "../../src/model/model.js";
import { budget, instancesOf, modelOf } from "../support.js";

// Most random models speak of neighbours, which clauses cannot, so these are written out.
const MODEL = `topology line type Data
var s[i]: 0..2 var p: position? var q[i]: position? var d[i]: Data var e: Data? var m[i, j]: bool
interaction a(i, j) where i < j and (forall k where k != i: s[k] != 1 or q[k] == j) { s[i] := 1, q[j] := p, m[i, j] := true }
interaction b(i) where p != none and d[p] != e { s[q[i]] := s[p], e := d[i], forall k where k > i: q[k] := none }
interaction c(i, v: Data) where exists k: m[k, i] and not (q[k] <= i) { d[i] := v, p := any, forall k: s[k] := if m[i, k] then 2 else s[k] }`;
const CLAIMS = [
  "exists i, j: i < j and s[i] == 1 and q[j] != i",
  "p != none and d[p] == e and m[p, p]",
  "count(i: s[i] == 2) == 1",
  "forall i: s[i] != 0",
  "exists i: q[q[i]] == p and d[i] != e",
  "exists i: not (s[q[i]] == 1) and q[i] >= i",
];

function casesOf(split) {
  const cubes: any[] = [];
  split({ used: new Set(), visit: (cube) => cubes.push(cube) < 0 });
  return cubes;
}

/** Whether a configuration is in one of the cubes. */
function memberTest(signature, cubes, instance) {
  const all = cubes.flatMap((cube) => groundings(signature, cube, instance.shape.size, instance.values));
  return (configuration) =>
    all.some((literals) =>
      literals.every(({ field, positions, allows }) =>
        allows(configuration[memberOf(instance, field, positions)]),
      ),
    );
}

test.each(
  CLAIMS.flatMap((claim) => [
    [claim, false],
    [claim, true],
  ]),
)(
  "the cases of %s hold it, and their pre-images every step into them (others: %s)",
  (claim, keepsOthers: any) => {
    const model = modelOf(`${MODEL} property bad: never ${claim}`);
    const [theory, [instance], random] = [new Theory(model, budget), instancesOf(model, 3), seeded(1)];
    const tableau = new Tableau(theory, [], keepsOthers);
    const cubes = casesOf((visitor) => tableau.split(theory.bad(model.properties[0]), visitor));
    const target = cubes[Math.min(1, cubes.length - 1)];
    const before = theory.rules.flatMap((rule) =>
      casesOf((visitor) => tableau.preimage(target, rule, visitor)),
    );
    const [isBad, isTarget, isBefore] = [cubes, [target], [target, ...before]].map((some) =>
      memberTest(theory.signature, some, instance),
    );
    const missed: unknown[] = [];
    let steps = 0;
    for (let round = 0; round < 600; round++) {
      const from = instance.members.map(({ width }) => random(width));
      if (
        holdsIn(breaches(model.properties[0]), instance, from) !== isBad(from) &&
        !(isBad(from) && /count|forall/.test(claim as string))
      )
        missed.push(from);
      if (successorsOf(instance, from).some(isTarget) && ++steps && !isBefore(from)) missed.push(from);
    }
    expect([missed, steps > 0]).toEqual([[], true]);
  },
);
