// Whatever the checker accepts, enumeration must confirm, however the invariant came about.
import { Mismatch } from "../certificate/mismatch.js";
import { resolverFor } from "../certificate/resolve.js";
import { Checker, NoInstance } from "../checker/checker.js";
import { allConfigurations } from "../instance/enumerate.js";
import { type Configuration, type Instance, instantiate, layoutsOf } from "../instance/instance.js";
import { initialConfigurations } from "../instance/start.js";
import { holdsIn, successorsOf } from "../instance/step.js";
import type { AnyInvariant } from "../logic/invariant.js";
import { breaches, type Model, type Property } from "../model/model.js";
import type { Task } from "../runtime/budget.js";
import { readCertificate } from "../verify/load.js";
import { forge } from "./forge.js";
import { mutate } from "./mutate.js";
import { admits } from "./plainMeaning.js";
import { Skipped, type Trial } from "./trial.js";

const FORGERIES = 6;
const MAX_CONFIGURATIONS = 300;

function* smallInstances(model: Model, { budget }: Trial): Generator<Instance> {
  let left = MAX_CONFIGURATIONS;
  for (let size = model.leastSize; size <= model.leastSize + 5; size++)
    for (const layout of layoutsOf(model, size, budget)) {
      const instance = instantiate(model, layout, budget);
      left -= instance.members.reduce((product, { width }) => product * width, 1);
      if (left < 0 && size > model.leastSize) return;
      yield instance;
    }
}

/** How enumeration refutes that the invariants are inductive, and that they exclude the property's breaches. */
function* refutation(
  trial: Trial,
  model: Model,
  invariants: readonly AnyInvariant[],
  property?: Property,
): Task<string | undefined> {
  for (const instance of smallInstances(model, trial)) {
    const known = new Map<string, boolean>();
    const isInside = (configuration: Configuration): boolean => {
      const key = configuration.join();
      if (!known.has(key))
        known.set(
          key,
          invariants.every((invariant) => admits(invariant, { instance, configuration })),
        );
      return known.get(key) as boolean;
    };
    if (![...initialConfigurations(instance)].every(isInside))
      return `it fails initially at size ${instance.shape.size}`;
    for (const from of allConfigurations(instance)) {
      if (trial.budget.due(10)) yield;
      if (!isInside(from)) continue;
      if (property && holdsIn(breaches(property), instance, from))
        return `it admits the bad configuration ${from.join()}`;
      if (!successorsOf(instance, from).every(isInside)) return `a step leaves it from ${from.join()}`;
    }
  }
  return undefined;
}

/** Changes each invariant of a real certificate in several ways, and holds it against mutants of the model too. */
export async function forgeryLaws(trial: Trial, text: string): Promise<void> {
  const { model, given, budget } = trial;
  const certificate = readCertificate({ file: "fuzz.json", text });
  if ("severity" in certificate) return trial.law("a certificate can be read", () => certificate.message);
  const choicesOf = (round: number): number[] =>
    given.noise.map((number, at) => Math.imul(number + round * 5040 + at, 0x9e3779b1) >>> 19);
  const draftOf = (round: number): Parameters<typeof mutate>[1][0] => ({
    picks: choicesOf(round),
    formula: given.formula,
  });
  const mutant = mutate(model, [draftOf(-1), draftOf(-2)]);

  for (const target of [model, mutant]) {
    const checker = new Checker(target, budget);
    const judge = (invariants: readonly AnyInvariant[], property?: Property): string | undefined => {
      const rejection = trial.cheaply(
        property ? checker.checkProof(property, invariants) : checker.checkInvariant(invariants[0]),
      );
      const wrong = !rejection && trial.cheaply(refutation(trial, target, invariants, property), 600_000);
      return wrong ? `the checker accepts ${JSON.stringify(invariants)}, but ${wrong}` : undefined;
    };
    for (const proof of certificate.proofs)
      try {
        const invariants = resolverFor(target, certificate)(proof);
        trial.cheaply(checker.requireInstance());
        for (const invariant of invariants)
          for (let round = 0; round < (target === model ? FORGERIES : 1); round++) {
            const forged = target === model ? forge(model, invariant, choicesOf(round)) : invariant;
            await trial.law(`forged ${forged.kind} pass only if true`, () => judge([forged]));
          }
        for (const property of target.properties)
          await trial.law(
            "forged proofs pass only if true",
            () => judge(invariants, property) ?? judge(invariants.slice(1), property),
          );
      } catch (error) {
        if (!(error instanceof Mismatch || error instanceof NoInstance || error instanceof Skipped))
          throw error;
      }
  }
}
