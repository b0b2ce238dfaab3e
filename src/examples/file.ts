// Reads and updates `.test` files.
import { Failure, Faults } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import type { Source, Span } from "../text/source.ts";
import {
  expectsNothing,
  fileWithoutName,
  headerWithoutSpace,
  missingInput,
  noExample,
  textOnHeader,
  unknownSection,
  unusedInput,
} from "./errors.ts";

const GIVEN = ["term", "rules", "file", "input"] as const;
const OF_AN_INPUT = ["output", "canonical", "pretty", "tree", "prints"] as const;
const EXPECTED = [...OF_AN_INPUT, "reduced", "check", "warnings", "error"] as const;
const KINDS = [...GIVEN, ...EXPECTED];

export type Expected = (typeof EXPECTED)[number];

/** `--- kind argument` and the lines below it. */
export interface Section {
  readonly kind: (typeof GIVEN)[number] | Expected;
  readonly argument: string | undefined;
  /** Its text, with `\n` for line ends and none at its end. */
  readonly text: string;
  readonly header: Span;
  /** From the end of the header's line to the end of the last line that is not empty. */
  readonly body: Span;
}

export interface Expectation extends Section {
  readonly kind: Expected;
  readonly input: Section | undefined;
}

export interface Example {
  readonly name: string;
  readonly span: Span;
  /** Absent if neither the example nor its file names one. */
  readonly term: Section | undefined;
  readonly files: readonly Section[];
  readonly expectations: readonly Expectation[];
}

/** A line `---prints`, without the space, is plain text in files that are older than that section, and stays so. */
const UNSPACED: readonly string[] = KINDS.filter((kind) => kind !== "prints");
/** Matches the start of a header, even of one that lacks the space after its marker. */
const MARKER: string = String.raw`(?:===(?=[\s\p{L}]|$)|---(?=(?:${UNSPACED.join("|")})?(?:\s|$)))`;
const HEADER: RegExp = new RegExp(String.raw`^(${MARKER})([ \t]*)(.*?)[ \t]*$`, "gmu");
const ESCAPED: RegExp = new RegExp(String.raw`^\\(?=\\*${MARKER})`, "gmu");
const TO_ESCAPE: RegExp = new RegExp(String.raw`^(?=\\*${MARKER})`, "gmu");

/** Reads the examples of a file. A term and files before the first `===` hold for all of them. */
export function readExamples(source: Source): Example[] {
  const faults = new Faults();
  const headers = Array.from(source.text.matchAll(HEADER), (header) => {
    reserveMemory(4 * OBJECT_BYTES);
    return header;
  });
  const groups = [{ name: "", span: source.span(0), sections: [] as Section[] }];
  for (const [i, { 0: line, 1: marker, 2: space, 3: words, index }] of headers.entries()) {
    const header = source.span(index, index + line.length);
    const body = source.text.slice(header.end, headers[i + 1]?.index).replace(/[\r\n]+$/, "");
    const extent = source.span(header.end, header.end + body.length);
    if (words && !space) faults.add(headerWithoutSpace(header, marker, words));
    else if (marker === "===") groups.push({ name: words, span: header, sections: [] });
    else faults.attempt(() => groups[groups.length - 1].sections.push(sectionOf(words, header, extent)));
  }
  faults.throwIfAny();
  const [preamble] = groups;
  const hasOwn = preamble.sections.some(({ kind }) => kind !== "term" && kind !== "rules" && kind !== "file");
  const examples = groups
    .slice(hasOwn ? 0 : 1)
    .flatMap((group) => faults.attempt(() => exampleOf(group, preamble.sections)) ?? []);
  faults.throwIfAny();
  if (examples.length > 0) return examples;
  throw new Failure(noExample(source.span(0)));
}

/** Returns the file's text with new contents for some of its sections. */
export function withSections(source: Source, contents: readonly (readonly [Section, string])[]): string {
  const lineEnd = /\r?\n/.exec(source.text)?.[0] ?? "\n";
  return contents
    .toSorted(([a], [b]) => b.body.start - a.body.start)
    .reduce((text, [{ body }, content]) => {
      const lines = `\n${content}`.replace(TO_ESCAPE, "\\").replaceAll("\n", lineEnd);
      return text.slice(0, body.start) + (content === "" ? "" : lines) + text.slice(body.end);
    }, source.text);
}

/** Maps a span of a section's text to the example file, whose line ends and escapes may differ. */
export function placeInFile({ header, body }: Section, { source, start, end }: Span): Span {
  const file = header.source;
  const offsetOf = (offset: number): number => {
    const line = source.lineAt(offset);
    const written = [...file.text.slice(body.start, body.end).matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)][line.number];
    return written ? file.lineAt(body.start + written.index).end - (line.end - offset) : header.end;
  };
  return file.span(offsetOf(start), offsetOf(end));
}

function sectionOf(words: string, header: Span, body: Span): Section {
  const [, word = "", argument] = /^(\S+)(?:\s+(.*))?$/.exec(words) ?? [];
  const kind = KINDS.find((each) => each === word);
  if (!kind) throw new Failure(unknownSection(header, word, KINDS));
  if (kind === "file" && !argument) throw new Failure(fileWithoutName(header));
  if (argument && kind !== "file" && kind !== "input") throw new Failure(textOnHeader(header, kind));
  const text = body.source.text.slice(body.start, body.end).replace(/\r\n?/g, "\n").slice(1).replace(ESCAPED, "");
  return { kind, argument, text, header, body };
}

function exampleOf(
  { name, span, sections }: { name: string; span: Span; sections: readonly Section[] },
  shared: readonly Section[],
): Example {
  const expectations: Expectation[] = [];
  let input: Section | undefined;
  const checkUsed = (): void => {
    if (input && expectations.at(-1)?.input !== input) throw new Failure(unusedInput(input.header));
  };
  for (const section of sections) {
    const { kind, header } = section;
    if (kind === "input") {
      checkUsed();
      input = section;
    } else if (kind !== "term" && kind !== "rules" && kind !== "file") {
      if (!input && OF_AN_INPUT.some((each) => each === kind)) throw new Failure(missingInput(header, kind));
      expectations.push({ ...section, kind, input });
    }
  }
  checkUsed();
  if (expectations.length === 0) throw new Failure(expectsNothing(span));
  const given = [...shared, ...sections];
  const term = given.findLast(({ kind }) => kind === "term" || kind === "rules");
  return { name, span, term, files: given.filter(({ kind }) => kind === "file"), expectations };
}
