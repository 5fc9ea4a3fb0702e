// One version of a text, with all that an editor asks about it.
import type { Model } from "../model/model.js";
import { readModel, type Source } from "../model/readModel.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { LIMITS } from "../syntax/limits.js";
import { BUILT_IN, RESERVED } from "../syntax/ptm/words.js";
import { isName } from "../syntax/tokenize.js";
import { type Definition, Definitions } from "./definitions.js";
import { contains, EditorText, type TextPosition, type TextRange } from "./text.js";

export class Analysis {
  readonly text: EditorText;
  readonly model: Model | undefined;
  readonly diagnostics: readonly Diagnostic[];
  private known: Definitions | undefined;

  constructor(readonly source: Source & { readonly text: string }) {
    this.text = new EditorText(source.text);
    const { model, diagnostics } = readModel(source);
    [this.model, this.diagnostics] = [model, diagnostics.list];
  }

  /** Names are known in `.ptm` text only. */
  get definitions(): Definitions {
    const { file, text } = this.source;
    return (this.known ??= new Definitions(
      /\.(cub|sys)$/i.test(file) || text.length > LIMITS.fileBytes ? "" : text,
    ));
  }

  definitionAt(position: TextPosition): { definition: Definition; range: TextRange } | undefined {
    for (const definition of this.definitions.all)
      for (const use of definition.uses) {
        const range = use.line === position.line + 1 ? this.text.wordAt(use) : undefined;
        if (range && contains(range, position)) return { definition, range };
      }
    return undefined;
  }

  /** Why the name cannot be given to the definition, if it cannot. */
  objectionTo(name: string, definition: Definition): string | undefined {
    if (!isName(name) || RESERVED.has(name) || BUILT_IN.has(name)) return `'${name}' cannot be a name`;
    const lines = [...this.text.lines];
    for (const { start, end } of definition.uses
      .map((use) => this.text.wordAt(use))
      .sort((a, b) => b.start.character - a.start.character))
      lines[start.line] =
        lines[start.line].slice(0, start.character) + name + lines[start.line].slice(end.character);
    const renamed = new Analysis({ file: this.source.file, text: lines.join("\n") });
    const shape = ({ definitions }: Analysis): string =>
      definitions.all.map(({ uses }) => uses.length).join();
    return shape(renamed) !== shape(this) || (this.model && !renamed.model)
      ? `'${name}' is taken`
      : undefined;
  }
}
