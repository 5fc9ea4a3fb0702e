/** The limits on input. docs/limits.md states them; each refusal names its limit. */
export const LIMITS = {
  fileBytes: 4 * 2 ** 20,
  certificateBytes: 32 * 2 ** 20,
  certificateStates: 5_000,
  nesting: 200,
  number: 1_000_000,
  /** Steps in one term, as in `i + 1000`. */
  offset: 1_000,
  constants: 16,
  /** Variables count too. */
  components: 1_000,
  /** In one component. */
  statesOrPorts: 5_000,
  /** Moves and tested states, once `else stay` and `is not` are spelt out. */
  expansion: 2_000_000,
  nameLength: 200,
  /** Operators and operands, once every use of a predicate is spelt out. */
  predicateExpansion: 500_000,
  predicateNesting: 400,
  /** Choices of the values of one interaction's typed parameters. */
  parameterValues: 10_000,
  /** Members and cells of one instance. */
  members: 4_000_000,
  /** Of one opaque type. */
  values: 100,
  /** Broadcasts of one `.sys` clause that offer one component overlapping lists of ports. */
  overlappingBroadcasts: 6,
  size: 1_000,
  treeSize: 64,
  firings: 500_000,
  exportedNodes: 100_000,
  drawnNodes: 500,
} as const;
