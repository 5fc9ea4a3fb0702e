// One small model for each rule for firings: an interaction, what it might bring about, and whether it can.
const HEAD = `topology line
component A[i] { states a, b, c, d initial a p: a -> b, b -> c q: a -> d }
component Half[i] where i != first { states off, on initial off up: off -> on }
var x[i]: 1..3 = 1
`;

const RULES: [interaction: string, bad: string, isReachable: boolean][] = [
  ["(i, j) where i == j { A[i].p, A[j].q }", "A[k] is not a", false],
  ["(i, j) where i == j { A[i].p, A[j].p }", "A[k] is c", true],
  ["(i) { A[i].p, forall j: A[j].q }", "A[k] is not a", false],
  ["(i) { A[i].p, A[i] is a }", "A[k] is c", false],
  ["(i) { A[i].p, A[i] is a | b }", "A[k] is c", true],
  ["(i) { A[i].p, A[i + 1] is b }", "A[k] is b", false],
  ["(i) { A[i].p, Half[i].up }", "k == first and A[k] is b", false],
  ["(i) { A[i].p, forall j: Half[j].up }", "k == first and A[k] is b", true],
  ["(i) { A[i].p, forall j where j > i: A[j].q }", "A[k] is b and A[k + 1] is a", false],
  ["(i) { A[i].q, A[i + 1].q }", "k == last and A[k] is d and A[k - 1] is a", false],
  ["(i, j) where i == j { x[i] := 2, x[j] := 3 }", "x[k] != 1", false],
  ["(i, j) where i == j { x[i] := 2, x[j] := any }", "x[k] == 3", false],
  ["(i) { x[i] := any }", "x[k] == 3", true],
  ["(i) { x[i] := x[i] + 3, A[i].q }", "A[k] is d", false],
  ["(i) { x[i] := x[i] + 2 }", "x[k] == 3", true],
  ["(i) { x[i] := x[i + 1], A[i].q }", "k == last and A[k] is d", false],
];

export const FIRING_RULES = RULES.map(([interaction, bad, isReachable]) => ({
  interaction,
  isReachable,
  text: `${interaction.includes("x[") ? HEAD : HEAD.replace(/var.*/, "")} interaction t${interaction} property p: never exists k: ${bad}`,
}));
