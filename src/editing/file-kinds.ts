import { PROJECT_FILE } from "../project/file-name.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import type { FileKind, Project } from "./file-kind.ts";
import { RULES } from "./rules/rules.ts";
import { TERMS } from "./terms/terms.ts";

/** The kinds that have an extension. A program has none, since banana.json says which files are programs. */
export const KINDS: readonly FileKind[] = [TERMS, RULES];

export const PROJECT_FILES: FileKind = {
  languageId: "json",
  extensions: [],
  faults: (source: Source, project: Project): Diagnostic[] => {
    project.checkProjectFile(source);
    return [];
  },
};

/** A file that an editor has opened, and that is none of ours. */
export const FOREIGN: FileKind = { languageId: "", extensions: [], faults: (): Diagnostic[] => [] };

export function kindByExtension(name: string): FileKind | undefined {
  return KINDS.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}

export function kindByName(name: string): FileKind | undefined {
  return name.replace(/.*[/\\]/s, "") === PROJECT_FILE ? PROJECT_FILES : kindByExtension(name);
}

/** A buffer that was never saved has no extension, so the editor's language identifier decides. */
export function kindByLanguage(languageId: string): FileKind | undefined {
  return KINDS.find((kind) => kind.languageId === languageId);
}
