import { type Diagnostic, error } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { count, didYouMean, enumerate } from "../text/words.ts";

export function noExample(at: Span): Diagnostic {
  return error(at, "this file has no example", { help: "write --- input and --- output sections" });
}

export function headerWithoutSpace(at: Span, marker: string, words: string): Diagnostic {
  return error(at, `a space must follow ${marker}`, {
    help: `write ${marker} ${words}, or \\${marker}${words} for a line of text`,
  });
}

export function unknownSection(at: Span, word: string, kinds: readonly string[]): Diagnostic {
  return error(at, `there is no kind of section called "${word}"`, {
    help: didYouMean(word, kinds) ?? `there are ${enumerate(kinds, "and")}; write \\--- for a line of text`,
  });
}

export function fileWithoutName(at: Span): Diagnostic {
  return error(at, "a file needs a name", { help: "write --- file name.l" });
}

export function textOnHeader(at: Span, kind: string): Diagnostic {
  return error(at, `nothing may follow --- ${kind} on its line`, { help: "begin its text on the next line" });
}

export function unusedInput(at: Span): Diagnostic {
  return error(at, "nothing is expected of this input", {
    help: "add an --- output or --- error section; --update fills an empty one",
  });
}

export function missingInput(at: Span, kind: string): Diagnostic {
  return error(at, `there is no input for this ${kind}`, { help: "put an --- input section before it" });
}

export function expectsNothing(at: Span): Diagnostic {
  return error(at, "this example expects nothing");
}

export function noDefaultTerm(at: Span, names: readonly string[]): Diagnostic {
  return error(at, `there is no ${enumerate(names, "or")} to test`, {
    help: "put it beside this file or in an -I folder, or name another term in a --- term section",
  });
}

/** `defaultTerm` is the file that was tested because the examples name no term. */
export function examplesBlocked(examples: number, defaultTerm: string | undefined): Diagnostic {
  return {
    severity: "note",
    message: `${count(examples, "example")} cannot run because of this`,
    help: defaultTerm && `${defaultTerm} is tested since the file names no term; a --- term section names another`,
  };
}

export function failuresAbridged(failures: number): Diagnostic {
  return {
    severity: "note",
    message: `only the first line is shown of ${count(failures, "more failure")}`,
    help: "to see all in full, send the output to a file or a pipe",
  };
}

export function noExampleFiles(folder: string): Diagnostic {
  return error(undefined, `${folder} holds no .test file`);
}

export function termForExamples(file: string, examples: string, exists: boolean): Diagnostic {
  return error(undefined, `${file} is a term, not an example file`, {
    help: exists ? `did you mean ${examples}?` : `write its examples in ${examples}, and test that`,
  });
}

export function notForRules(at: Span, kind: string): Diagnostic {
  return error(at, `--- ${kind} needs a term, but this example tests rules`);
}

/** `misplaced` is named in the message itself, since the table of grades shows no more than that. */
export function notInGradedFolder(
  at: Span,
  names: readonly string[],
  folder: string,
  misplaced: string | undefined,
  help?: string,
): Diagnostic {
  return error(
    at,
    `there is no ${enumerate(names, "or")} in ${folder}${misplaced ? `, but there is ${misplaced}` : ""}`,
    {
      help,
    },
  );
}

export function libraryFileInTerm(name: string): string {
  return `with --each, a term's files never come from the library; to use its ${name}, name that in a --- file section`;
}

export function severalProjectTerms(at: Span, names: readonly string[]): Diagnostic {
  return error(at, `the project has several terms: ${enumerate(names, "and")}`, {
    help: "name one in a --- term section",
  });
}

export function outputHasNoLanguage(at: Span): Diagnostic {
  return error(at, "the result of these rules is no tree of a language, so it cannot be run", {
    help: "compare it in an --- output section",
  });
}
