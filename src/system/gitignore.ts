// Which files and folders git would ignore.
import fs from "node:fs";
import path from "node:path";
import type createIgnore from "ignore";
import { isFile } from "./files.ts";
import { realPath } from "./io.ts";
import { isWithin } from "./programs.ts";

/**
 * Tells whether an entry below `root`, given by its relative path, is ignored. The folders above the entry are not
 * tested: the caller does not enter an ignored one, and `root` is wanted even if git ignores it.
 */
export function gitIgnoreTest(root: string): (relative: string, isFolder: boolean) => boolean {
  const realRoot = realPath(root);
  const top = topFolderFor(realRoot);
  const known = new Map<string, readonly IgnoreFile[]>();
  /** The files that bear on a folder's entries, the one with the highest precedence first. */
  const filesFor = (folder: string): readonly IgnoreFile[] => {
    let files = known.get(folder);
    if (!files) {
      const isTop = folder === top || isRepository(folder);
      const outer = isTop ? ignoreFile(excludeFileOf(folder), folder) : filesFor(path.dirname(folder));
      files = [...ignoreFile(path.join(folder, ".gitignore"), folder), ...outer];
      known.set(folder, files);
    }
    return files;
  };
  return (relative: string, isFolder: boolean): boolean => {
    const entry = path.join(realRoot, relative);
    for (const file of filesFor(path.dirname(entry))) {
      const { ignored, unignored } = file.test(entry, isFolder);
      if (ignored || unignored) return ignored;
    }
    return false;
  };
}

/**
 * The highest folder whose `.gitignore` bears on `root`, which is the root of its repository. Outside a repository the
 * search ends at the current folder, since a file further up may belong to something else.
 */
function topFolderFor(root: string): string {
  for (let folder = root; ; folder = path.dirname(folder)) {
    if (isRepository(folder)) return folder;
    if (folder === path.dirname(folder)) break;
  }
  const current = realPath(".");
  return isWithin(root, current) ? current : root;
}

function isRepository(folder: string): boolean {
  return fs.existsSync(path.join(folder, ".git"));
}

/** In a submodule or a linked work tree, `.git` is a file that names git's folder, which may name a shared one. */
function excludeFileOf(repository: string): string {
  const dotGit = path.join(repository, ".git");
  const own = path.resolve(repository, /^gitdir: (.*)/.exec(textOf(dotGit))?.[1] ?? dotGit);
  return path.resolve(own, textOf(path.join(own, "commondir")).trim(), "info", "exclude");
}

function ignoreFile(file: string, folder: string): IgnoreFile[] {
  const patterns = textOf(file);
  return patterns === "" ? [] : [new IgnoreFile(patterns, folder)];
}

/** Like git, this goes on without a file that it cannot read. */
function textOf(file: string): string {
  try {
    return isFile(file) ? fs.readFileSync(file, "utf8") : "";
  } catch {
    return "";
  }
}

/** The patterns of one file, which are relative to `folder`. */
class IgnoreFile {
  private readonly patterns: createIgnore.Ignore;
  private readonly matcherByDepth: createIgnore.Ignore[] = [];

  constructor(
    text: string,
    private readonly folder: string,
  ) {
    this.patterns = emptyMatcher().add(text);
  }

  test(entry: string, isFolder: boolean): createIgnore.TestResult {
    const names = entry.slice(this.folder.length).split(path.sep).filter(Boolean);
    // The package ignores all that is below a folder which these patterns match, even if another file has brought that
    // folder back. So the folders above the entry are brought back here too, by `!/*/`, `!/*/*/` and so on.
    this.matcherByDepth[names.length] ??= emptyMatcher()
      .add(this.patterns)
      .add(names.slice(1).map((_, depth) => `!/${"*/".repeat(depth + 1)}`));
    return this.matcherByDepth[names.length].test(names.join("/") + (isFolder ? "/" : ""));
  }
}

function emptyMatcher(): createIgnore.Ignore {
  // A run that meets no ignore file does not load the package.
  const create: typeof createIgnore = require("ignore");
  return create({ ignoreCase: false });
}
