import { all, not, type Wss } from "./wss.js";

/**
 * The paper's dualization: a structure satisfies the result exactly when the structure with its
 * predicates complemented does not satisfy `formula`. The predicates are Boolean tracks. Pushing the
 * outer negation inwards gives the paper's rules for negation normal form.
 */
export function dualize(formula: Wss, isPredicate: (track: number) => boolean): Wss {
  const flipped = (inner: Wss): Wss => {
    switch (inner.kind) {
      case "label":
        return isPredicate(inner.track) ? not(inner) : inner;
      case "not":
        return not(flipped(inner.body));
      case "and":
        return all(inner.operands.map(flipped));
      case "iff":
        return { kind: "iff", left: flipped(inner.left), right: flipped(inner.right) };
      case "exists":
      case "existsSet":
      case "count":
        return { ...inner, body: (x) => flipped(inner.body(x)) };
      default:
        return inner;
    }
  };
  return not(flipped(formula));
}
