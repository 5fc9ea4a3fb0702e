import { describeLayout, instanceText, memberName } from "../explain/describe.js";
import { instantiate, layoutsOf } from "../instance/instance.js";
import { markedPlaces, netFirings } from "../instance/net.js";
import { initialConfigurations } from "../instance/start.js";
import { beyondNets, type Model } from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { escapeMarkup } from "./markup.js";
import { Refusal } from "./refusal.js";

/** A place/transition net with every transition listed. */
export interface PetriNet {
  readonly name: string;
  readonly places: readonly { readonly name: string; readonly marked: boolean }[];
  readonly transitions: readonly {
    readonly name: string;
    readonly inputs: readonly number[];
    readonly outputs: readonly number[];
  }[];
}

/** The net of the first instance of that size. */
export function petriNetOf(model: Model, size: number, limit: number, budget: Budget): PetriNet {
  const beyond = beyondNets(model);
  if (beyond)
    throw new Refusal(`a place/transition net with one marking cannot hold ${beyond.what}`, beyond.at);
  const first = layoutsOf(model, size, budget).next();
  if (first.done) throw new Refusal(`the model has no instance of size ${size}`);
  const instance = instantiate(model, first.value, budget);
  const { members, shape } = instance;
  const firings = netFirings(instance);
  const count = firings.reduce(
    (sum, { participants }) =>
      sum + participants.reduce((product, { moves }) => moves.length && product * moves.length, 1),
    0,
  );
  const arcs = firings.reduce((most, { participants }) => Math.max(most, participants.length), 1) * count;
  if (count + instance.places > limit || arcs > 10 * limit)
    throw new Refusal(
      `the net is too large: the limit is ${limit} places and transitions, and ${20 * limit} arcs`,
    );

  const marked = new Set(markedPlaces(instance, [...initialConfigurations(instance)][0]));
  const places = members.flatMap(({ component, position, firstPlace }) =>
    model.components[component].states.map((state, index) => ({
      name: `${memberName(model, component, shape.names[position])} ${state}`,
      marked: marked.has(firstPlace + index),
    })),
  );
  const transitions = firings.flatMap(({ interaction, arguments: positions, participants }) => {
    const name =
      model.interactions[interaction].name +
      (positions.length > 0 ? `(${positions.map((position) => shape.names[position]).join(", ")})` : "");
    let choices = participants.some(({ moves }) => moves.length === 0)
      ? []
      : [{ name, inputs: [] as number[], outputs: [] as number[] }];
    for (const { member, moves } of participants) {
      const { firstPlace } = members[member];
      choices = choices.flatMap(({ inputs, outputs }) =>
        moves.map(({ from, to }) => ({
          name,
          inputs: [...inputs, firstPlace + from],
          outputs: [...outputs, firstPlace + to],
        })),
      );
    }
    return choices;
  });
  const info = describeLayout(model, instance);
  return {
    name: `${model.name}, ${instanceText(info)}${info.positions ? `, nodes ${info.positions.join(" ")}` : ""}`,
    places,
    transitions,
  };
}

/** ISO/IEC 15909-2, the grammar for place/transition nets. */
export function toPnml({ name, places, transitions }: PetriNet): string {
  const named = (text: string): string => `<name><text>${escapeMarkup(text)}</text></name>`;
  const arc = (source: string, target: string): string =>
    `      <arc id="${source}-${target}" source="${source}" target="${target}"/>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
    '  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">',
    `    ${named(name)}`,
    '    <page id="page">',
    ...places.map(
      (place, id) =>
        `      <place id="p${id}">${named(place.name)}${place.marked ? "<initialMarking><text>1</text></initialMarking>" : ""}</place>`,
    ),
    ...transitions.map(
      (transition, id) => `      <transition id="t${id}">${named(transition.name)}</transition>`,
    ),
    ...transitions.flatMap(({ inputs, outputs }, id) => [
      ...inputs.map((place) => arc(`p${place}`, `t${id}`)),
      ...outputs.map((place) => arc(`t${id}`, `p${place}`)),
    ]),
    "    </page>\n  </net>\n</pnml>\n",
  ].join("\n");
}
