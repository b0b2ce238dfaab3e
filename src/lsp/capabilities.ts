// What the client has declared that it understands, and what the server offers it in return.
import type * as lsp from "vscode-languageserver";
import { CodeActionKind, CompletionItemKind, SymbolKind, TextDocumentSyncKind } from "vscode-languageserver";
import type { Colour } from "../editing/programs/colours.ts";

/** The command that stands for a quick fix. Its arguments are the title and the edit. */
export const APPLY_FIX: string = "banana.applyFix";

/** The protocol's standard type of semantic token for each colour, in the order of the legend. */
export const TOKEN_TYPES: Readonly<Record<Colour, string>> = {
  keyword: "keyword",
  macro: "macro",
  name: "variable",
  string: "string",
  number: "number",
  comment: "comment",
  operator: "operator",
};

export interface ClientFeatures {
  readonly supportsMarkdown: boolean;
  readonly supportsSnippets: boolean;
  readonly supportsRelated: boolean;
  readonly supportsNestedSymbols: boolean;
  readonly supportsPreferred: boolean;
  /**
   * How quick fixes are sent. A client without code action literals gets commands, provided that it lets the server
   * apply their edits.
   */
  readonly fixesAs: "literals" | "commands" | undefined;
  readonly reportsFolders: boolean;
  /** Whether the client can be told to ask again for all semantic tokens, and for all folds. */
  readonly refreshesTokens: boolean;
  readonly refreshesFolds: boolean;
  readonly maxFolds: number | undefined;
  readonly symbolKinds: readonly SymbolKind[];
  readonly completionKinds: readonly CompletionItemKind[];
}

export function featuresOf({ textDocument, workspace }: lsp.ClientCapabilities): ClientFeatures {
  const { hover, completion, publishDiagnostics, documentSymbol, codeAction } = textDocument ?? {};
  return {
    // The formats are in the order of the client's preference.
    supportsMarkdown: hover?.contentFormat?.find((each) => each === "markdown" || each === "plaintext") === "markdown",
    supportsSnippets: Boolean(completion?.completionItem?.snippetSupport),
    supportsRelated: Boolean(publishDiagnostics?.relatedInformation),
    supportsNestedSymbols: Boolean(documentSymbol?.hierarchicalDocumentSymbolSupport),
    supportsPreferred: Boolean(codeAction?.isPreferredSupport),
    fixesAs: codeAction?.codeActionLiteralSupport ? "literals" : workspace?.applyEdit ? "commands" : undefined,
    reportsFolders: Boolean(workspace?.workspaceFolders),
    refreshesTokens: Boolean(workspace?.semanticTokens?.refreshSupport),
    refreshesFolds: Boolean(workspace?.foldingRange?.refreshSupport),
    maxFolds: textDocument?.foldingRange?.rangeLimit,
    // A client that lists no kinds knows those of the protocol's first version.
    symbolKinds: documentSymbol?.symbolKind?.valueSet ?? kindsUpTo(SymbolKind.Array),
    completionKinds: completion?.completionItemKind?.valueSet ?? kindsUpTo(CompletionItemKind.Reference),
  };
}

export function capabilitiesFor({ fixesAs }: ClientFeatures): lsp.ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: true,
    hoverProvider: true,
    completionProvider: { triggerCharacters: [".", '"', "/", "$", "@"] },
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend: { tokenTypes: Object.values(TOKEN_TYPES), tokenModifiers: [] }, full: true },
    // Only a client that takes literals may be given options here.
    codeActionProvider: fixesAs === "literals" ? { codeActionKinds: [CodeActionKind.QuickFix] } : true,
    executeCommandProvider: fixesAs === "commands" ? { commands: [APPLY_FIX] } : undefined,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function kindsUpTo<Kind extends number>(last: Kind): Kind[] {
  return Array.from({ length: last }, (_, index) => (index + 1) as Kind);
}
