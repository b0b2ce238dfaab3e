// The interface between the language server and the editor features. It knows nothing of the Language Server Protocol.
import type { Files } from "../algebra/evaluate.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import type { Coloured } from "./programs/colours.ts";

/**
 * The editor features for one kind of file. No method may fail on a text that is half typed.
 *
 * A file has the same `Source` for as long as neither it nor any file that it includes changes. So whatever is derived
 * from it can be cached in a `WeakMap`.
 */
export interface FileKind {
  /** The language identifier by which editors know this kind of file. */
  readonly languageId: string;
  readonly extensions: readonly string[];
  includes?(source: Source): readonly Include[];
  /** Called on every keystroke. A diagnostic may lie in an included file. */
  faults(source: Source, project: Project, throwIfCancelled: WorkProgress["throwIfCancelled"]): readonly Diagnostic[];
  /** Searches for ambiguities, which may take seconds. It is called once typing pauses in a file without errors. */
  search?(source: Source, project: Project, progress: WorkProgress): void;
  outline?(source: Source): OutlineEntry[];
  definitions?(at: EditorCursor): Span[];
  hover?(at: EditorCursor): Hover | undefined;
  references?(at: EditorCursor, withDefinitions: boolean): Span[];
  rename?(at: EditorCursor, newName: string): RenameResult;
  completions?(at: EditorCursor): Completion[];
  fixes?(range: Span, project: Project): Fix[];
  colours?(source: Source, project: Project): Coloured[] | undefined;
  folds?(source: Source, project: Project): Fold[] | undefined;
  output?(source: Source, project: Project): Output;
}

/** The files as the editor sees them: an open buffer hides its file on disk. */
export interface Project extends Files {
  /** The files of this kind that are open, in the workspace or shipped, and the files that they include. */
  sourcesOf(kind: FileKind): Source[];
  /**
   * The names that `from` could include from `folder`, which is empty or ends in a slash. The name of a subfolder ends
   * in a slash too.
   */
  entriesIn(folder: string, from: Source): string[];
  isShipped(source: Source): boolean;
  /** The shipped file of this name, even if the user has a file of the same name. */
  shipped(name: string): Source;
  /** What banana.json says of a program. Its term counts as a file that the program includes. */
  tieOf(program: Source): Tie | undefined;
  /** Fails with the faults of a banana.json, those in the files that it names too. */
  checkProjectFile(source: Source): void;
}

export interface Tie {
  /** The name under which `open` finds the term. */
  readonly term: string;
  readonly start?: string;
}

/** Lines count from 1. The first stays in sight. */
export interface Fold {
  readonly first: number;
  readonly last: number;
  readonly isComment?: boolean;
}

/** What `banana run` makes of a program: a text, or else the reasons why there is none. */
export interface Output {
  readonly text?: string;
  readonly faults: readonly Diagnostic[];
  /** That of the target language's files, if its grammar declares one. */
  readonly extension?: string;
}

export interface EditorCursor {
  readonly source: Source;
  readonly offset: number;
  readonly project: Project;
}

export interface Include {
  readonly name: string;
  readonly span: Span;
}

export interface WorkProgress {
  /** Reports all diagnostics found so far. Each call replaces the previous one's. */
  report(diagnostics: readonly Diagnostic[]): void;
  /** Long work must call this often. It throws once the work has been cancelled. */
  throwIfCancelled(): void;
}

export type SymbolCategory =
  | "nonterminal"
  | "production"
  | "token"
  | "transformation"
  | "rule"
  | "variable"
  | "type"
  | "variant"
  | "function"
  | "strategy";

export interface OutlineEntry {
  readonly name: string;
  readonly detail?: string;
  readonly category: SymbolCategory;
  /** The span of the name, which lies within `extent`. */
  readonly span: Span;
  readonly extent: Span;
  readonly children?: readonly OutlineEntry[];
}

/** Code is in the language of its file, unless it names another. */
export type Paragraph = { readonly prose: string } | { readonly code: string; readonly language?: string };

export interface Hover {
  readonly span: Span;
  readonly paragraphs: readonly Paragraph[];
}

export interface Completion {
  readonly label: string;
  readonly detail?: string;
  readonly category: SymbolCategory | "keyword" | "gap" | "file" | "folder";
  /** The text that the completion replaces: a part of one line, around the cursor. */
  readonly span: Span;
  /** The text to insert before and after the new position of the cursor, if the label alone is not enough. */
  readonly around?: readonly [before: string, after: string];
  /** The text to insert, if it has parts for the user to fill in. */
  readonly snippet?: readonly SnippetPart[];
}

export type SnippetPart = string | { readonly placeholder: string };

/** The places at which to write the new name, or the reason why it cannot be given. */
export type RenameResult = { readonly spans: readonly Span[] } | { readonly refusal: string };

export interface Fix {
  readonly title: string;
  /** The place of the diagnostic that it fixes. */
  readonly fault: Span;
  readonly span: Span;
  readonly text: string;
}
