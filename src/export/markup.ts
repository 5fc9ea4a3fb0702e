const ENTITIES = new Map([
  ["&", "&amp;"],
  ["<", "&lt;"],
  [">", "&gt;"],
  ['"', "&quot;"],
  ["'", "&#39;"],
]);

/** Text for XML or HTML, as content or as an attribute. XML cannot hold control characters at all. */
export function escapeMarkup(text: string | number): string {
  return String(text)
    .replace(/[&<>"']/g, (character) => ENTITIES.get(character) ?? "")
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
