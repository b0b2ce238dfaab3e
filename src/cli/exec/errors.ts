import { type Diagnostic, error } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { enumerate } from "../../text/words.ts";

const WITH: string = `name a command, with --with 'COMMAND {}' or with "exec" in banana.json`;

export function cannotRun(extensions: readonly string[]): Diagnostic {
  if (extensions.length > 0)
    return error(undefined, `there is no known way to run ${enumerate(extensions, "or")} files`, { help: WITH });
  return error(undefined, "there is no known way to run the output, which is not Java, JavaScript or a λ-term", {
    help: `${WITH}; or write @extension ".java" ; or ".js" in the target, if that is what it is`,
  });
}

export function noJdk(hasRuntime: boolean): Diagnostic {
  const fault = hasRuntime ? "there is java but no javac" : "there is no javac";
  return error(undefined, `running Java needs a JDK, but ${fault} on the PATH or in JAVA_HOME`, {
    help: "install a JDK, such as OpenJDK 17 or later; banana run transforms a program without one",
  });
}

export function cannotStart(program: string, code: string | undefined, message: string): Diagnostic {
  const reasons: Readonly<Record<string, string>> = { ENOENT: "there is no such program", EACCES: "it may not be run" };
  return error(undefined, `cannot start ${program}: ${reasons[code ?? ""] ?? message}`);
}

export function noMainMethod(input: Source | undefined): Diagnostic {
  return error(undefined, input ? `${input.name} has no main method` : "no program of the project has a main method", {
    help: "write public static void main(String[] args) { … } in a class, or name the file that has it first",
  });
}

export function severalMainMethods(files: readonly string[]): Diagnostic {
  return error(undefined, `${enumerate(files.slice(0, 5), "and")} each have a main method`, {
    help: `name one: banana exec ${files[0]}, or "main" in banana.json`,
  });
}

export function sameClassFile(first: Source, second: Source): Diagnostic {
  return error(undefined, `${first.name} and ${second.name} have the same name and the same package`);
}

export function sameOutput(first: string, second: string): Diagnostic {
  return error(undefined, `${first} and ${second} would become the same file`, { help: "rename one of them" });
}
