// How the texts of a language are run.
import path from "node:path";
import { reduce } from "../../algebra/evaluate.ts";
import { languageOf } from "../../algebra/operations.ts";
import { checkIncluded } from "../../cata/operators/compose.ts";
import type { Language } from "../../grammar/language.ts";
import { DiskAndShippedFiles } from "../../system/shipped-files.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import { filledIn } from "./command-line.ts";
import { cannotRun } from "./errors.ts";
import { JAVA } from "./java.ts";
import { type Launcher, launcherOf } from "./launcher.ts";
import { NODE } from "./node.ts";

/** It runs in a process of its own like any other program, so that it can be stopped. */
const LAMBDA: Launcher = launcherOf([], (file) => [
  process.execPath,
  path.join(__dirname, "banana.cjs"),
  "rewrite",
  new DiskAndShippedFiles([]).shipped("lambda.rw").name,
  file,
]);

/**
 * The way to run the texts of `target`: by the words of a `command` if one is given, or else by the language's
 * `@extension`. A stored copy of a grammar may lack that, so the extension of the `input` file serves as a last resort.
 */
export function launcherFor(target: Language, command: readonly string[] | undefined, input: string = ""): Launcher {
  const declared = [...target.extensions];
  const known = [JAVA, NODE].filter(({ extensions }) =>
    (declared.length > 0 ? declared : [path.extname(input)]).some((each) => extensions.includes(each)),
  );
  const extensions = declared.filter((each) => known.length !== 1 || known[0].extensions.includes(each));
  if (command) return launcherOf(extensions, (file, folder) => filledIn(command, file, folder));
  if (declared.length === 0 && isLambda(target)) return LAMBDA;
  if (known.length === 1) return known[0];
  throw new Failure(cannotRun(declared));
}

/** `lambda.l` declares no extension, so that what is reduced over it stays in the first format. */
function isLambda(target: Language): boolean {
  const files = new DiskAndShippedFiles([]);
  const lambda = reduce(files.shipped("lambda.l"), files);
  return !(resultOrFailure(() => checkIncluded(target, languageOf(lambda), lambda.span)) instanceof Failure);
}
