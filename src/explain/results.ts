// What the commands return. It is the JSON that they print, so fields may be added but never changed.
import type { Kind } from "../logic/invariant.js";
import type { Diagnostic } from "../syntax/diagnostic.js";

/** A number, or on a tree a path such as `"root"` or `"LR"`. */
export type Position = number | string;

/** Each member's state and each cell's value, by names such as `Lock`, `Task[0]` and `sent[0,1]`. */
export type State = Readonly<Record<string, string>>;

export interface TraceEntry {
  /** The firing that led here. The first entry has none. */
  readonly interaction?: string;
  /** A value that is no position is a string. */
  readonly arguments?: readonly Position[];
  readonly state: State;
}

export interface InstanceInfo {
  readonly size: number;
  readonly constants: Readonly<Record<string, Position>>;
  /** Of each opaque type, if the model has any. */
  readonly values?: number;
  /** On a tree: its nodes, each before its children. */
  readonly positions?: readonly string[];
}

/** One thing that a proof rests on. */
export interface Reason {
  readonly kind: Kind;
  /** One line. For a set of places it speaks of `example`. */
  readonly text: string;
  /** The same for every size, if the set follows a pattern. */
  readonly pattern?: string;
  readonly example?: InstanceInfo & {
    /** `text` is the same for a variable, in the model's words. */
    readonly places: readonly {
      readonly member: string;
      readonly states: readonly string[];
      readonly text?: string;
    }[];
  };
  /** It reads a line or ring from its first position, and a tree from its leaves. State 0 is the start. */
  readonly automaton?: {
    readonly states: number;
    readonly accepting: readonly number[];
    readonly edges: readonly {
      readonly from: readonly number[];
      readonly to: number;
      readonly letters: readonly string[];
    }[];
  };
}

export interface Subject {
  readonly file: string;
  readonly property: string;
  readonly seconds: number;
}

export interface Proved {
  readonly verdict: "proved";
  readonly using: readonly Kind[];
  /** The proof covers every size from this one on. */
  readonly leastSize: number;
  /** The model's `assume` lines, if it has any. Nothing is claimed of other instances. */
  readonly assuming?: readonly string[];
  readonly explanation?: readonly Reason[];
}

export interface Violated extends InstanceInfo {
  readonly verdict: "violated";
  readonly shortest: boolean;
  readonly trace: readonly TraceEntry[];
  /** The positions that break a quantified property in the last state, by variable. */
  readonly culprits: Readonly<Record<string, readonly Position[]>>;
}

export interface Unknown extends Partial<InstanceInfo> {
  readonly verdict: "unknown";
  readonly reason: "too-weak" | "timeout" | "memory" | "unsupported" | "simulated";
  /** A bad configuration that the invariants admit. It is not a run, and may be unreachable. */
  readonly witness?: State;
  /** The sizes that are known to have no violation. `sizes` lists them where some in between have no instance. */
  readonly searched?: { readonly from: number; readonly to: number; readonly sizes?: readonly number[] };
  /** At one size: no run of up to this many steps is a violation. */
  readonly depth?: number;
  readonly detail?: string;
}

export interface Holds {
  readonly verdict: "holds";
  readonly by: "induction" | "traps" | "state-equation" | "reachability" | "enumeration";
  /** On request: the lemmas that z3 confirmed, where this size gave them. */
  readonly lemmas?: readonly string[];
  /** On request: the invariants that z3 confirmed, where the prover proposed them. */
  readonly explanation?: readonly Reason[];
  readonly assuming?: readonly string[];
}

export interface Rejected {
  readonly verdict: "rejected";
  readonly detail: string;
}

export type ProveResult = Subject & (Proved | Violated | Unknown);

export type CheckResult = Subject &
  (Holds | Violated | Unknown) & {
    readonly size: number;
    readonly values?: number;
    /** Whether the property holds initially and survives every firing; null if that is not known. */
    readonly inductive: boolean | null;
    /** Two configurations, reachable or not: a good one, and a bad one that follows it. */
    readonly inductionStep?: InstanceInfo & { readonly trace: readonly TraceEntry[] };
  };

export type CertifyResult = Subject & (Proved | Rejected | Unknown);

export type Result = ProveResult | CheckResult | CertifyResult;

export interface Report<R = Result> {
  readonly schema: 1;
  readonly diagnostics: readonly Diagnostic[];
  readonly results: readonly R[];
}

export interface NamedCheck {
  readonly name: string;
  readonly ok: boolean;
  /** Where a failed check fails. */
  readonly failure?: InstanceInfo & { readonly configuration: State; readonly set?: readonly string[] };
}

export interface SizeReport {
  readonly size: number;
  readonly values?: number;
  /** Summed over the instances of this size; null where counting costs too much. */
  readonly reachable: number | null;
  readonly trapInvariant: number | null;
  /** What gave `trapInvariant`: the paper's automaton for all sizes, or the same steps on this size alone. */
  readonly construction: "parametric" | "fixed-size" | null;
  /** The configurations that all invariants found by the prover admit. */
  readonly admitted: number | null;
  readonly checks: readonly NamedCheck[];
  /** Checks of the paper's trap invariant, where both constructions are too large. No proof rests on it. */
  readonly skipped: readonly string[];
  /** Checks that ran out of time or memory. */
  readonly undecided: readonly string[];
}

export interface CrosscheckReport extends Report<ProveResult> {
  readonly agree: boolean;
  readonly sizes: readonly SizeReport[];
}
