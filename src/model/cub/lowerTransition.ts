// A transition of a `.cub` file as an interaction.
import type { CubAction, CubTransition } from "../../syntax/cub/tree.js";
import { type Formula, junction, memberAt, type MemberRef, truth, type Value, variable } from "../formula.js";
import type { Interaction, Part } from "../model.js";
import { placeOf } from "../names.js";
import { inPart } from "../substitute.js";
import { allDistinct, type CubScope } from "./cubScope.js";
import type { CubSymbol } from "./symbols.js";

const isSame = (a: Value, b: Value): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The parameter that the condition equates with the variable, if that is all it says. */
function equatedWith(name: string, condition: Formula, parameters: readonly string[]): string | undefined {
  if (
    condition.kind !== "compare" ||
    condition.op !== "==" ||
    condition.left.kind !== "variable" ||
    condition.right.kind !== "variable"
  )
    return undefined;
  const names = [condition.left.name, condition.right.name];
  return names.includes(name) ? parameters.find((parameter) => names.includes(parameter)) : undefined;
}

/** `A[j] := case | j = p : x | _ : A[j]` is `A[p] := x`, which every engine does faster. */
function asPlainParts(
  member: MemberRef,
  name: string,
  value: Value,
  parameters: readonly string[],
): Part[] | undefined {
  if (value.kind !== "if") return isSame(value, { kind: "cell", member }) ? [] : undefined;
  const parameter = equatedWith(name, value.condition, parameters);
  const rest =
    parameter === undefined
      ? undefined
      : asPlainParts(
          member,
          name,
          value.otherwise,
          parameters.filter((other) => other !== parameter),
        );
  return (
    rest && [
      inPart(
        { member, action: { kind: "assign", value: value.then } },
        new Map([[name, variable(parameter as string)]]),
      ),
      ...rest,
    ]
  );
}

function partsOf(outer: CubScope, { target, indices, branches, isCase }: CubAction): Part[] {
  const [scope, variables] = isCase ? outer.binding(indices) : [outer, []];
  for (const index of indices)
    if (outer.isBound(index) === isCase)
      outer.error(
        index,
        isCase
          ? `a 'case' assigns every cell, so its index must be a new variable, and '${index.text}' is not`
          : `'${index.text}' is no parameter; to assign every cell, write 'case | _ : ...'`,
      );
  const cell = scope.cell(target, indices);
  if (cell.symbol?.isConstant) scope.error(target, `'${target.text}' is a constant`);
  if (cell.term.kind !== "cell") return [];
  const { member } = cell.term;
  if (branches.length === 0) return [{ member, action: { kind: "assign" } }];
  const value = branches.reduceRight<Value>((otherwise, { when, term }) => {
    const then = scope.valueFor(cell, term);
    return when ? { kind: "if", condition: scope.formula(when), then, otherwise } : then;
  }, cell.term);
  const action = { kind: "assign", value } as const;
  if (variables.length === 0) return [{ member, action }];
  return (
    (variables.length === 1 ? asPlainParts(member, variables[0], value, scope.parameters) : undefined) ?? [
      { each: { variables, where: truth(true) }, member, action },
    ]
  );
}

/** An interaction must name a member, so one that does nothing assigns a variable to itself. */
function keeping({ component, arity }: CubSymbol): Part {
  const variables = ["_i", "_j"].slice(0, arity);
  const member = memberAt(component, variables.map(variable));
  return {
    ...(arity > 0 && { each: { variables, where: truth(true) } }),
    member,
    action: { kind: "assign", value: { kind: "cell", member } },
  };
}

export function lowerTransition(
  top: CubScope,
  { name: at, variables, body, lets, actions }: CubTransition,
  name: string,
): Interaction[] {
  const [scope, parameters] = top.binding(variables, true);
  const where = junction("and", [...allDistinct(parameters), scope.formula(body)]);
  actions.forEach(({ target }, index) => {
    if (actions.findIndex((other) => other.target.text === target.text) < index)
      scope.error(target, `'${target.text}' is assigned twice; use one 'case' for all of its cells`);
  });
  const inner = lets.reduce((outer, bound) => outer.letting(bound.name, bound.term), scope);
  const parts = actions.flatMap((action) => partsOf(inner, action));
  const [first] = top.context.symbols.variables.values();
  return first
    ? [{ name, parameters, where, parts: parts.length > 0 ? parts : [keeping(first)], at: placeOf(at) }]
    : [];
}
