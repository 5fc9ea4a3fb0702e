// What MONA is asked, as WS1S or WS2S formulas that share no automaton with the prover.
import { assumptionsOf } from "../explain/describe.js";
import { isInitial, isStepOf, pointsSomewhere } from "../logic/configurations.js";
import { describes, someFiring } from "../logic/firing.js";
import type { Family, Invariant, PlaceLetter, SetKind, Table } from "../logic/invariant.js";
import { type Places, withTracks } from "../logic/tracks.js";
import { Translation } from "../logic/translate.js";
import { isInitiallyMarked, startsInside, trapConstraint } from "../logic/trapConstraint.js";
import { windowInvariant } from "../logic/windowInvariant.js";
import {
  all,
  and,
  exists,
  forall,
  iff,
  implies,
  inSet,
  not,
  or,
  same,
  some,
  TOP,
  type Variable,
  type Wss,
} from "../logic/wss.js";
import {
  beyondNets,
  breaches,
  type Interaction,
  isStatic,
  type Model,
  type Property,
  writtenBy,
} from "../model/model.js";
import type { Budget } from "../runtime/budget.js";
import { type Code, existsCode, hasRun, monaProgram } from "./monaSyntax.js";
import { oneLine } from "./refusal.js";

/** Says of each component whether its member at a position counts. */
type Tokens = (component: number, x: Variable) => Wss;

function existsCodes(
  widths: readonly number[],
  body: (codes: readonly Code[]) => Wss,
  codes: readonly Code[] = [],
): Wss {
  return codes.length === widths.length
    ? body(codes)
    : existsCode(widths[codes.length], (code) => existsCodes(widths, body, [...codes, code]));
}

export class Conditions {
  private readonly translation: Translation;
  private readonly components: number[];

  private readonly model: Model;

  constructor(
    source: Model,
    private readonly budget: Budget,
  ) {
    const model = (this.model = withTracks(source));
    this.translation = new Translation(model);
    this.components = [...model.components.keys()];
  }

  private statesOf(component: number): number[] {
    return [...this.model.components[component].states.keys()];
  }

  /** The configurations are interleaved component by component, so that MONA can compare them cheaply. */
  existsConfigurations(count: number, body: (...markings: Places[]) => Wss): Wss {
    const widths = this.model.components.flatMap(({ states }) =>
      new Array<number>(count).fill(states.length),
    );
    return existsCodes(widths, (codes) => {
      const markings = Array.from(
        { length: count },
        (_, copy): Places =>
          (component, states, x) =>
            and(this.translation.hasMember(component, x), codes[component * count + copy](states, x)),
      );
      return all([
        ...markings.flatMap((marked) =>
          this.components.map((component) => pointsSomewhere(this.model, marked, component)),
        ),
        body(...markings),
      ]);
    });
  }

  isBad(property: Property, marked: Places): Wss {
    return describes(this.model, breaches(property), marked, this.budget);
  }

  /** A firing of the interaction leads from the one configuration to the other. */
  private isStep(interaction: Interaction, before: Places, after: Places): Wss {
    const { model } = this;
    const stays = (component: number, x: Variable): Wss =>
      all(
        this.statesOf(component).map((state) =>
          iff(before(component, [state], x), after(component, [state], x)),
        ),
      );
    if (!isStatic(interaction)) {
      const kept = this.components.filter((component) => !writtenBy(interaction).includes(component));
      return all([
        ...kept.map((component) => forall((x) => stays(component, x))),
        isStepOf(model, interaction, before, after, this.budget),
      ]);
    }
    return someFiring(model, interaction, (firing) =>
      all([
        firing.everyMemberHas((component, { from, to }, x) =>
          and(before(component, [from], x), after(component, [to], x)),
        ),
        ...this.components.map((component) =>
          forall((x) => or(firing.takesPart(component, x), stays(component, x))),
        ),
      ]),
    );
  }

  /** The ways in which a set of configurations fails to be inductive. */
  private notInductive(admits: (marked: Places) => Wss): Wss[] {
    return [
      this.existsConfigurations(1, (marked) =>
        and(isInitial(this.model, marked, this.budget), not(admits(marked))),
      ),
      ...this.model.interactions.map((interaction) =>
        this.existsConfigurations(2, (before, after) =>
          and(this.isStep(interaction, before, after), admits(before), not(admits(after))),
        ),
      ),
    ];
  }

  private atLeastOne(tokens: Tokens): Wss {
    return exists((x) => some(this.components.map((component) => tokens(component, x))));
  }

  private atLeastTwo(tokens: Tokens): Wss {
    const any = (x: Variable, among = this.components): Wss =>
      some(among.map((component) => tokens(component, x)));
    const together = exists((x) =>
      some(
        this.components.map((component) =>
          and(tokens(component, x), any(x, this.components.slice(0, component))),
        ),
      ),
    );
    return or(
      together,
      exists((x) =>
        and(
          any(x),
          exists((y) => and(not(same(x, y)), any(y))),
        ),
      ),
    );
  }

  private allows(kind: SetKind, tokens: Tokens): Wss {
    const any = this.atLeastOne(tokens);
    return kind === "traps" ? any : kind === "siphons" ? not(any) : and(any, not(this.atLeastTwo(tokens)));
  }

  private tokensOn(inside: Places, marked: Places): Tokens {
    return (component, x) =>
      some(
        this.statesOf(component).map((state) =>
          and(marked(component, [state], x), inside(component, [state], x)),
        ),
      );
  }

  /** The paper's trap invariant: no initially marked trap is empty. */
  trapInvariant(marked: Places): Wss {
    const { model } = this;
    const offsets = this.components.map(
      (component) => this.components.slice(0, component).flatMap((earlier) => this.statesOf(earlier)).length,
    );
    const bits = this.components.flatMap((component) => this.statesOf(component).map(() => 2));
    const emptyTrap = existsCodes(bits, (codes) => {
      const inside: Places = (component, states, x) =>
        some(states.map((state) => codes[offsets[component] + state]([1], x)));
      const isMarked = (by: Places): Wss => this.atLeastOne(this.tokensOn(inside, by));
      const isMarkedTrap = beyondNets(model)
        ? not(some(this.notInductive(isMarked)))
        : and(isInitiallyMarked(model, inside), trapConstraint(model, inside));
      return and(not(isMarked(marked)), isMarkedTrap);
    });
    return not(emptyTrap);
  }

  private hasMarks({ marks }: PlaceLetter, x: Variable): Wss {
    return all(
      this.model.constants.map((_, track) => ((marks >> track) & 1 ? inSet(track, x) : not(inSet(track, x)))),
    );
  }

  private accepts(table: Table, hasLetter: Code): Wss {
    return hasRun(table, this.model.topology === "tree", hasLetter);
  }

  private someSetOf({ family }: Family, body: (inside: Places) => Wss): Wss {
    const letters = [...family.letters.keys()];
    return existsCode(letters.length, (code) => {
      const inside: Places = (component, states, x) =>
        code(
          letters.filter((letter) =>
            states.some((state) => family.letters[letter].states[component].includes(state)),
          ),
          x,
        );
      const fitsConstants = forall((x) =>
        all(letters.map((letter) => implies(code([letter], x), this.hasMarks(family.letters[letter], x)))),
      );
      return and(fitsConstants, this.accepts(family, code), body(inside));
    });
  }

  admits(invariant: Invariant, marked: Places): Wss {
    if (invariant.kind === "windows")
      return all(invariant.views.map((view) => windowInvariant(this.model, view, marked)));
    if (invariant.kind !== "regular")
      return not(
        this.someSetOf(invariant, (inside) =>
          not(this.allows(invariant.kind, this.tokensOn(inside, marked))),
        ),
      );
    const is = (letter: PlaceLetter, x: Variable): Wss =>
      all([
        this.hasMarks(letter, x),
        ...letter.states.map((states, component) =>
          invariant.automaton.reads?.includes(component) === false
            ? TOP
            : states.length > 0
              ? marked(component, states, x)
              : not(this.translation.hasMember(component, x)),
        ),
      ]);
    return this.accepts(invariant.automaton, (letters, x) =>
      some(letters.map((letter) => is(invariant.automaton.letters[letter], x))),
    );
  }

  /** Some transition takes at most one token from the set and gives it another number. */
  private breaksFlow(inside: Places): Wss {
    const { model } = this;
    const breaches = model.interactions.map((interaction) => {
      const involved = [...new Set(interaction.parts.map(({ member }) => member.component))];
      return existsCodes(
        involved.flatMap(() => [2, 2]),
        (codes) =>
          someFiring(model, interaction, (firing) => {
            const flag = (component: number, side: number, x: Variable): Wss =>
              codes[2 * involved.indexOf(component) + side]([1], x);
            const [takes, gives] = [0, 1].map(
              (side): Tokens =>
                (component, x) =>
                  involved.includes(component)
                    ? and(firing.takesPart(component, x), flag(component, side, x))
                    : not(TOP),
            );
            const chosen = firing.everyMemberHas((component, { from, to }, x) =>
              and(
                iff(flag(component, 0, x), inside(component, [from], x)),
                iff(flag(component, 1, x), inside(component, [to], x)),
              ),
            );
            return and(
              chosen,
              not(this.atLeastTwo(takes)),
              or(this.atLeastTwo(gives), not(iff(this.atLeastOne(takes), this.atLeastOne(gives)))),
            );
          }),
      );
    });
    return some(breaches);
  }

  /** The ways in which this fails to be an invariant. */
  failures(invariant: Invariant): Wss[] {
    const { model } = this;
    if ("family" in invariant) {
      const { kind } = invariant;
      if (beyondNets(model))
        return [
          this.someSetOf(invariant, (inside) =>
            some(this.notInductive((marked) => this.allows(kind, this.tokensOn(inside, marked)))),
          ),
        ];
      const broken = (inside: Places): Wss =>
        kind === "flows" ? this.breaksFlow(inside) : not(trapConstraint(model, inside, kind === "siphons"));
      return [
        this.someSetOf(invariant, (inside) =>
          or(
            not(this.allows(kind, (component, x) => startsInside(model, inside, component, x))),
            broken(inside),
          ),
        ),
      ];
    }
    return this.notInductive((marked) => this.admits(invariant, marked));
  }

  program(heading: string, failures: readonly Wss[]): string {
    const { model, translation } = this;
    const formula = and(translation.isInstance(), some(failures));
    const assuming = assumptionsOf(model).assuming?.map((line) => ` Assuming ${line}.`) ?? [];
    return `# ${oneLine(heading + assuming.join(""))}\n${monaProgram(formula, model.topology === "tree", model.constants.length, this.budget)}`;
  }
}
