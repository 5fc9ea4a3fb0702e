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

/** A semaphore with one permit, and a property that counts up to `bound`. */
export const largeCount = (bound) => `topology clique
component Lock { states open, shut initial open take: open -> shut give: shut -> open }
component Worker[i] { states idle, busy initial idle enter: idle -> busy exit: busy -> idle }
interaction enter(i) { Worker[i].enter, Lock.take }
interaction exit(i) { Worker[i].exit, Lock.give }
property bounded: always count(i: Worker[i] is busy) <= ${bound}
`;
