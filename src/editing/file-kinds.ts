import type { FileKind } from "./file-kind.ts";
import { RULES } from "./rules/rules.ts";
import { TERMS } from "./terms/terms.ts";

export const KINDS: readonly FileKind[] = [TERMS, RULES];

export function kindByExtension(name: string): FileKind | undefined {
  return KINDS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}

/** A buffer that was never saved has only a language. An included file is a term, whatever it is called. */
export function kindOf(name: string, languageId?: string): FileKind {
  return kindByExtension(name) ?? KINDS.find((kind) => kind.languageId === languageId) ?? TERMS;
}
