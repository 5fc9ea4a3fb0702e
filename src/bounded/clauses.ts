// Clauses for all sizes, spelt out in one instance.
import { Signature } from "../logic/clauses/cube.js";
import { groundings, type GroundLiteral } from "../logic/clauses/grounding.js";
import type { Clauses } from "../logic/invariant.js";
import { type Bit, neg } from "../sat/circuit.js";
import type { Marking, Net, Slot } from "./net.js";

export function satisfiesClauses(net: Net, { cubes }: Clauses, marking: Marking): Bit {
  const { circuit, model, size, values, constants, anchor } = net.layouts;
  const signature = new Signature(model);
  const holds = ({ field, positions: [first = anchor, second], allows }: GroundLiteral): Bit => {
    const bits =
      constants[field - model.components.length] ??
      (net.slotOf(field, second === undefined ? first : first * size + second) as Slot).places.map(
        (place) => marking[place],
      );
    return circuit.some(bits.filter((_, value) => allows(value)));
  };
  return neg(
    circuit.some(
      cubes.flatMap((cube) =>
        groundings(signature, cube, size, values).map((literals) => circuit.all(literals.map(holds))),
      ),
    ),
  );
}
