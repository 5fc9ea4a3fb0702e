/** Realistic slips that no rule plants: a name, a file, the text to replace, and its replacement. */
export const NAMED = [
  [
    "no wrap-around",
    "logic/translate.ts",
    'this.model.topology === "ring"\n      ? or(next',
    "false\n      ? or(next",
  ],
  [
    "the last letter unread",
    "automata/search.ts",
    "search.isGoal(node.state)",
    "search.isGoal(node.left.state)",
  ],
  [
    "saturation upside down",
    "automata/saturate.ts",
    "[zero, isPlace(track) ? unite(zero, one) : one]",
    "[isPlace(track) ? unite(zero, one) : zero, one]",
  ],
  [
    "the initial marking ignored",
    "prover/structural/markedTraps.ts",
    "isInitiallyMarked(model, inside), ",
    "",
  ],
  ["subsumption reversed", "automata/complement.ts", "order.covers(b, a)", "order.covers(a, b)"],
  [
    "a broadcast that skips a member",
    "bounded/firings.ts",
    "tuples(each?.variables.length ?? 0, layouts.size)",
    "tuples(each?.variables.length ?? 0, Math.max(1, layouts.size - 1))",
  ],
  ["a missing frame condition", "bounded/net.ts", "circuit.iff(before[place], after[place])", "YES"],
  ["two ports on one member allowed", "bounded/firings.ts", "circuit.atMostOne([...byPort.values()])", "YES"],
  ["a test that does not filter a port", "logic/firing.ts", "and(passesTests(move), ", "and("],
  [
    "left and right child confused",
    "logic/atoms.ts",
    'kind === "leftChild" ? left : right',
    'kind === "leftChild" ? right : left',
  ],
  [
    "a counter that saturates too early",
    "model/formula.ts",
    "Math.min(a + b, test.value + 1)",
    "Math.min(a + b, test.value)",
  ],
  [
    "an undefined term that differs from everything",
    "logic/translate.ts",
    'op === "!=" && this.isAlwaysDefined(right)',
    'op === "!="',
  ],
  [
    "the least size off by one",
    "logic/translate.ts",
    '{ op: ">=", value: leastSize }',
    '{ op: ">", value: leastSize }',
  ],
  ["a flow that may give two tokens", "prover/structural/flows.ts", "choices[3] ?? choices[5]", "choices[3]"],
  [
    "closure checked for one interaction too few",
    "checker/inductive.ts",
    "turn < firings.length",
    "turn < firings.length - 1",
  ],
  [
    "minimization that stops a round early",
    "automata/minimize.ts",
    "chosen.length === count",
    "chosen.length <= count + 1",
  ],
  [
    "a chain of != read as all different",
    "model/miniscope.ts",
    "(names.length * (names.length - 1)) / 2",
    "names.length - 1",
  ],
  ["an odd shift from 3 up off by one", "logic/translate.ts", "steps - (steps >> 1)", "steps >> 1"],
  [
    "the checker without its rule for siphons",
    "checker/checker.ts",
    "return gives === 0 || takes > 0",
    "return true",
  ],
  ["two values for one cell allowed", "model/effects.ts", "negation(this.clash(a, b))", "truth(true)"],
  [
    "any that wins over a value",
    "model/effects.ts",
    "and(negation(isNamedBy(definite)), or(isNamedBy(parts.filter(isAny)), stays))",
    "or(isNamedBy(parts.filter(isAny)), and(negation(isNamedBy(definite)), stays))",
  ],
  [
    "none that differs from no position",
    "logic/translate.ts",
    "and(this.isNone(left), isPosition(right))",
    "BOTTOM",
  ],
  [
    "a range that starts at 0",
    "model/types.ts",
    '(type.kind === "range" ? type.low : 0)',
    "type.kind.length * 0",
  ],
  [
    "initial formulas ignored",
    "logic/configurations.ts",
    "...model.initial.map(",
    "...model.initial.slice(1).map(",
  ],
  [
    "clauses that need not hold initially",
    "checker/clauses.ts",
    "tableau.split(theory.initial, starts, clause)",
    "false",
  ],
  [
    "a witness that is always a named process",
    "checker/tableau.ts",
    "if (count === MAX_NAMES) return unnamed();",
    "if (count > 0) return false;",
  ],
  ["a pointer that is never none", "checker/tableau.ts", "holding(NO_NAME) ||", ""],
  [
    "a fact about some other process taken for all",
    "checker/cover.ts",
    "if (isOfOthers(cells[open])) continue;",
    "",
  ],
  ["a cube with two open literals that propagates", "checker/cover.ts", "open >= 0 ||", ""],
  [
    "an order that is not swapped with its names",
    "logic/clauses/cube.ts",
    "if (isSwapped) renamed.masks[at] = mask ^ (BEFORE | AFTER);",
    "",
  ],
  [
    "prove without the checker",
    "verify/portfolio.ts",
    "yield* this.checker.check(goal.property, storeInvariants(model, invariants))",
    "undefined",
  ],
];

/** The faults of the rules that change no behaviour, each with the reason. */
export const HARMLESS = {
  "src/automata/minimize.ts: drop space.budget.due(rows[state].length)":
    "it moves only the moment of a pause; the renaming of diagrams still spends work, and so looks at the limits",
  "src/automata/stateSets.ts: flip xs.length >= ys.length":
    "of two different sets of one size, the loop below finds a member that the other lacks",
  "src/logic/clauses/cube.ts: flip name < images[sort].length":
    "a mask's bit for a name that the cube lacks equals its sign, so the extra turn does nothing",
  "src/logic/system.ts: drop !beyondNets(model)":
    "the construction for variables gives a net's initial marking too, only more slowly",
  "src/model/miniscope.ts: drop names.length === 1":
    "the general case below gives an equivalent formula for one variable",
  "src/model/valueTests.ts: flip states.length > 0": "a test for none of the states is false too",
  "src/runtime/budget.ts: flip Date.now() > this.deadline": "the limit comes one millisecond sooner",
};
