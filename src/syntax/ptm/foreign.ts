// What people type from other languages, and what to write here instead.

const LIVENESS = "paratrap checks safety only, with 'always' and 'never'; there is no liveness or fairness";
const write = (right: string): string => `write '${right}'`;

const ADVICE: readonly (readonly [spellings: string, advice: string])[] = [
  ["| \\/", write("or")],
  ["& /\\", write("and")],
  ["~", write("not")],
  ["=> ==> --> implies ⇒", write("->")],
  ["<=> <==> iff ⇔ ≡", write("<->")],
  ["xor ^", "write 'not (a <-> b)'"],
  ["===", write("==")],
  ["!== ~= /= =/=", write("!=")],
  ["=<", write("<=")],
  ["<>", `write '!=' for "differs"; ${LIVENESS}`],
  [
    "eventually until leadsto leads_to ~> ◇ ◊ F U X AF EF EG AX EX ltl fair fairness liveness temporal",
    LIVENESS,
  ],
  ["next", `a property speaks of one configuration, and the next position is 'i + 1'; ${LIVENESS}`],
  ["[] □ G AG globally", write("always")],
  ["\\A all all1 every foreach for forall_other", "write 'forall i: ...'"],
  ["\\E ex1 some exist exists_other", "write 'exists i: ...'"],
  ["in \\in ∈ notin", "a state is tested with 'is' or 'is not', and a quantifier is narrowed with 'where'"],
  ["mod", write("%")],
  ["* /", "there is no multiplication or division"],
  ["invariant invariants assert safety spec theorem lemma", "write 'property NAME: always ...'"],
  ["unsafe", "write 'property NAME: never ...'"],
  ["process proctype module machine agent", write("component")],
  ["transition rule ruleset action event", write("interaction")],
  ["requires require when guard await", write("where")],
  ["init", write("initial")],
  ["# -- (*", "a comment is written // or /* */"],
  [";", "no ';' is needed; the parts of an interaction are separated by ','"],
  ["'", "there are no primes and no quotes"],
  ['"', "names take no quotes"],
];

/** Advice on the foreign word or operator with which the text begins. */
export function adviceOn(text: string): { spelling: string; advice: string } | undefined {
  const word = /^\w+/.exec(text)?.[0];
  const fits = (spelling: string): boolean =>
    word === undefined ? text.startsWith(spelling) : spelling === word || spelling === word.toLowerCase();
  return ADVICE.flatMap(([spellings, advice]) =>
    spellings
      .split(" ")
      .filter(fits)
      .map((spelling) => ({ spelling: word ?? spelling, advice })),
  )
    .sort((a, b) => b.spelling.length - a.spelling.length)
    .at(0);
}
