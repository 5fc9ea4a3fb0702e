// The Language Server Protocol on standard input and output.
import {
  CompletionItemKind,
  createConnection,
  DiagnosticSeverity,
  type DocumentSymbol,
  ErrorCodes,
  type Diagnostic as EditorDiagnostic,
  ResponseError,
  SymbolKind,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Analysis } from "../editor/analysis.js";
import { type Suggestion, suggestionsAfter } from "../editor/completion.js";
import type { Definition } from "../editor/definitions.js";
import type { TextRange } from "../editor/text.js";
import type { Result } from "../explain/results.js";
import { detailLines, headline } from "../report/text.js";
import { EditorVerdicts, type Verdicts } from "./editorVerdicts.js";

const DEFAULT_SECONDS = 5;

const KINDS_SHOWN: Readonly<Record<Suggestion["kind"], [SymbolKind, CompletionItemKind]>> = {
  type: [SymbolKind.Enum, CompletionItemKind.Enum],
  value: [SymbolKind.EnumMember, CompletionItemKind.EnumMember],
  state: [SymbolKind.EnumMember, CompletionItemKind.EnumMember],
  constant: [SymbolKind.Constant, CompletionItemKind.Constant],
  variable: [SymbolKind.Variable, CompletionItemKind.Variable],
  parameter: [SymbolKind.Variable, CompletionItemKind.Variable],
  component: [SymbolKind.Class, CompletionItemKind.Class],
  port: [SymbolKind.Method, CompletionItemKind.Method],
  predicate: [SymbolKind.Function, CompletionItemKind.Function],
  interaction: [SymbolKind.Event, CompletionItemKind.Event],
  window: [SymbolKind.Struct, CompletionItemKind.Struct],
  property: [SymbolKind.Property, CompletionItemKind.Property],
  keyword: [SymbolKind.Key, CompletionItemKind.Keyword],
};

function propertiesIn(
  { model, text }: Analysis,
  { results }: Verdicts,
): { name: string; range: TextRange; result?: Result }[] {
  return (model?.properties ?? []).map(({ name, at }) => ({
    name,
    range: text.rangeOf(at ?? {}),
    result: results.find(({ property }) => property === name),
  }));
}

function diagnosticsOf(uri: string, analysis: Analysis, verdicts: Verdicts): EditorDiagnostic[] {
  const { text } = analysis;
  const faults = [...analysis.diagnostics, ...verdicts.diagnostics].map((diagnostic) => ({
    range: text.rangeOf(diagnostic),
    severity: diagnostic.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: diagnostic.message,
    relatedInformation: diagnostic.related && [
      { location: { uri, range: text.rangeOf(diagnostic.related) }, message: diagnostic.related.message },
    ],
  }));
  const violations = propertiesIn(analysis, verdicts).flatMap(({ name, range, result }) =>
    result?.verdict === "violated"
      ? [
          {
            range,
            severity: DiagnosticSeverity.Error,
            message: [`${name}: ${headline(result)}`, ...detailLines(result)].join("\n"),
            data: result,
          },
        ]
      : [],
  );
  return [...faults, ...violations].map((diagnostic) => ({ ...diagnostic, source: "paratrap" }));
}

export function serveEditor(timeout = DEFAULT_SECONDS): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const analyses = new Map<string, Analysis>();
  const refreshes: string[] = [];
  const quietly = (sent: Promise<unknown>): void => void sent.catch(() => undefined);
  const publish = (uri: string): void => {
    const analysis = analyses.get(uri);
    quietly(
      connection.sendDiagnostics({
        uri,
        version: documents.get(uri)?.version,
        diagnostics: analysis ? diagnosticsOf(uri, analysis, verdicts.of(uri)) : [],
      }),
    );
    for (const method of refreshes) quietly(connection.sendRequest(method));
  };
  const verdicts = new EditorVerdicts(timeout, publish);
  const analysisOf = ({ uri }: { uri: string }): Analysis =>
    analyses.get(uri) ?? new Analysis({ file: uri, text: "" });
  const labels = ({ uri }: { uri: string }): { range: TextRange; title: string }[] =>
    propertiesIn(analysisOf({ uri }), verdicts.of(uri)).map(({ range, result }) => ({
      range,
      title: result ? headline(result) : "checking…",
    }));
  const found = ({
    textDocument,
    position,
  }: TextDocumentPositionParams): ReturnType<Analysis["definitionAt"]> =>
    analysisOf(textDocument).definitionAt(position);
  const places = (at: TextDocumentPositionParams): { uri: string; range: TextRange }[] =>
    (found(at)?.definition.uses ?? []).map((use) => ({
      uri: at.textDocument.uri,
      range: analysisOf(at.textDocument).text.wordAt(use),
    }));

  connection.onInitialize(({ capabilities }) => {
    if (capabilities?.workspace?.codeLens?.refreshSupport) refreshes.push("workspace/codeLens/refresh");
    if (capabilities?.workspace?.inlayHint?.refreshSupport) refreshes.push("workspace/inlayHint/refresh");
    return {
      serverInfo: { name: "paratrap" },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        renameProvider: { prepareProvider: true },
        completionProvider: { triggerCharacters: ["."] },
        documentSymbolProvider: true,
        // A client that has hints shows a verdict beside its property, and any other above it.
        ...(capabilities?.textDocument?.inlayHint ? { inlayHintProvider: true } : { codeLensProvider: {} }),
      },
    };
  });
  documents.onDidChangeContent(({ document }) => {
    const { uri } = document;
    verdicts.forget(uri);
    const analysis = new Analysis({ file: uri, text: document.getText() });
    analyses.set(uri, analysis);
    if (analysis.model?.properties.length) verdicts.start(uri, analysis.source);
    publish(uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    verdicts.forget(uri);
    analyses.delete(uri);
    publish(uri);
  });
  connection.onCodeLens(({ textDocument }) =>
    labels(textDocument).map(({ range, title }) => ({ range, command: { title, command: "" } })),
  );
  connection.languages.inlayHint.on(({ textDocument }) =>
    labels(textDocument).map(
      ({
        range: {
          start: { line },
        },
        title,
      }) => ({
        position: { line, character: analysisOf(textDocument).text.lines[line].length },
        label: title,
        paddingLeft: true,
      }),
    ),
  );
  connection.onHover((at) => {
    const { definition, range } = found(at) ?? {};
    const value =
      definition &&
      `${definition.signature}\n\n${analysisOf(at.textDocument).text.commentOn(definition.name)}`.trim();
    return value ? { range, contents: { kind: "plaintext", value } } : null;
  });
  connection.onDefinition((at) => places(at)[0] ?? null);
  connection.onReferences((at) => places(at).slice(at.context?.includeDeclaration ? 0 : 1));
  connection.onPrepareRename((at) => found(at)?.range ?? null);
  connection.onRenameRequest((at) => {
    const definition = found(at)?.definition;
    const objection = definition
      ? analysisOf(at.textDocument).objectionTo(at.newName, definition)
      : "there is no name here";
    return objection
      ? new ResponseError(ErrorCodes.InvalidParams, objection)
      : {
          changes: { [at.textDocument.uri]: places(at).map(({ range }) => ({ range, newText: at.newName })) },
        };
  });
  connection.onCompletion(({ textDocument, position }) => {
    const { text, definitions, source } = analysisOf(textDocument);
    return /\.(cub|sys)$/i.test(source.file)
      ? []
      : suggestionsAfter(text.before(position), definitions).map((suggestion) => ({
          ...suggestion,
          kind: KINDS_SHOWN[suggestion.kind][1],
        }));
  });
  connection.onDocumentSymbol(({ textDocument }) => {
    const { text, definitions } = analysisOf(textDocument);
    const symbolOf = ({ name, kind, signature, children }: Definition): DocumentSymbol => {
      const selectionRange = text.wordAt(name);
      return {
        name: name.text,
        detail: signature,
        kind: KINDS_SHOWN[kind][0],
        selectionRange,
        range: { start: selectionRange.start, end: text.wordAt(children.at(-1)?.name ?? name).end },
        children: children.map(symbolOf),
      };
    };
    return definitions.outline.map(symbolOf);
  });
  documents.listen(connection);
  connection.listen();
}
