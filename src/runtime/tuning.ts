// The numbers that steer the searches, each with its reason. They decide how soon an answer comes, and
// never what it is. Work is counted in units of about one diagram node, a few million a second.
import type { Share } from "./scheduler.js";

/** How the portfolio's engines share the work. */
export const SHARES = {
  /** It decides most models with variables first, and for a wide one it is the only source of proofs. */
  backwardReachability: { weight: 16, delay: 0 },
  /** The cheapest invariants, which prove most small models within their head start. A unit of its work takes twice as long. */
  refinement: { weight: 0.5, lateWeight: 1, delay: 0 },
  /** It runs only where many variables can be left out, and then it is likely to win. */
  localization: { weight: 4, delay: 0 },
  /** Where it succeeds it mostly does so early, and learning succeeds more often. */
  viewAbstraction: { weight: 0.5, lateWeight: 1, delay: 56_000 },
  learning: { weight: 1, delay: 56_000 },
  /** It builds whole automata, and mostly helps once the others have found lemmas. */
  induction: { weight: 0.5, delay: 400_000 },
  /** Just ahead of the two above, because most violations are in the smallest instance. */
  symbolicReachability: { weight: 0.25, delay: 55_999 },
  /** It matters only where automata or diagrams explode. */
  enumeration: { weight: 0.25, delay: 200_000 },
  /** Cheap, and blind to what is rare. */
  randomWalks: { weight: 0.15, delay: 100_000 },
  /** z3 takes half a second and 100 MB to load. */
  boundedModelChecking: { weight: 1, delay: 5_000_000 },
} satisfies Record<string, Share>;

/** On a Petri net, sets of places prove a property soon or seldom. */
export const NET_REFINEMENT = {
  first: { weight: 0.2, lateWeight: 1, delay: -100_000 },
  /** Once the model has needed more than them, the head start is only for seeing whether that is enough again. */
  later: { weight: 0.2, lateWeight: 1, delay: 16_000 },
} satisfies Record<string, Share>;

export const TUNING = {
  /** Guesses are tested in instances up to this size. Size 2 misses what FLASH does with three caches. */
  sampledSize: 3,
  /** A queue of pointers has a head, a tail and a gap between them, besides the processes of a guess. */
  slackForPointers: 2,
  /** After so many guesses were given up for needing more processes, cubes may have one more. */
  divergencesPerName: 100,
  /** A guess is banned where no real run refutes it. So many of those are the mark of a universal guard. */
  bansBeforeRefining: 12,
  /** With fewer, "neither of these two values" would seem impossible. */
  sampledValues: 3,
  /** Steps before the first guess: enough for a small lock, and cheap. */
  firstSamples: 2_000,
  /** Wrong guesses show that samples are too few, so they grow in step with them. */
  samplesPerSetback: 1_000,
  /** A configuration that refuted a guess was rare, and so are its neighbours. */
  samplesAroundPath: 200,
  /** In one instance. Each holds its configuration. */
  mostSamples: 60_000,
  /** Short walks from old samples reach rare corners sooner than long ones from a start. */
  sampledWalk: 30,
  /** After this many walks in a row with nothing new, an instance is probably exhausted. */
  idleWalks: 12,
  /** The configurations that are kept at each step of a path that is taken forwards. */
  followedSamples: 24,
  /** Beyond this, the triples of a cube's literals are too many. */
  literalsTriedInTriples: 24,
  /** The paper's trap constraint is minimized up to this size, since saturation pays for every state. */
  paperProductStates: 2_000,
  /** Up to this size a product is minimized; beyond it, a lazy one is cheaper to search. */
  productStates: 150,
  /** Leaving out fewer components than this saves less than a second try costs. */
  fewComponents: 4,
  /** What sees all variables can cost a second in its first step, so it waits where few of them may be enough. */
  localizationHeadStart: 200_000,
  /** A few small sizes, which show that a cone of influence is too narrow. */
  coneProbe: 20_000,
  /** For each engine in each cone. A wider cone may well be the easier one. */
  coneWork: 3_000_000,
  /** Each window slows every later search. */
  guessedWindows: 24,
  /** Groups of members tried against one witness; their number is cubic in its size. */
  windowGroups: 150,
  /** A guessed window that costs more is left to view abstraction. */
  viewWork: 100_000,
  /** A larger witness has too many placements to list, so it cannot tell that windows are too weak. */
  tellingWitness: 40,
  /** Views that still grow after so many rounds end up admitting everything. */
  widenings: 6,
  /** A larger view takes longer to check than an automaton takes to learn. */
  markings: 30_000,
  /** Past these, the reachable set is most likely not regular, and learning would never end. */
  learntStates: { words: 400, trees: 60 },
  /** At one position. Each letter costs a question for each state, so a large alphabet grows in parts. */
  lettersAtOnce: 500,
  /** The teacher cannot answer for larger instances in useful time. */
  learntExample: 40,
  /** An invariant is stored with its letters listed, and must fit a certificate. */
  listedEdges: 300_000,
  /** A violation lies near the smallest bad configuration that the invariants admit, if anywhere. */
  sizesBeyondWitness: 32,
  /** Spent on violations once no search for a proof is left, so that an `unknown` comes promptly. */
  lastSearch: 500_000,
  /** A second or two. After that, a search for violations is worth a thread of its own. */
  hardWork: 3_000_000,
  /** That search's thread has a heap of its own, which must not double what the process needs. */
  secondSearchMegabytes: 200,
  /** Dropping a part of a proof may cost this much more than the proof did. */
  minimizingWork: 60_000,
  /** Beyond the least size. In larger instances a walk rarely brings the right processes together. */
  walkedSizes: 4,
  /** The sizes and values in which a wide model must have a start. Few `initial` formulas need more processes. */
  startSizes: 8,
  /** Longer than the longest shortest runs that we know of, many times over. */
  walkLength: 300,
  /** On the smallest and shortest violation, once a walk has shown that there is one. A few seconds. */
  settlingWork: 12_000_000,
  /** With more starts, that work would not get beyond the first steps. */
  settledStarts: 30_000,
  /** About as long as z3 takes to start. */
  enumerationWork: 600_000,
  /** Sizes that stay cheap this long have next to no behaviour. */
  enumeratedSizes: 32,
  /** After these the run is likely too long to unroll, and enumeration takes over. */
  z3Rounds: 6,
  /** The price of z3's first turn: about a second of work. */
  z3Turn: 4_000_000,
  /** The referee's look at smaller sizes and shorter runs. It must not be noticed. */
  secondLook: 60_000,
  /** Warnings must not cost more than a small proof. */
  warnings: { walk: 30_000, each: 25_000, all: 100_000 },
  /** A reason stands without its picture or pattern. */
  patternWork: 500_000,
  /** Induction ranges over all configurations, so it must not outlast the verdict by much. */
  explicitInduction: 3_000_000,
  /** A few seconds, for a count that no verdict rests on. */
  countingWork: 12_000_000,
  /** Beyond this the trap automaton for one size is the quicker one. */
  parametricWork: 4_000_000,
  /** In z3's own units, about 3,000,000 a second: what each cheap attempt may cost before the next starts. */
  z3Effort: {
    induction: 20_000_000,
    equation: 10_000_000,
    shallow: 3_000_000,
    firstRound: 300_000,
    shortening: 30_000_000,
    proposal: 100_000_000,
  },
  /** About a second of PDR before bounded model checking gets its next turn. */
  pdrWork: 3_000_000,
  /** On the lemmas of smaller instances, before PDR starts on the size that was asked for. */
  smallerLemmas: 30_000_000,
  /** Lemmas rarely speak of more positions, so a larger instance would teach nothing new. */
  largestSourceOfLemmas: 4,
  /** Of one lemma. One with more is about this size alone, and its images would only slow the solver. */
  symmetricImages: 200,
  liftedImages: 3_000,
  /** On the prover's invariants and on enumeration, in the first round of a check at one size. It doubles each round. */
  hintWork: 10_000_000,
  /** Of z3 without hints, in `crosscheck`. Beyond them that check is skipped. */
  unhintedRounds: 2,
  /** So many spent clauses slow each query by more than a fresh solver costs. */
  pdrRestart: 1_000,
} as const;
