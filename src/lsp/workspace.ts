import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { fileNotFound } from "../algebra/errors.ts";
import type { FileKind, Include, Project, Tie } from "../editing/file-kind.ts";
import { FOREIGN, kindByExtension, kindByLanguage, kindByName, PROJECT_FILES } from "../editing/file-kinds.ts";
import type { ResolvedInclude } from "../editing/placement.ts";
import { PROGRAMS } from "../editing/programs/programs.ts";
import { TERMS } from "../editing/terms/terms.ts";
import { entriesOf, isFile, isFolder, stampOf } from "../system/files.ts";
import { read, realPath } from "../system/io.ts";
import { findProjectFile } from "../system/project-lookup.ts";
import { checkFiles, entryFor, type Project as ProjectFile, projectIn } from "../system/projects.ts";
import { isShipped, SHIPPED_FOLDERS } from "../system/shipped-files.ts";
import { Failure, placedAt, resultOrFailure } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";

/** Limits the walk through the workspace, which may be a whole home folder and delays a response. */
const MAX_FOLDERS: number = 10_000;

export interface OpenBuffer {
  readonly uri: string;
  readonly languageId: string;
  readonly text: string;
}

/** All that a thread needs to see the files as the editor does. */
export interface Snapshot {
  readonly buffers: readonly OpenBuffer[];
  /** `roots` are the editor's workspace folders, and `folders` are those given with `-I`. */
  readonly roots: readonly string[];
  readonly folders: readonly string[];
}

/** One state of a buffer or of a file on disk. */
interface Revision {
  readonly uri: string;
  /** Absent for a buffer that was never saved. */
  readonly file?: string;
  readonly kind: FileKind;
  /** Present for a program. */
  readonly tie?: Tie;
  /** Changes whenever the content does. It is a buffer's text, or a file's times and size. */
  readonly stamp: string;
  readonly content: Source | Failure;
  readonly includes: readonly Include[];
  /** The source that `sourceOf` last returned for this revision, and the revisions that it depended on then. */
  issued?: { readonly source: Source; readonly dependencies: readonly (Revision | undefined)[] };
}

/**
 * The files as the editor sees them: an open buffer hides its file on disk. Between two calls of `update`, each file
 * has one fixed content.
 */
export class Workspace implements Project {
  private snapshot: Snapshot = { buffers: [], roots: [], folders: [] };
  /** The key is a buffer's URI, `includedKey` of that, or the real path of a file on disk. */
  private readonly revisions: Map<string, Revision> = new Map();
  private readonly revisionOf: WeakMap<Source, Revision> = new WeakMap();
  /** The open buffers, by the real paths of their files. */
  private buffered: Map<string, OpenBuffer & { readonly file: string }> = new Map();
  /** The paths that were looked at since the last update. */
  private seen: Map<string, Revision | undefined> = new Map();

  /** By the path of its banana.json, each project that was read since the last update. */
  private projects: Map<string, ProjectFile | Failure> = new Map();

  update(snapshot: Snapshot): void {
    for (const { uri } of this.snapshot.buffers) {
      if (snapshot.buffers.some((buffer) => buffer.uri === uri)) continue;
      this.revisions.delete(uri);
      this.revisions.delete(includedKey(uri));
    }
    this.snapshot = snapshot;
    this.seen = new Map();
    this.buffered = new Map();
    this.projects = new Map();
    for (const buffer of snapshot.buffers) {
      const file = pathOf(buffer.uri);
      if (file !== undefined) this.buffered.set(identityOf(file), { ...buffer, file });
    }
    for (const buffer of snapshot.buffers) this.opened(buffer);
  }

  /** Whether a banana.json ties this file, which need not be open, to a term. */
  isProgram(uri: string): boolean {
    return this.tieFor(pathOf(uri)) !== undefined;
  }

  tieOf(program: Source): Tie | undefined {
    return this.revisionFor(program).tie;
  }

  checkProjectFile(source: Source): void {
    const { file } = this.revisionFor(source);
    if (file !== undefined) checkFiles(projectIn(source, file).entries);
  }

  /** The buffer with this URI. */
  buffer(uri: string): Source | undefined {
    const revision = this.revisions.get(uri);
    return revision && this.sourceOf(revision);
  }

  uriOf(source: Source): string {
    return this.revisionFor(source).uri;
  }

  kindOf(source: Source): FileKind {
    return this.revisionFor(source).kind;
  }

  /** Each include of `source`, with the files that it leads to. */
  resolvedIncludes(source: Source): ResolvedInclude[] {
    const from = this.revisionFor(source);
    return from.includes.map(({ name, span }) => {
      const first = this.find(name, from);
      const sources = new Set(this.readable(first ? this.dependenciesOf(first) : []));
      return { span: source.span(span.start, span.end), sources };
    });
  }

  open(name: string, from: Source): Source | undefined {
    const includer = this.revisionFor(from);
    const revision = this.find(name, includer);
    const { start = 0, end = 0 } = includer.includes.find((include) => include.name === name)?.span ?? {};
    return revision && placedAt(from.span(start, end), () => this.sourceOf(revision));
  }

  namesNear(name: string, from: Source): string[] {
    const folder = name.replace(/[^/]*$/, "");
    return this.entriesIn(folder, from).map((entry) => folder + entry);
  }

  entriesIn(folder: string, from: Source): string[] {
    const own = this.revisionFor(from);
    return this.searchPath(own).flatMap((base) => {
      const place = path.resolve(base, folder);
      const unsaved = [...this.buffered.values()].flatMap(({ file }) =>
        path.dirname(file) === place ? path.basename(file) : [],
      );
      return [...entriesOf(place).map(({ name }) => name), ...unsaved]
        .filter((name) => !isHidden(name) && path.join(place, name) !== own.file)
        .map((name) => (isFolder(path.join(place, name)) ? `${name}/` : name));
    });
  }

  sourcesOf(kind: FileKind): Source[] {
    const { buffers, roots, folders } = this.snapshot;
    const open = buffers.map(({ uri }) => this.revisions.get(uri) as Revision);
    // An editor may have no folder open.
    const beside = open.flatMap(({ file }) => (file === undefined ? [] : path.dirname(file)));
    const files = [...filesIn([...roots, ...folders], true), ...filesIn([...beside, ...SHIPPED_FOLDERS], false)];
    const found = files.filter((file) => kindByExtension(file) === kind).map((file) => this.at(file));
    const all = new Set([...open, ...found].flatMap((revision) => (revision ? this.dependenciesOf(revision) : [])));
    return this.readable([...all].filter((revision) => revision?.kind === kind));
  }

  isShipped(source: Source): boolean {
    return isShipped(source);
  }

  shipped(name: string): Source {
    const revision = SHIPPED_FOLDERS.map((folder) => this.at(path.join(folder, name))).find(Boolean);
    if (!revision) throw new Failure(fileNotFound(undefined, name, []));
    return this.sourceOf(revision);
  }

  /** The name decides the kind of a buffer, or else banana.json, or else the editor's language identifier. */
  private opened({ uri, languageId, text }: OpenBuffer): Revision {
    const file = pathOf(uri);
    const name = file ?? uri;
    const tie = this.tieFor(file);
    const kind = kindByName(name) ?? (tie ? PROGRAMS : (kindByLanguage(languageId) ?? FOREIGN));
    // The faults of a banana.json also depend on which files exist.
    const stamp = kind === PROJECT_FILES && file !== undefined ? text + faultsInProject(file, text) : text;
    return this.revise(uri, { uri, file, kind, tie, stamp }, () => new Source(name, text));
  }

  /** An included file may have any name. So a buffer that is shown as no term is a term to a file that includes it. */
  private included(buffer: OpenBuffer & { readonly file: string }): Revision {
    const { uri, file, text } = buffer;
    const isOurs = kindByName(file) ?? (this.tieFor(file) ? undefined : kindByLanguage(buffer.languageId));
    if (isOurs) return this.opened(buffer);
    return this.revise(includedKey(uri), { uri, file, kind: TERMS, stamp: text }, () => new Source(file, text));
  }

  /** A banana.json with a fault ties nothing. */
  private tieFor(file: string | undefined): Tie | undefined {
    if (file === undefined || kindByName(file)) return undefined;
    const projectFile = findProjectFile(file, (each) => this.at(each) !== undefined);
    if (projectFile === undefined) return undefined;
    const { content } = this.at(projectFile) as Revision;
    const project =
      this.projects.get(projectFile) ??
      (content instanceof Failure ? content : resultOrFailure(() => projectIn(content, projectFile)));
    this.projects.set(projectFile, project);
    const entry = project instanceof Failure ? undefined : entryFor(project, file);
    return entry && { term: entry.term, start: entry.start };
  }

  private revisionFor(source: Source): Revision {
    return this.revisionOf.get(source) as Revision;
  }

  private readable(revisions: readonly (Revision | undefined)[]): Source[] {
    return revisions.flatMap((revision) => (revision?.content instanceof Source ? this.sourceOf(revision) : []));
  }

  /**
   * Returns a new `Source` whenever the file or one that it includes has changed, so that nothing cached for a source
   * can be stale.
   */
  private sourceOf(revision: Revision): Source {
    const { content, issued } = revision;
    if (content instanceof Failure) throw content;
    if (issued && this.isCurrent(revision)) return issued.source;
    // What is cached for an including file refers to the old source. It is marked as stale now, since it must stay
    // stale even if the change is undone.
    for (const other of this.revisions.values()) {
      if (other.issued?.dependencies.includes(revision) && !this.isCurrent(other))
        other.issued = { ...other.issued, dependencies: [] };
    }
    const source = issued ? new Source(content.name, content.text) : content;
    revision.issued = { source, dependencies: this.dependenciesOf(revision) };
    this.revisionOf.set(source, revision);
    return source;
  }

  private isCurrent(revision: Revision): boolean {
    const before = revision.issued?.dependencies ?? [];
    const now = this.dependenciesOf(revision);
    return before.length === now.length && before.every((each, i) => each === now[i]);
  }

  /**
   * Lists `first`, and then the target of every include that it reaches. An include that is not found gives undefined.
   */
  private dependenciesOf(first: Revision): (Revision | undefined)[] {
    const reached = new Set([first]);
    const dependencies: (Revision | undefined)[] = [first];
    for (const from of reached) {
      for (const { name } of from.includes) {
        const found = this.find(name, from);
        dependencies.push(found);
        if (found) reached.add(found);
      }
    }
    return dependencies;
  }

  private find(name: string, from: Revision): Revision | undefined {
    for (const folder of this.searchPath(from)) {
      const revision = this.at(path.resolve(folder, name));
      if (revision) return revision;
    }
    return undefined;
  }

  private searchPath({ file }: Revision): string[] {
    const { roots, folders } = this.snapshot;
    return [...(file === undefined ? roots : [path.dirname(file)]), ...folders, ...SHIPPED_FOLDERS];
  }

  private at(file: string): Revision | undefined {
    if (!this.seen.has(file)) {
      const real = identityOf(file);
      const buffer = this.buffered.get(real);
      this.seen.set(file, buffer ? this.included(buffer) : this.onDisk(file, real));
    }
    return this.seen.get(file);
  }

  private onDisk(file: string, real: string): Revision | undefined {
    if (!isFile(file)) return undefined;
    const fixed = { uri: pathToFileURL(file).href, file, kind: kindByName(file) ?? TERMS, stamp: stampOf(file) };
    return this.revise(real, fixed, () => read(file).source);
  }

  private revise(key: string, fixed: Omit<Revision, "content" | "includes">, load: () => Source): Revision {
    const old = this.revisions.get(key);
    const { stamp, kind, tie } = fixed;
    if (old?.stamp === stamp && old.kind === kind && old.tie?.term === tie?.term && old.tie?.start === tie?.start)
      return old;
    const content = resultOrFailure(load);
    const includesOf = (source: Source): readonly Include[] =>
      tie ? [{ name: tie.term, span: source.span(0) }] : (kind.includes?.(source) ?? []);
    const revision = { ...fixed, content, includes: content instanceof Source ? includesOf(content) : [] };
    this.revisions.set(key, revision);
    return revision;
  }
}

/** Undefined for a URI that names no local file, such as that of an untitled buffer. */
export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

function faultsInProject(file: string, text: string): string {
  const result = resultOrFailure(() => checkFiles(projectIn(new Source(file, text), file).entries));
  return result instanceof Failure ? result.diagnostics.map(({ message }) => message).join() : "";
}

function includedKey(uri: string): string {
  return `included ${uri}`;
}

function identityOf(file: string): string {
  try {
    return realPath(file);
  } catch {
    return file;
  }
}

/** The files in `starts` and, if `isDeep`, below them. The search is breadth first, so the nearest come first. */
function filesIn(starts: readonly string[], isDeep: boolean): string[] {
  const folders = new Set(starts);
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder).filter(({ name }) => !isHidden(name))) {
      if (!entry.isDirectory()) files.push(path.join(folder, entry.name));
      else if (isDeep && folders.size < MAX_FOLDERS) folders.add(path.join(folder, entry.name));
    }
  }
  return files;
}

function isHidden(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}
