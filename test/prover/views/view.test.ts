import { acceptsTree } from "../../../src/automata/automaton.js";
import { describeState } from "../../../src/explain/describe.js";
import { allConfigurations } from "../../../src/instance/enumerate.js";
import { holdsIn } from "../../../src/instance/step.js";
import { trapInvariant } from "../../../src/prover/structural/paper.js";
import { viewOf } from "../../../src/prover/views/view.js";
import { encode } from "../../../src/prover/witness.js";
import { finish } from "../../../src/runtime/task.js";
import { prove } from "../../../src/verify/prove.js";
import { firstInstance, source, systemOf, textOf, verdictsOf } from "../../support.js";

describe("the alternating philosophers", () => {
  const text = textOf("philosophers-alternating");

  test("the trap invariant admits the deadlock of Proposition 1, and one other", () => {
    const system = systemOf(text);
    const instance = firstInstance(system.model, 3);
    const invariant = finish(trapInvariant(system));
    const admitted: string[] = [];
    for (const configuration of allConfigurations(instance))
      if (
        holdsIn({ kind: "deadlock" }, instance, configuration) &&
        acceptsTree(invariant, encode({ instance, configuration }))
      )
        admitted.push(Object.values(describeState(instance, configuration)).join(" "));
    expect(admitted).toHaveLength(2);
    expect(admitted).toContain("hungry waiting eating busy busy free");
  });

  test("the paper's window has its seven markings", () => {
    const system = systemOf(text);
    const { window, markings } = finish(viewOf(system, system.model.windows[0]));
    const spelt = markings.map((marking) =>
      marking
        .map((state, at) => system.model.components[window.members[at].component].states[state][0])
        .join(""),
    );
    expect(spelt.sort()).toEqual(["wfw", "hfw", "wbh", "ebw", "hbh", "wbe", "hbe"].sort());
  });

  test("traps need windows, declared or not", async () => {
    const [weak]: any = (await prove(source(text), { using: ["traps"] })).results;
    expect(weak).toMatchObject({ verdict: "unknown", reason: "too-weak", witness: expect.any(Object) });
    expect(weak.trace).toBeUndefined();
    expect(await verdictsOf(text, ["traps", "windows"])).toEqual(["proved"]);
    expect(await verdictsOf(text.replace(/^window.*$/gm, ""), ["traps", "windows"])).toEqual(["proved"]);
  });
});
