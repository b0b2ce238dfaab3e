// Transforms the files of projects, one at a time, for `banana-algebra/register`.
import path from "node:path";
import { reduce } from "../../algebra/evaluate.ts";
import { runnerFor, transformationOf } from "../../algebra/operations.ts";
import { read } from "../../system/io.ts";
import { findProjectFile } from "../../system/project-lookup.ts";
import { checkFiles, entryFor, type Project, type ProjectEntry, projectIn, shown } from "../../system/projects.ts";
import { leaveSignalsAlone } from "../../system/signals.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { render } from "../../text/render.ts";
import { useCachedTables } from "../shared/parser-cache.ts";
import { openTerm } from "../shared/term.ts";
import { withSourceMap } from "./mapped-text.ts";
import { NODE_EXTENSIONS, type Output, type Outputs, REFUSED } from "./outputs.ts";

/** A file belongs to the nearest banana.json, or else to `home`, whose globs may reach beyond its folder. */
export function projectOutputs(home: string): Outputs {
  leaveSignalsAlone();
  const projectAt = cached((file: string): Project => projectIn(read(shown(file)).source, file));
  const nearestTo = cached((folder: string): string => findProjectFile(folder) ?? home);
  const outputsOf = cached(entryOutputs);
  return (file: string): Output | undefined => {
    try {
      const entry = entryFor(projectAt(nearestTo(path.dirname(file))), file) ?? entryFor(projectAt(home), file);
      return entry && outputsOf(entry)(file);
    } catch (thrown) {
      throw thrown instanceof Failure ? refusal(thrown.diagnostics) : thrown;
    }
  };
}

function entryOutputs(entry: ProjectEntry): Outputs {
  checkFiles([{ ...entry, main: undefined }]);
  const term = openTerm({ term: { file: shown(entry.term) }, folders: [], quiet: false });
  const reduced = reduce(term.source, term.files);
  const { source, target } = transformationOf(reduced);
  // An entry may read JavaScript for another end, such as to write its documentation.
  if (target.extensions.size > 0 && !NODE_EXTENSIONS.some((each) => target.extensions.has(each)))
    return () => undefined;
  const transpile = runnerFor(reduced, { start: entry.start, layout: "keep", warns: true, tracksOrigins: true });
  const saveTables = useCachedTables(source, { limits: {} });
  const ofTerm = [...reduced.warnings];
  return (file: string): Output => {
    const input = read(shown(file));
    const { output, warnings, origins } = transpile(input.source);
    saveTables();
    return {
      text: withSourceMap(file, input.source, output, origins),
      warnings: [...ofTerm.splice(0), ...(input.warnings ?? []), ...warnings].map(render).join(""),
    };
  };
}

function refusal(diagnostics: readonly Diagnostic[]): SyntaxError {
  const message = diagnostics.map(render).join("").trimEnd();
  return Object.assign(new SyntaxError(message), { code: REFUSED, stack: `SyntaxError: ${message}` });
}

function cached<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key: Key): Value => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}
