import type { Diagnostic } from "../syntax/diagnostic.js";

/** A user's text, without the characters that would steer a terminal or start a new line. */
export function printable(text: string): string {
  return text.replace(/[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g, (character) =>
    character === "\t" ? " " : "\ufffd",
  );
}

/** East Asian characters take two cells, and combining marks none. */
function cells(character: string): number {
  if (/[\u0300-\u036f\u200b]/.test(character)) return 0;
  return /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/.test(character) ? 2 : 1;
}

/** `file:line:column: error: message`, then the line with a caret. */
export function formatDiagnostic(
  { severity, file, line, column, message, excerpt, related }: Diagnostic,
  word: string = severity,
): string {
  const place = file === undefined ? "paratrap" : line === undefined ? file : `${file}:${line}:${column}`;
  const lines = [printable(`${place}: ${word}: ${message}`)];
  if (excerpt?.text.trim()) {
    const indent = [...excerpt.text]
      .slice(0, excerpt.offset)
      .reduce((sum, character) => sum + cells(character), 0);
    lines.push(
      `  ${line} | ${printable(excerpt.text)}`,
      `  ${" ".repeat(String(line).length)} | ${" ".repeat(indent)}^`,
    );
  }
  return `${lines.join("\n")}\n${related ? formatDiagnostic(related, "note") : ""}`;
}
