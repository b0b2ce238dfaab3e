import { type Diagnostic, error } from "../text/diagnostic.ts";
import { type Span, textAt } from "../text/source.ts";
import { didYouMean, enumerate, quote } from "../text/words.ts";

type Path = readonly (string | number)[];

const ENTRY: string = '{ "include": ["src/**/*.java"], "term": "macros.x" }';

const EXAMPLES: Readonly<Record<string, string>> = {
  languages: `"languages": [${ENTRY}]`,
  include: '"include": ["src/**/*.java"]',
  term: '"term": "macros.x"',
  outDir: '"outDir": "build/java"',
  main: '"main": "src/Main.java"',
  start: '"start": "Stm"',
  exec: '"exec": "python3 {}"',
};

const JSON_FAULTS: Readonly<Record<string, string>> = {
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "this comment is never closed",
  UnexpectedEndOfString: "this string is never closed",
  InvalidEscapeCharacter: "this string has a backslash that begins no escape",
  InvalidUnicode: "this string has a backslash that begins no escape",
  InvalidCharacter: "this string has a control character",
};

export function badJson(at: Span, code: string): Diagnostic {
  if (at.source.text.trim() === "") return error(at, "this file is empty", { help: `write { ${EXAMPLES.languages} }` });
  const help = /Escape|Unicode/.test(code)
    ? SLASHES
    : /^[\u2018-\u201d']/.test(textAt(at)) || code === "InvalidSymbol"
      ? 'keys and texts stand in straight double quotes: "…"'
      : undefined;
  return error(at, JSON_FAULTS[code] ?? `${textAt(at)} is no JSON`, { help });
}

const SLASHES: string = "write / between folders, on every system";

/** JSON reads `src\new` as a text with a line end in it. */
export function escapeInPath(at: Span): Diagnostic {
  return error(at, "a backslash has made a control character in this path", { help: SLASHES });
}

export function unknownKey(at: Span, key: string, known: readonly string[], ofEntry: readonly string[]): Diagnostic {
  const misplaced = ofEntry.includes(key) ? `it belongs in an entry: { ${EXAMPLES.languages} }` : undefined;
  return error(at, `there is no key ${quote(key)} here`, {
    help: misplaced ?? didYouMean(key, known) ?? `there ${known.length > 1 ? "are" : "is"} ${enumerate(known, "and")}`,
  });
}

export function keyTwice(at: Span, key: string, first: Span): Diagnostic {
  return error(at, `${quote(key)} is given twice`, { notes: [{ span: first, message: "the first is here" }] });
}

export function missingKey(at: Span, path: Path): Diagnostic {
  return error(at, `${quote(String(path.at(-1)))} is missing`, { help: exampleFor(path) });
}

export function wrongValue(at: Span, path: Path, expected: string): Diagnostic {
  const kinds: Readonly<Record<string, string>> = { array: "a list in [ ]", object: "an object in { }" };
  return error(at, `expected ${kinds[expected] ?? "a text in double quotes"}`, { help: exampleFor(path) });
}

export function emptyValue(at: Span, path: Path): Diagnostic {
  return error(at, "this must not be empty", { help: exampleFor(path) });
}

function exampleFor(path: Path): string {
  const key = path.findLast((step) => typeof step === "string");
  return `write ${key === undefined ? `{ ${EXAMPLES.languages} }` : (EXAMPLES[key] ?? "a text")}`;
}

export function noSuchFile(at: Span, what: string, name: string, others: readonly string[]): Diagnostic {
  return error(at, `cannot find the ${what} ${name}`, {
    help: didYouMean(name, others) ?? "paths are relative to the folder of banana.json",
  });
}

export function mainNotIncluded(at: Span, name: string): Diagnostic {
  return error(at, `${name} is not among the programs of this entry`, { help: 'add it to "include"' });
}

export function noPrograms(at: Span): Diagnostic {
  return error(at, "no file matches", {
    help: "globs are relative to the folder of banana.json; ** stands for any folders",
  });
}

export function badGlob(at: Span, reason: string): Diagnostic {
  return error(at, `this glob cannot be used: ${reason}`);
}

export function outDirHoldsPrograms(at: Span): Diagnostic {
  return error(at, "this folder holds the programs, so the outputs would replace them", {
    help: `write ${EXAMPLES.outDir}`,
  });
}

export function noOutDir(at: Span): Diagnostic {
  return error(at, 'this entry has no "outDir" for run to write to', {
    help: `add ${EXAMPLES.outDir}, or name one program to have its output printed`,
  });
}

export function whichMain(at: Span, count: number): Diagnostic {
  return error(
    at,
    count === 0 ? 'the project has several programs, and no "main"' : 'the project has more than one "main"',
    {
      help:
        count === 0
          ? `add ${EXAMPLES.main}, or name the program: banana exec FILE`
          : "name the program: banana exec FILE",
    },
  );
}

export function badCommand(at: Span | undefined, fault: string): Diagnostic {
  return error(at, `the command that runs a program ${fault}`, { help: "write it as in python3 {}" });
}
