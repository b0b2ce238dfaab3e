// Compiles Java with javac, and runs its main class.
import fs from "node:fs";
import path from "node:path";
import { entriesOf, isFile } from "../../system/files.ts";
import { declaredPackage } from "../../system/source-map-files.ts";
import { Failure } from "../../text/diagnostic.ts";
import { noJdk, noMainMethod, sameClassFile, severalMainMethods } from "./errors.ts";
import { type Launch, type Launcher, type LaunchOptions, placed, type Step } from "./launcher.ts";
import type { PlacedUnit, Scratch, Unit } from "./program.ts";

/** A compiler that ends within a second gains nothing from the optimising JIT or from a concurrent collector. */
const QUICK_START: readonly string[] = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Xshare:auto"];

/** `file.encoding` is for JDK 17 and older. */
const PRINT_UTF_8: readonly string[] = ["file", "stdout", "stderr"].map((name) => `-D${name}.encoding=UTF-8`);

/** A JVM that is killed would leave its file of performance counters in the system's temporary folder. */
const CAPTURED: readonly string[] = [...PRINT_UTF_8, "-XX:-UsePerfData"];

export const JAVA: Launcher = {
  extensions: [".java"],
  findsMain: true,
  check: (): void => void toolsFolder(),
  launch(units: readonly Unit[], scratch: Scratch, args: readonly string[], options: LaunchOptions = {}): Launch {
    const taken = new Map<string, Unit>();
    const files = units.map((unit) => {
      const name = path.join("java", ...packageOf(unit), `${classNameOf(unit)}.java`);
      if (taken.has(name)) throw new Failure(sameClassFile((taken.get(name) as Unit).input, unit.input));
      taken.set(name, unit);
      return placed(unit, name, scratch);
    });
    return { files, steps: stepsFor(files, scratch, args, options) };
  },
};

function* stepsFor(
  files: readonly PlacedUnit[],
  scratch: Scratch,
  args: readonly string[],
  { isMainGuessed, isCaptured }: LaunchOptions,
): Generator<Step> {
  const tools = toolsFolder();
  const classes = path.join(scratch.folder, "classes");
  fs.mkdirSync(classes, { recursive: true });
  // Without a class path of its own, javac would compile the untransformed files of the current folder.
  const classPath = [classes, ...(process.env.CLASSPATH ? [process.env.CLASSPATH] : [])].join(path.delimiter);
  // A command line has room for only a few hundred files on Windows.
  const list = scratch.write("sources", files.map(({ file }) => JSON.stringify(file)).join("\n"));
  const flags = ["-encoding", "UTF-8", "-d", classes, "-cp", classPath, "-sourcepath", classes];
  yield {
    words: [path.join(tools, "javac"), ...QUICK_START, ...PRINT_UTF_8.map((each) => `-J${each}`), ...flags, `@${list}`],
    isProgram: false,
  };
  const starters = (isMainGuessed ? files : files.slice(0, 1)).flatMap((unit) => {
    const name = mainClassOf(unit, classes);
    return name === undefined ? [] : { unit, name };
  });
  if (starters.length === 0) throw new Failure(noMainMethod(isMainGuessed ? undefined : files[0].input));
  if (starters.length > 1) throw new Failure(severalMainMethods(starters.map(({ unit }) => unit.input.name)));
  yield {
    words: [path.join(tools, "java"), ...(isCaptured ? CAPTURED : []), "-cp", classPath, starters[0].name, ...args],
    isProgram: true,
  };
}

/** The first folder of the PATH, or else of JAVA_HOME, that has both tools. */
function toolsFolder(): string {
  const { PATH = "", JAVA_HOME } = process.env;
  const folders = [...PATH.split(path.delimiter).filter(Boolean), ...(JAVA_HOME ? [path.join(JAVA_HOME, "bin")] : [])];
  const has = (folder: string, tool: string): boolean =>
    isFile(path.join(folder, process.platform === "win32" ? `${tool}.exe` : tool));
  const found = folders.find((folder) => has(folder, "javac") && has(folder, "java"));
  if (found === undefined) throw new Failure(noJdk(folders.some((folder) => has(folder, "java"))));
  return path.resolve(found);
}

function packageOf({ output }: Unit): string[] {
  // Only names may become folders, whatever the text is.
  return (declaredPackage(output)?.split(".") ?? []).filter((name) => /^[\p{L}\p{N}_$]+$/u.test(name));
}

const COMMENT_OR_LITERAL: RegExp =
  /\/\*[\s\S]*?\*\/|\/\/.*|"""(?:\\[\s\S]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const PUBLIC_TYPE: RegExp = /\bpublic\s+(?:[\w-]+\s+)*?(?:class|@?interface|enum|record)\s+([\p{L}\p{N}_$]+)/u;

/** A Java file keeps its name. Any other text is named after its public class, as javac demands. */
function classNameOf({ input: { name }, output }: Unit): string {
  if (name.endsWith(".java")) return path.basename(name, ".java");
  let depth = 0;
  let outermost = "";
  for (const piece of output.replace(COMMENT_OR_LITERAL, " ").split(/([{}])/)) {
    depth += Number(piece === "{") - Number(piece === "}");
    if (depth === 0) outermost += piece;
  }
  const stem = path.parse(name).name;
  return PUBLIC_TYPE.exec(outermost)?.[1] ?? (/^\p{Lu}[\p{L}\p{N}_]*$/u.test(stem) ? stem : "Main");
}

/** Of the top-level classes from a file that have a `main`, the one that is named like the file, or else the first. */
function mainClassOf(unit: PlacedUnit, classes: string): string | undefined {
  const folder = path.join(classes, ...packageOf(unit));
  const { name: own, base } = path.parse(unit.file);
  const names = entriesOf(folder).flatMap(({ name }) => /^([^$]+)\.class$/.exec(name)?.[1] ?? []);
  const found = names
    .sort((a, b) => Number(b === own) - Number(a === own))
    .find((name) => {
      const bytes = fs.readFileSync(path.join(folder, `${name}.class`));
      return [base, "main"].every((text) => bytes.includes(constantOf(text)));
    });
  return found && [...packageOf(unit), found].join(".");
}

/** A text as it stands in the constant pool of a class file, which has the names of its source file and its methods. */
function constantOf(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([Buffer.of(1, bytes.length >> 8, bytes.length & 255), bytes]);
}
