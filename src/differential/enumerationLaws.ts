// The automata, the verdicts and the warnings, each against the referee.
import { acceptsTree } from "../automata/automaton.js";
import type { Report, Result } from "../explain/results.js";
import { allConfigurations, enumerate, shortestTrace } from "../instance/enumerate.js";
import type { Instance } from "../instance/instance.js";
import { holdsIn, stepsIn } from "../instance/step.js";
import { System } from "../logic/system.js";
import { badFormula } from "../model/miniscope.js";
import type { Property } from "../model/model.js";
import { encode } from "../prover/witness.js";
import type { Task } from "../runtime/budget.js";
import { finish, within } from "../runtime/task.js";
import { instancesOf, summary, type Trial } from "./trial.js";

const LARGEST_SIZE = 7;

function someConfigurations({ given }: Trial, { members }: Instance): number[][] {
  return given.noise.map((number) =>
    members.map(({ width }, member) => (Math.imul(number + 1, 0x9e3779b1 + 2 * member ** 3) >>> 20) % width),
  );
}

export function* formulasAgree(trial: Trial, system: System, property: Property): Task<string | undefined> {
  const automaton = yield* system.satisfying(property.formula);
  // At the largest size the configurations are too many, so each gets the state that the noise picks.
  const sampled = instancesOf(trial, LARGEST_SIZE - (trial.given.variant % 3)).filter(
    (_, index, all) => index % Math.ceil(all.length / 6) === 0,
  );
  for (const instance of [...sampled, ...instancesOf(trial, trial.size)])
    for (const configuration of sampled.includes(instance)
      ? someConfigurations(trial, instance)
      : allConfigurations(instance)) {
      const truth = holdsIn(property.formula, instance, configuration);
      if (acceptsTree(automaton, encode({ instance, configuration })) !== truth)
        return `the automaton of ${property.name} is wrong on ${configuration.join()}`;
      if (holdsIn(badFormula(property), instance, configuration) !== (truth === (property.mode === "never")))
        return `moving the quantifiers of ${property.name} changes it`;
      if (trial.budget.due(20)) yield;
    }
  return undefined;
}

export function againstEnumeration(trial: Trial, property: Property, result: Result): string | undefined {
  const { model, budget } = trial;
  const values =
    result.verdict === "violated"
      ? result.values
      : result.verdict === "proved"
        ? 2 + (trial.given.variant % 2)
        : 2;
  const claimedSafe =
    result.verdict === "proved"
      ? Infinity
      : result.verdict === "violated"
        ? result.shortest
          ? result.size - 1
          : 0
        : result.verdict === "unknown"
          ? (result.searched?.to ?? 0)
          : 0;
  for (let size = model.leastSize; size <= Math.max(model.leastSize + 1, LARGEST_SIZE); size++) {
    const search = shortestTrace(model, property, size, budget, { values });
    const found = size <= 3 ? { value: trial.cheaply(search) } : finish(within(budget, 20_000, search));
    if (!found) break;
    const steps = found.value?.steps.length;
    const isWrong =
      result.verdict === "violated" && result.size === size
        ? result.shortest && steps !== result.trace.length - 1
        : steps !== undefined && size <= claimedSafe;
    if (isWrong)
      return `${property.name} is ${summary(result)}, but at size ${size} enumeration finds ${steps === undefined ? "no violation" : `one in ${steps} steps`}`;
  }
  return undefined;
}

export function falseWarning(trial: Trial, { diagnostics }: Report): string | undefined {
  const { components, interactions } = trial.model;
  const claims = diagnostics
    .map(({ message }) => message)
    .filter((message) => !message.includes(" is lost "));
  for (const instance of instancesOf(trial, trial.size))
    for (const { configuration } of trial.cheaply(enumerate(instance)).visits) {
      const seen = [
        ...stepsIn(instance)
          .enabled(configuration)
          .map(({ interaction }) => `the interaction '${interactions[interaction].name}'`),
        ...instance.members.map(
          ({ component }, member) =>
            `${components[component].name} is ever in the state '${components[component].states[configuration[member]]}'`,
        ),
      ];
      const refuted = claims.find((claim) => seen.some((fact) => claim.includes(fact)));
      if (refuted) return `enumeration refutes: ${refuted}`;
    }
  return undefined;
}
