// A run in which the reader picks each firing.
import { describeFiring, describeLayout, describeRun, describeState } from "../../explain/describe.js";
import { type Configuration, type Instance, instantiate, layoutsOf } from "../../instance/instance.js";
import type { Step } from "../../instance/replay.js";
import { holdsIn, stepsIn } from "../../instance/step.js";
import { seeded, Walker } from "../../instance/walk.js";
import { breaches, type Model } from "../../model/model.js";
import { callOf } from "../../report/runText.js";
import { Budget, exhaustion } from "../../runtime/budget.js";
import { button, element } from "./dom.js";
import { RunView } from "./runView.js";

const SHOWN_FIRINGS = 60;
/** This runs on the page's own thread. */
const SECONDS = 0.5;

function choicesIn(instance: Instance, from: Configuration): (Step & { readonly label: string })[] {
  const before = describeState(instance, from);
  return stepsIn(instance)
    .enabled(from, SHOWN_FIRINGS)
    .flatMap((firing) => {
      const outcomes = firing.members.reduce(
        (all, member, entry) =>
          all
            .flatMap((partial) => firing.options[entry].map((state) => partial.with(member, state)))
            .slice(0, SHOWN_FIRINGS),
        [from],
      );
      return outcomes.map((configuration) => {
        const state = describeState(instance, configuration);
        const changes = Object.keys(state)
          .filter((member) => state[member] !== before[member])
          .map((member) => `${member} ${state[member]}`);
        return {
          ...firing,
          configuration,
          label:
            callOf({ ...describeFiring(instance, firing), state }) +
            (outcomes.length > 1 ? `: ${changes.join(", ") || "no change"}` : ""),
        };
      });
    });
}

/** `seed` picks the start, where there are several. */
export function runByHand(model: Model, size: number, seed: number): HTMLElement {
  const [root, offers, budget] = [element("div"), element("div", { className: "row offers" }), new Budget()];
  const guarded = (work: () => void): void => {
    budget.allow(SECONDS);
    try {
      work();
    } catch (error) {
      offers.replaceChildren(`This instance is too large for the page: ${exhaustion(error)}.`);
    }
  };
  guarded(() => {
    const { value: layout } = layoutsOf(model, size, budget).next();
    const instance = layout ? instantiate(model, layout, budget) : undefined;
    const start = instance && new Walker(instance, seeded(seed)).start();
    if (!instance || !start) return offers.append(`The model has no initial configuration at size ${size}.`);
    const [configurations, trace] = [[start] as Configuration[], describeRun(instance, start, [])];
    const fire = (step: Step): void => {
      configurations.splice(view.step + 1, Infinity, step.configuration);
      trace.splice(view.step + 1, Infinity, describeRun(instance, start, [step])[1]);
      view.show(view.step + 1);
      (offers.querySelector("button") ?? view.root.querySelector("button"))?.focus();
    };
    const offer = (step: number): void => {
      const choices = choicesIn(instance, configurations[step]);
      const broken = model.properties.filter((property) =>
        holdsIn(breaches(property), instance, configurations[step]),
      );
      offers.replaceChildren(
        ...broken.map(({ name }) => element("strong", { className: "bad" }, `This breaks ${name}.`)),
        ...choices.map((choice) => button(choice.label, () => fire(choice))),
        choices.length > 0 ? "" : "Nothing is enabled.",
      );
    };
    const view: RunView = new RunView(model.topology, describeLayout(model, instance), trace, (step) =>
      guarded(() => offer(step)),
    );
    root.append(view.show(0).root);
  });
  root.append(offers);
  return root;
}
