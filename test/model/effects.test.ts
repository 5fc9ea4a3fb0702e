import { allBelow } from "../../src/instance/instance.js";
import { holdsIn, successorsOf } from "../../src/instance/step.js";
import { seeded } from "../../src/instance/walk.js";
import { effectsOf } from "../../src/model/effects.js";
import { junction, quantified } from "../../src/model/formula.js";
import { FIRING_RULES } from "../firingRules.js";
import { budget, instancesOf, modelOf } from "../support.js";

test.each(FIRING_RULES)("the effects of $interaction are its steps", ({ text }) => {
  const model = modelOf(text);
  const [[instance], [effects], random] = [
    instancesOf(model, 2),
    effectsOf(model, model.interactions[0], budget),
    seeded(1),
  ];
  for (let round = 0; round < 20; round++) {
    const from = instance.members.map(({ width }) => random(width));
    const successors = successorsOf(instance, from);
    instance.members.forEach(({ component, position, width }, member) => {
      const isPossible = (state) => {
        const becomes = effects.becomes({ component, index: { kind: "number", value: position } }, [state]);
        return holdsIn(
          quantified("exists", effects.interaction.parameters, junction("and", [effects.enabled, becomes])),
          instance,
          from,
        );
      };
      expect(allBelow(width).filter(isPossible)).toEqual(
        allBelow(width).filter((state) => successors.some((to) => to[member] === state)),
      );
    });
  }
});
