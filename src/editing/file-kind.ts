import type { Files } from "../algebra/evaluate.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";

/**
 * What an editor is told of one kind of file. No method may fail on a text that is half typed.
 *
 * A file has the same `Source` for as long as neither it nor any file that it includes changes. So whatever is derived
 * from it can be remembered in a `WeakMap`.
 */
export interface FileKind {
  /** What editors call it. */
  readonly languageId: string;
  readonly extensions: readonly string[];
  includes(source: Source): readonly Include[];
  /** Asked on every keystroke. A diagnostic may lie in an included file. */
  faults(source: Source, project: Project, proceed: WorkProgress["proceed"]): readonly Diagnostic[];
  /** Asked once a file without errors has come to rest. It may take seconds. */
  search?(source: Source, project: Project, progress: WorkProgress): void;
  outline(source: Source): Heading[];
  definitions(at: EditorCursor): Span[];
  hover(at: EditorCursor): Hover | undefined;
  references?(at: EditorCursor, withDefinitions: boolean): Span[];
  completions?(at: EditorCursor): Completion[];
  fixes?(range: Span, project: Project): Fix[];
}

/** The open buffers, over the files on disk. */
export interface Project extends Files {
  /** The files of this kind in the buffers, the workspace and the library, and those that they include. */
  sourcesOf(kind: FileKind): Source[];
  /** What `from` could include from `folder`, which is empty or ends in a slash. So does the name of a subfolder. */
  entriesIn(folder: string, from: Source): string[];
  isShipped(source: Source): boolean;
  /** A file of the library, whatever files of that name the user has. */
  shipped(name: string): Source;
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
  /** Everything that has been found so far. */
  report(diagnostics: readonly Diagnostic[]): void;
  /** To be called often. It throws once the work is no longer wanted. */
  proceed(): void;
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

export interface Heading {
  readonly name: string;
  readonly detail?: string;
  readonly category: SymbolCategory;
  /** Its name, which lies within its extent. */
  readonly span: Span;
  readonly extent: Span;
  readonly children?: readonly Heading[];
}

export type Paragraph = { readonly prose: string } | { readonly code: string };

export interface Hover {
  readonly span: Span;
  readonly paragraphs: readonly Paragraph[];
}

export interface Completion {
  readonly label: string;
  readonly detail?: string;
  readonly category: SymbolCategory | "keyword" | "gap" | "file" | "folder";
  /** What it replaces: a part of one line, around the cursor. */
  readonly span: Span;
  /** What to write before the cursor and behind it, if that is more than the label. */
  readonly around?: readonly [ahead: string, behind: string];
}

export interface Fix {
  readonly title: string;
  /** The place of the diagnostic that it fixes. */
  readonly fault: Span;
  readonly span: Span;
  readonly text: string;
}
