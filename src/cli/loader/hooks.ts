// Makes Node load outputs in place of their inputs. A program then runs where its files are, so its paths, its packages
// and its package.json mean what they always do. Both `banana exec` and `banana-algebra/register` come here.
//
// In a new Node, one hook of `registerHooks` sees every file. In an older one, CommonJS is caught where it is compiled,
// and ES modules in Node's thread for hooks, which loads this bundle again for its `initialize` and `load`.
import fs from "node:fs";
import Module, { type LoadFnOutput, type LoadHook, type LoadHookContext } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread, parentPort } from "node:worker_threads";
import { printToStderr } from "../../system/io.ts";
import { NODE_EXTENSIONS, type Output, type Outputs, outputsFor, REFUSED, type Setup } from "./outputs.ts";

type NextLoad<Result> = (url: string, context?: Partial<LoadHookContext> & { source?: string }) => Result;
type SyncLoadHook = (url: string, context: LoadHookContext, next: NextLoad<LoadFnOutput>) => LoadFnOutput;

/** What the types of Node 20 lack. */
interface ModuleInternals {
  readonly registerHooks: (hooks: { load: SyncLoadHook }) => void;
  readonly prototype: { _compile(text: string, file: string, ...rest: unknown[]): unknown };
}

/**
 * This version deprecates `Module.register`. `registerHooks` is older, but while it is used in 22.21 or 24.11, a CommonJS
 * file that is imported has no `require.cache`, and `require` fails on an ES module that imports another.
 */
const FIRST_WITH_SYNC_HOOKS: number = 26;

let outputOf: Outputs;

export function install(setup: Setup): void {
  // A file that `--require` names is loaded by the thread for hooks too.
  if (!isMainThread && !parentPort) return;
  initialize(setup);
  process.setSourceMapsEnabled(true);
  if (isMainThread) process.on("uncaughtExceptionMonitor", exitIfRefused);
  const { registerHooks, prototype } = Module as unknown as ModuleInternals;
  if (Number.parseInt(process.versions.node, 10) >= FIRST_WITH_SYNC_HOOKS) {
    registerHooks({ load: loadSync });
    return;
  }
  const compile = prototype._compile;
  prototype._compile = function (this: unknown, text: string, file: string, ...rest: unknown[]): unknown {
    const output = path.isAbsolute(file) && fs.existsSync(file) ? outputOf(file) : undefined;
    return compile.call(this, output ? delivered(output) : text, file, ...rest);
  };
  Module.register(pathToFileURL(path.join(__dirname, "hooks.cjs")), { data: setup });
}

export function initialize(setup: Setup): void {
  outputOf = outputsFor(setup);
}

export const load: LoadHook = async (url, context, next: NextLoad<LoadFnOutput | Promise<LoadFnOutput>>) => {
  const output = context.format === "commonjs" ? undefined : outputAt(url);
  if (!output) return next(url, context);
  const { format } = await next(asJavaScript(url), { ...context, source: output.text });
  // Without a source, the file goes to the loader of CommonJS. With one, it would get a `require` that lacks its cache.
  return format === "commonjs" ? { format } : { format, source: delivered(output) };
};

const loadSync: SyncLoadHook = (url, context, next) => {
  const output = outputAt(url);
  if (!output) return next(url, context);
  const isImported = [...context.conditions].includes("import");
  const { format } = next(isImported ? asJavaScript(url) : url, { ...context, source: output.text });
  return { format, source: delivered(output) };
};

function outputAt(url: string): Output | undefined {
  return url.startsWith("file:") ? outputOf(fileURLToPath(url)) : undefined;
}

/** Node decides a file's format by its extension, its package.json and its text. It knows no other language's extension. */
function asJavaScript(url: string): string {
  const file = fileURLToPath(url);
  return NODE_EXTENSIONS.includes(path.extname(file)) ? url : pathToFileURL(`${file}.js`).href;
}

function delivered({ text, warnings }: Output): string {
  if (warnings) printToStderr(warnings);
  return text;
}

/** A program may catch the error. If it does not, Node would show a line of this bundle and a stack that is of no use. */
function exitIfRefused(thrown: NodeJS.ErrnoException | undefined): void {
  const isHandled = process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (thrown?.code !== REFUSED || isHandled) return;
  printToStderr(`${thrown.message}\n`);
  process.exit(1);
}
