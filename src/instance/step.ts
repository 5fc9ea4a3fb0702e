import type { Formula } from "../model/formula.js";
import { type Bindings, evaluate } from "./evaluate.js";
import type { Configuration, Firing, Instance } from "./instance.js";
import { NOWHERE } from "./shape.js";

export function isEnabled({ participants }: Firing, configuration: Configuration): boolean {
  for (let i = 0; i < participants.length; i++) {
    const { member, moves } = participants[i];
    let move = 0;
    while (move < moves.length && moves[move].from !== configuration[member]) move++;
    if (move === moves.length) return false;
  }
  return true;
}

/** Calls `visit` for each choice of moves. The array is reused, so a visitor that keeps it must copy it. */
export function eachSuccessor(
  { participants }: Firing,
  from: Configuration,
  visit: (next: Configuration) => void,
): void {
  const next = from.slice();
  const choose = (index: number): void => {
    if (index === participants.length) return visit(next);
    const { member, moves } = participants[index];
    for (const move of moves) {
      if (move.from !== from[member]) continue;
      next[member] = move.to;
      choose(index + 1);
    }
  };
  choose(0);
}

export function leadsTo(firing: Firing, from: Configuration, to: Configuration): boolean {
  const movesOf = new Map(firing.participants.map(({ member, moves }) => [member, moves]));
  return from.every(
    (state, member) =>
      movesOf.get(member)?.some((move) => move.from === state && move.to === to[member]) ??
      state === to[member],
  );
}

export function holdsIn(
  formula: Formula,
  instance: Instance,
  states: Configuration,
  bindings?: Bindings,
): boolean {
  let deadlocked: boolean | undefined;
  const configuration = {
    stateAt: (component: number, position: number): number =>
      states[instance.memberAt[component][position]] ?? NOWHERE,
    isDeadlocked: (): boolean =>
      (deadlocked ??= !instance.firings().some((firing) => isEnabled(firing, states))),
  };
  return evaluate(
    formula,
    { shape: instance.shape, constants: instance.constants, budget: instance.budget, configuration },
    bindings,
  );
}
