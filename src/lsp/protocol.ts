// Converts the results of src/editing to the types of the Language Server Protocol. Its lines and characters count from
// 0, and its characters are UTF-16 code units, like our offsets.
import type * as lsp from "vscode-languageserver";
import {
  CompletionItemKind,
  DiagnosticSeverity,
  FoldingRangeKind,
  InsertTextFormat,
  SymbolKind,
} from "vscode-languageserver";
import type {
  Completion,
  Fold,
  Hover,
  OutlineEntry,
  Paragraph,
  SnippetPart,
  SymbolCategory,
} from "../editing/file-kind.ts";
import type { Colour, Coloured } from "../editing/programs/colours.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { place, type Source, type Span } from "../text/source.ts";
import { type ClientFeatures, TOKEN_TYPES } from "./capabilities.ts";
import type { Workspace } from "./workspace.ts";

const SEVERITIES: Readonly<Record<Diagnostic["severity"], DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

const SYMBOLS: Readonly<Record<SymbolCategory, SymbolKind>> = {
  nonterminal: SymbolKind.Class,
  production: SymbolKind.Constructor,
  token: SymbolKind.Constant,
  transformation: SymbolKind.Module,
  rule: SymbolKind.Function,
  variable: SymbolKind.Variable,
  type: SymbolKind.Enum,
  variant: SymbolKind.EnumMember,
  function: SymbolKind.Function,
  strategy: SymbolKind.Method,
};

const ITEMS: Readonly<Record<Completion["category"], CompletionItemKind>> = {
  nonterminal: CompletionItemKind.Class,
  production: CompletionItemKind.Constructor,
  token: CompletionItemKind.Value,
  transformation: CompletionItemKind.Module,
  rule: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  type: CompletionItemKind.Enum,
  variant: CompletionItemKind.EnumMember,
  function: CompletionItemKind.Function,
  strategy: CompletionItemKind.Method,
  keyword: CompletionItemKind.Keyword,
  gap: CompletionItemKind.Field,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
};

/**
 * A symbol must have a kind that the client knows. A variant falls back to a constructor, and anything falls back to a
 * variable, which is the most neutral kind.
 */
function symbolKind(category: SymbolCategory, { symbolKinds }: ClientFeatures): SymbolKind {
  const kinds = [SYMBOLS[category], ...(category === "variant" ? [SymbolKind.Constructor] : []), SymbolKind.Variable];
  return kinds.find((kind) => symbolKinds.includes(kind)) ?? symbolKinds[0] ?? SymbolKind.Variable;
}

/** The protocol's first version has no kinds for variants and folders. */
const OLDER_ITEMS: Readonly<Partial<typeof ITEMS>> = {
  variant: CompletionItemKind.Constructor,
  folder: CompletionItemKind.File,
};

function itemKind(
  category: Completion["category"],
  { completionKinds }: ClientFeatures,
): CompletionItemKind | undefined {
  return [ITEMS[category], OLDER_ITEMS[category]].find((kind) => kind && completionKinds.includes(kind));
}

function toPosition(source: Source, offset: number): lsp.Position {
  const { number, start, end } = source.lineAt(offset);
  return { line: number - 1, character: Math.min(offset, end) - start };
}

export function toRange({ source, start, end }: Span): lsp.Range {
  return { start: toPosition(source, start), end: toPosition(source, end) };
}

export function toLocation(span: Span, workspace: Workspace): lsp.Location {
  return { uri: workspace.uriOf(span.source), range: toRange(span) };
}

/** If the client does not support related information, the notes go into the message, each with its place. */
export function toDiagnostic(diagnostic: Diagnostic, workspace: Workspace, supportsRelated: boolean): lsp.Diagnostic {
  const { severity, span, message, notes = [], help } = diagnostic;
  const lines = notes.flatMap((note) => {
    if (!note.span) return note.message;
    return supportsRelated ? [] : `${place(note.span)}: ${note.message}`;
  });
  const related = notes.flatMap((note) =>
    note.span && supportsRelated ? { location: toLocation(note.span, workspace), message: note.message } : [],
  );
  return {
    range: toRange(span as Span),
    severity: SEVERITIES[severity],
    source: "banana",
    message: [message, ...lines, ...(help ? [`help: ${help}`] : [])].join("\n"),
    relatedInformation: related.length > 0 ? related : undefined,
  };
}

export function toSymbol(
  { name, detail, category, span, extent, children }: OutlineEntry,
  client: ClientFeatures,
): lsp.DocumentSymbol {
  const ranges = { range: toRange(extent), selectionRange: toRange(span) };
  const nested = children?.map((child) => toSymbol(child, client));
  return { name, detail, kind: symbolKind(category, client), ...ranges, children: nested };
}

export function toFlatSymbols(
  entries: readonly OutlineEntry[],
  client: ClientFeatures,
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return entries.flatMap(({ name, category, extent, children = [] }) => [
    { name, kind: symbolKind(category, client), location: { uri, range: toRange(extent) }, containerName },
    ...toFlatSymbols(children, client, uri, name),
  ]);
}

export function toHover({ span, paragraphs }: Hover, languageId: string, supportsMarkdown: boolean): lsp.Hover {
  const texts = paragraphs.map((each) => {
    if (supportsMarkdown) return toMarkdown(each, languageId);
    return "code" in each ? each.code : each.prose;
  });
  return {
    range: toRange(span),
    contents: { kind: supportsMarkdown ? "markdown" : "plaintext", value: texts.join("\n\n") },
  };
}

/** The user's text stays text: prose is escaped, and a fence is longer than any run of backticks within it. */
function toMarkdown(paragraph: Paragraph, languageId: string): string {
  if ("prose" in paragraph) return paragraph.prose.replace(/[\\`*_[\]<>&~#|$]/g, "\\$&");
  const longest = (paragraph.code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${paragraph.language ?? languageId}\n${paragraph.code}\n${fence}`;
}

/** Editors keep the order of the completions among those that match equally well. */
export function toItems(completions: readonly Completion[], client: ClientFeatures): lsp.CompletionItem[] {
  return completions.map(({ label, detail, category, span, around = [label, ""], snippet }, index) => {
    const isSnippet = client.supportsSnippets && (snippet ? snippet.length > 1 : around[1] !== "");
    const plain = (snippet ?? around).map((part) => (typeof part === "string" ? part : part.placeholder)).join("");
    const newText = !isSnippet ? plain : snippet ? toSnippet(snippet) : around.map(escapedInSnippet).join("$0");
    return {
      label,
      detail,
      kind: itemKind(category, client),
      sortText: String(index).padStart(String(completions.length).length, "0"),
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range: toRange(span), newText },
    };
  });
}

function toSnippet(parts: readonly SnippetPart[]): string {
  let count = 0;
  return parts
    .map((part) =>
      typeof part === "string" ? escapedInSnippet(part) : `\${${++count}:${escapedInSnippet(part.placeholder)}}`,
    )
    .join("");
}

function escapedInSnippet(text: string): string {
  return text.replace(/[\\$}]/g, "\\$&");
}

const TOKEN_INDEXES: ReadonlyMap<Colour, number> = new Map(
  Object.keys(TOKEN_TYPES).map((colour, index) => [colour as Colour, index]),
);

/**
 * Each token is five numbers: its line and its column, both relative to the token before, its length, its type, and its
 * modifiers. Few editors take a token of several lines, so such a one is split.
 */
export function toSemanticTokens(source: Source, coloured: readonly Coloured[]): lsp.SemanticTokens {
  const data: number[] = [];
  let line = source.lineAt(0);
  let previousLine = 1;
  let previousStart = 0;
  for (const { start, end, colour } of coloured) {
    for (let at = start; at < end; at = source.offsetOfLine(line.number + 1) ?? end) {
      if (at > line.end) line = source.lineAt(at);
      const length = Math.min(end, line.end) - at;
      if (length <= 0) continue;
      const column = at - (line.number === previousLine ? previousStart : line.start);
      data.push(line.number - previousLine, column, length, TOKEN_INDEXES.get(colour) as number, 0);
      previousLine = line.number;
      previousStart = at;
    }
  }
  return { data };
}

/** If the client has a limit, it gets the longest folds. */
export function toFoldingRanges(folds: readonly Fold[], { maxFolds }: ClientFeatures): lsp.FoldingRange[] {
  const longest = new Set(folds.toSorted((a, b) => b.last - b.first - (a.last - a.first)).slice(0, maxFolds));
  return folds
    .filter((fold) => longest.has(fold))
    .map(({ first, last, isComment }) => ({
      startLine: first - 1,
      endLine: last - 1,
      kind: isComment ? FoldingRangeKind.Comment : undefined,
    }));
}
