import path from "node:path";
import picomatch from "picomatch";
import { UsageError } from "../../system/usage.ts";

/** Both methods take a path that is relative to the input folder. */
export interface FileFilter {
  includes(file: string): boolean;
  /** A folder that is excluded is not entered. */
  excludes(fileOrFolder: string): boolean;
}

/** `!(a|b)` is a glob of its own, which matches all other names. */
const EXCLUSION: RegExp = /^!(?!\()/;

/**
 * The filter for the globs of `--include`. A glob that begins with `!` excludes files, wherever it stands among them.
 * Unless another glob picks files, those are picked that have one of the `extensions`, or all if there are none.
 */
export function fileFilter(given: readonly string[], extensions: readonly string[] = []): FileFilter {
  const globs = given.map(withForwardSlashes);
  const wanted = globs.filter((glob) => !EXCLUSION.test(glob));
  const hasExtension = (file: string): boolean =>
    extensions.length === 0 || extensions.some((each) => file.endsWith(each));
  const isWanted = wanted.length > 0 ? matcher(wanted) : hasExtension;
  const isUnwanted = matcher(globs.filter((glob) => EXCLUSION.test(glob)).map((glob) => glob.replace(/^!|\/$/g, "")));
  // Hidden entries, such as .git, count only if a glob names one.
  const takesHidden = wanted.some((glob) => /(^|\/)\.[^./]/.test(glob));
  return {
    includes: isWanted,
    excludes: (entry: string): boolean => (!takesHidden && path.basename(entry).startsWith(".")) || isUnwanted(entry),
  };
}

function matcher(globs: readonly string[]): (file: string) => boolean {
  const matchers = globs.map((glob) => {
    if (glob === "") throw new UsageError("--include needs a glob after the !");
    try {
      return picomatch(glob, { dot: true, basename: !glob.includes("/") });
    } catch (thrown) {
      throw new UsageError(`--include cannot use this glob: ${(thrown as Error).message}`);
    }
  });
  return (file: string): boolean => matchers.some((matches) => matches(withForwardSlashes(file)));
}

function withForwardSlashes(file: string): string {
  return file.replaceAll(path.sep, "/");
}
