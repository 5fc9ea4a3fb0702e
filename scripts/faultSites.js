// The faults that a rule plants in a file: each comparison flipped, and each guard dropped.
import { createHash } from "node:crypto";
import ts from "typescript";

const FLIPPED = { "===": "!==", "!==": "===", "<": "<=", "<=": "<", ">": ">=", ">=": ">" };
const squeezed = (text) => text.replace(/\s+/g, " ");

/** Each has a `name` that survives edits elsewhere in the file, and the file's `text` with the fault. */
export function faultsIn(file, text) {
  const root = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const faults = new Map();
  const plant = (rule, subject, node, replacement) => {
    const name = `${file}: ${rule} ${squeezed(subject.getText())}`;
    if (!faults.has(name))
      faults.set(name, text.slice(0, node.getStart()) + replacement + text.slice(node.end));
  };
  const visit = (node) => {
    const flipped = ts.isBinaryExpression(node) && FLIPPED[node.operatorToken.getText()];
    if (flipped) plant("flip", node, node.operatorToken, flipped);
    if (ts.isIfStatement(node) && !node.elseStatement)
      plant("drop", node.expression, node.expression, "false");
    ts.forEachChild(node, visit);
  };
  visit(root);
  // An order that nobody chose, so that a sample is no selection of easy ones.
  const rank = (name) => createHash("sha256").update(name.slice(file.length)).digest("hex");
  return [...faults]
    .map(([name, text]) => ({ name, file, text }))
    .sort((a, b) => (rank(a.name) < rank(b.name) ? -1 : 1));
}
