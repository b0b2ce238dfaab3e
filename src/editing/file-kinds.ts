import type { FileKind } from "./file-kind.ts";
import { RULES } from "./rules/rules.ts";
import { TERMS } from "./terms/terms.ts";

export const KINDS: readonly FileKind[] = [TERMS, RULES];

export function kindByExtension(name: string): FileKind | undefined {
  return KINDS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}

/**
 * The extension decides. An unsaved buffer has none, so its language identifier decides. Any other file holds a term,
 * since an included file may have any name.
 */
export function kindOf(name: string, languageId?: string): FileKind {
  return kindByExtension(name) ?? KINDS.find((kind) => kind.languageId === languageId) ?? TERMS;
}
