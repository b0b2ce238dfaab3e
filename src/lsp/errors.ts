import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";

/** Shown instead of a file's diagnostics if banana itself failed on the file. */
export function analysisFailed(thrown: unknown): Diagnostic {
  const start = { line: 0, character: 0 };
  const message = /allocation failed|ERR_WORKER_OUT_OF_MEMORY/.test(String(thrown))
    ? "the memory is used up, so this file is not checked"
    : `internal error: ${thrown}\nThis is a fault in banana, not in your files.`;
  return { range: { start, end: start }, severity: DiagnosticSeverity.Error, source: "banana", message };
}

export function internalError(thrown: unknown): string {
  return `banana: internal error: ${thrown}`;
}

export function noSuchFolder(folder: string): string {
  return `banana: -I ${folder}: there is no such folder`;
}
