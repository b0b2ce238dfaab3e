import { type Example, readExamples } from "../../../src/examples/file.ts";
import { Source } from "../../../src/text/source.ts";
import { VIEWS, type Work } from "./work.ts";

/** The shipped files, their example files and the page's own example files, by name. scripts/build.ts defines it. */
declare const EXAMPLE_FILES: Readonly<Record<string, string>>;

export interface Sample {
  readonly name: string;
  readonly program: string;
  readonly start: string;
}

export interface Entry {
  readonly work: Work;
  readonly hint: string;
  readonly samples: readonly Sample[];
}

const FILES: ReadonlyMap<string, string> = new Map(Object.entries(EXAMPLE_FILES));
/** Sample programs for the files whose own examples have no good first one. Each is named `FILE: what it shows`. */
const EXTRA: readonly Example[] = examplesIn("samples.test");

export const GROUPS: readonly { readonly title: string; readonly entries: readonly Entry[] }[] = [
  { title: "Start here", entries: examplesIn("tour.test").map(tourEntry) },
  { title: "Transformations", entries: shippedEntries(".x") },
  { title: "Languages", entries: shippedEntries(".l") },
];

export function textOfFile(name: string): string {
  return FILES.get(name) ?? "";
}

export function entryTitled(title: string): Entry | undefined {
  return GROUPS.flatMap(({ entries }) => entries).find(({ work }) => work.title === title);
}

function examplesIn(name: string): Example[] {
  return FILES.has(name) ? readExamples(new Source(name, textOfFile(name))) : [];
}

/** The comment of an example in the tour has the form `VIEW: hint`, where VIEW is the view to open. */
function tourEntry(example: Example): Entry {
  const { name, span, term } = example;
  const comment = span.source.text.slice(span.end, term?.header.start).trim().replace(/\s+/g, " ");
  const view = VIEWS.find((each) => comment.startsWith(`${each}: `)) ?? "output";
  const text = term?.text ?? "";
  const entry = entryOf(name, FILES.get(text.slice(1, -1)) ?? `${text}\n`, samplesOf(example));
  return { ...entry, work: { ...entry.work, view }, hint: comment.replace(`${view}: `, "") };
}

function shippedEntries(extension: string): Entry[] {
  const stemOf = (name: string): string => name.slice(0, -extension.length);
  const stems = [...FILES.keys()].filter((name) => name.endsWith(extension)).map(stemOf);
  return stems.sort().map((stem) => {
    const file = stem + extension;
    const extra = EXTRA.filter(({ name }) => name.startsWith(`${file}: `));
    // As for `banana test`, name.test is about name.x if there is one.
    const own = extension === ".l" && FILES.has(`${stem}.x`) ? [] : examplesIn(`${stem}.test`);
    const usable = [...extra, ...own].filter((example) => example.files.length === 0 && samplesOf(example).length > 0);
    const termOf = (example?: Example): string => example?.term?.text ?? `"${file}"`;
    // A fragment runs only within a larger term. The fragment's text then replaces its file name in that term.
    const around = termOf(usable[0]);
    const text = textOfFile(file);
    const term = around === `"${file}"` ? text : around.replace(`"${file}"`, () => `(\n${text})`);
    const samples = usable.filter((example) => termOf(example) === around).flatMap(samplesOf);
    return entryOf(
      file,
      term,
      samples.map((each) => ({ ...each, name: each.name.replace(`${file}: `, "") })),
    );
  });
}

/** The inputs that are expected to work. */
function samplesOf({ name, expectations }: Example): Sample[] {
  const inputs = new Set(expectations.flatMap(({ kind, input }) => (input && kind !== "error" ? input : [])));
  return Array.from(inputs, ({ text, argument }, i) => ({
    name: i === 0 ? name : `${name} (${i + 1})`,
    program: text,
    start: argument ?? "",
  }));
}

function entryOf(title: string, term: string, samples: readonly Sample[]): Entry {
  const { program = "", start = "" } = samples.at(0) ?? {};
  return { work: { title, term, program, start, layout: "keep", view: "output" }, hint: "", samples };
}
