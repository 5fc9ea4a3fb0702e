// Generated models, for measuring how time and memory grow.
const range = (count) => Array.from({ length: count }, (_, index) => index);

/** One token on a ring. Its holder passes through `states` local states. */
export const longToken = (states) => `topology ring
component Station[i] {
  states idle, ${range(states)
    .map((k) => `s${k}`)
    .join(", ")}
  initial s0 if i == first
  initial idle
  receive: idle -> s0
  send: s${states - 1} -> idle
${range(states - 1)
  .map((k) => `  step${k}: s${k} -> s${k + 1}`)
  .join("\n")}
}
${range(states - 1)
  .map((k) => `interaction step${k}(i) { Station[i].step${k} }`)
  .join("\n")}
interaction pass(i) { Station[i].send, Station[i+1].receive }
property deadlock_free: never deadlock
property one_token: always count(i: Station[i] is not idle) == 1
`;

/** `types` component types on a line. Each passes a token of its own, and reads the next type. */
export const manyTypes = (types) => `topology line
${range(types)
  .map(
    (
      k,
    ) => `component T${k}[i] { states idle, holding initial holding if i == first initial idle send: holding -> idle receive: idle -> holding }
interaction forward${k}(i) { T${k}[i].send, T${k}[i+1].receive, T${(k + 1) % types}[i+1] is idle }
interaction back${k}(i) { T${k}[i].send, T${k}[i-1].receive }`,
  )
  .join("\n")}
property one_token: always count(i: T${types >> 1}[i] is holding) == 1
`;

/** A token that jumps `reach` places round a ring, over neighbours that must all be idle. */
export const farReach = (reach) => `topology ring
component Station[i] { states idle, holding initial holding if i == first initial idle send: holding -> idle receive: idle -> holding }
interaction jump(i) { Station[i].send, Station[i+${reach}].receive${range(reach - 1)
  .map((k) => `, Station[i+${k + 1}] is idle`)
  .join("")} }
property one_token: always count(i: Station[i] is holding) == 1
`;

/** The same with a variable, so that the neighbours are read by a guard. */
export const farReachOfVariables = (reach) => `topology ring
var holding[i]: bool = i == first
interaction jump(i) where holding[i]${range(reach)
  .map((k) => ` and not holding[i+${k + 1}]`)
  .join("")} { holding[i] := false, holding[i+${reach}] := true }
property one_token: always count(i: holding[i]) == 1
`;

/** A model that is too hard for automata, and goes wrong only when five dials all show their last value. */
export const rareFault = (values) =>
  farReachOfVariables(10).replace(
    /property.*/,
    () => `var dial[i]: 0..${values - 1} = 0
interaction turn(i) { dial[i] := (dial[i] + 1) % ${values} }
property sound: always count(i: holding[i]) == 1 and count(i: dial[i] == ${values - 1}) < 5`,
  );

/** A semaphore with one permit, and a property that counts up to `bound`. */
export const largeCount = (bound) => `topology clique
component Lock { states open, shut initial open take: open -> shut give: shut -> open }
component Worker[i] { states idle, busy initial idle enter: idle -> busy exit: busy -> idle }
interaction enter(i) { Worker[i].enter, Lock.take }
interaction exit(i) { Worker[i].exit, Lock.give }
property bounded: always count(i: Worker[i] is busy) <= ${bound}
`;

/** A token ring with `count` Boolean variables in each process. Two matter; the others are shifted and flipped. */
export const manyFlags = (count) => `topology ring
var token[i]: bool = i == first
var busy[i]: bool = false
${range(count - 2)
  .map(
    (k) =>
      `var flag${k}[i]: bool\ninteraction flip${k}(i) where token[i] or flag${k}[i + 1] { flag${k}[i] := not flag${k}[i] }`,
  )
  .join("\n")}
interaction enter(i) where token[i] { busy[i] := true, ${range(count - 2)
  .map((k) => `flag${k}[i] := ${k === 0 ? "busy" : `flag${k - 1}`}[i]`)
  .join(", ")} }
interaction leave(i) where flag0[i] { busy[i] := false }
interaction pass(i) where token[i] and not busy[i] { token[i] := false, token[i + 1] := true }
property mutex: always count(i: busy[i]) <= 1
`;

/** A token whose holder counts from 0 to `high` in its own variable, and a shared counter that keeps up. */
export const wideRange = (high) => `topology ring
var token: position = first
var step[i]: 0..${high} = 0
var total: 0..${high} = 0
interaction work where step[token] < ${high} { step[token] := step[token] + 1, total := total + 1 }
interaction pass where total == ${high} { step[token] := 0, total := 0, token := token + 1 }
property one_at_work: always count(i: step[i] > 0) <= 1
property in_step: always step[token] == total
`;

const times = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join("\n");

const TURN = `topology clique
var busy[i]: bool = false
var turn: position
var note[i]: 0..9 = 0
interaction enter(i) where turn == i { busy[i] := true }
interaction leave(i) where busy[i] { busy[i] := false, turn := any }
property mutex: always count(i: busy[i]) <= 1
`;

export const manyInteractions = (count) =>
  TURN +
  times(
    count,
    (k) =>
      `interaction step${k}(i) where turn == i and note[i] == ${k % 10} { busy[i] := true, note[i] := ${(3 * k + 1) % 10} }`,
  );

export const manyProperties = (count) =>
  TURN +
  times(count, (k) => `property p${k}: always forall i where busy[i]: turn == i or note[i] == ${k % 10}`);

export const manyVariables = (count) =>
  TURN +
  times(
    count,
    (k) =>
      `var copy${k}[i]: bool = false\ninteraction work${k}(i) where busy[i] { copy${k}[i] := not copy${k}[i] }`,
  );

/** A lock whose holder goes through `count` steps, each with a variable of its own. */
export const longCub = (count) => `var Turn : proc
array Busy[proc] : bool
${times(count, (k) => `array Done${k}[proc] : bool`)}
init (p) { Busy[p] = False ${times(count, (k) => `&& Done${k}[p] = False`)} }
unsafe (p q) { Busy[p] = True && Busy[q] = True }
transition enter(p) requires { Turn = p } { Busy[p] := True }
${times(count, (k) => `transition leave${k}(p) requires { Busy[p] = True && Done${k}[p] = False } { Busy[p] := False; Done${k}[p] := True; Turn := . }`)}
`;
