// CodeMirror, with the colours of `.ptm`.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { TOPOLOGIES } from "../../syntax/ptm/tree.js";
import { BUILT_IN, ITEM_WORDS, RESERVED } from "../../syntax/ptm/words.js";
import { EditorText, type TextPosition } from "../text.js";

const KEYWORDS = new Set([...RESERVED, ...ITEM_WORDS, "then"]);
const ATOMS = new Set([...BUILT_IN, ...TOPOLOGIES, "true", "false", "none", "any", "bool", "position"]);

const ptm = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  languageData: { commentTokens: { line: "//" } },
  token(stream, state): string | null {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.match(/^\d+/)) return "atom";
    if (!stream.match(/^[\p{L}\p{M}\p{N}_]+/u)) stream.next();
    return ATOMS.has(stream.current()) ? "atom" : KEYWORDS.has(stream.current()) ? "keyword" : null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.atom, class: "atom" },
  { tag: tags.comment, class: "comment" },
]);

export class CodeEditor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, doc: string, onChange: () => void) {
    const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && onChange());
    const label = EditorView.contentAttributes.of({ "aria-label": "The model" });
    this.view = new EditorView({
      parent,
      doc,
      extensions: [
        basicSetup,
        ptm,
        syntaxHighlighting(colours),
        lintGutter(),
        EditorView.lineWrapping,
        label,
        listener,
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  replace(insert: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      userEvent: "replace",
    });
  }

  private offsetOf({ line, character }: TextPosition): number {
    const { doc } = this.view.state;
    return Math.min(doc.line(Math.min(line + 1, doc.lines)).from + character, doc.length);
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    const text = new EditorText(this.text);
    const marks = diagnostics.map(({ severity, message, line, column }) => {
      const { start, end } = text.rangeOf({ line, column });
      return { severity, message, from: this.offsetOf(start), to: this.offsetOf(end) };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(at: Partial<Diagnostic>): void {
    this.view.dispatch({
      selection: { anchor: this.offsetOf(new EditorText(this.text).rangeOf(at).start) },
      scrollIntoView: true,
    });
    this.view.focus();
  }
}
