// A run to step through, on a picture of its instance.
import type { InstanceInfo, State, TraceEntry } from "../../explain/results.js";
import { drawExample } from "../../report/picture.js";
import { callOf, splitMember } from "../../report/runText.js";
import type { Topology } from "../../syntax/ptm/tree.js";
import { button, element } from "./dom.js";

function pictureOf(topology: Topology, info: InstanceInfo, state: State, before = state): HTMLElement {
  const places = Object.entries(state).map(([member, value]) => {
    const [name, indices] = splitMember(member);
    const [first, second] = indices?.split(",") ?? [];
    return {
      member: first === undefined ? name : `${name}[${first}]`,
      states: [value],
      text: `${before[member] === value ? "" : "▸"}${second === undefined ? name : member} ${value}`,
    };
  });
  // The picture escapes every text that it is given.
  const picture = element("div", {
    className: "picture",
    tabIndex: 0,
    innerHTML: drawExample(topology, { ...info, places }),
  });
  for (const text of picture.querySelectorAll("text"))
    text.classList.toggle("changed", text.textContent.startsWith("▸"));
  return picture;
}

export class RunView {
  readonly root: HTMLElement;
  step = 0;
  private readonly picture = element("div");
  private readonly caption = element("p", { className: "caption", ariaLive: "polite" });
  private readonly slider = element("input", {
    type: "range",
    min: "0",
    ariaLabel: "Step",
    oninput: () => this.show(this.slider.valueAsNumber),
  });

  constructor(
    private readonly topology: Topology,
    private readonly info: InstanceInfo,
    private readonly trace: readonly TraceEntry[],
    private readonly onShow?: (step: number) => void,
  ) {
    const controls = element(
      "div",
      { className: "row" },
      button("Back", () => this.show(this.step - 1)),
      this.slider,
      button("Next", () => this.show(this.step + 1)),
    );
    this.root = element("div", { className: "run" }, this.picture, controls, this.caption);
  }

  show(step: number): this {
    const { trace, slider } = this;
    this.step = Math.max(0, Math.min(step, trace.length - 1));
    [slider.max, slider.value] = [String(trace.length - 1), String(this.step)];
    this.picture.replaceChildren(
      pictureOf(this.topology, this.info, trace[this.step].state, trace[this.step - 1]?.state),
    );
    this.caption.textContent = `Step ${this.step} of ${trace.length - 1}: ${callOf(trace[this.step])}`;
    this.onShow?.(this.step);
    return this;
  }
}
