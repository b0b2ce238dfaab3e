// The worker in the sandbox. It runs one program, and sends what that prints and throws straight to the page.
// Nothing here confines the program: the frame's `sandbox` attribute and its Content-Security-Policy do.
import { Activity } from "./activity.ts";
import { builtins } from "./builtins.ts";
import { consoleMethods } from "./console.ts";
import { inspect } from "./inspect.ts";
import {
  type Level,
  MAX_CHARACTERS,
  MAX_FRAMES,
  MAX_NAME,
  OutputQuota,
  type SandboxMessage,
  type StackFrame,
} from "./messages.ts";

declare function importScripts(address: string): void;

const { reportError } = globalThis;

class Execution {
  private readonly address: string;
  private readonly quota: OutputQuota = new OutputQuota();
  private readonly activity: Activity;
  private isLoadingScript: boolean = false;
  /** Why the program is not a script, while it is being tried as a module. */
  private scriptError: ErrorEvent | undefined;

  constructor(
    program: string,
    private readonly send: (message: SandboxMessage) => void,
  ) {
    this.address = URL.createObjectURL(new Blob([program], { type: "text/javascript" }));
    this.activity = new Activity(send);
  }

  start(): void {
    const print = (level: Level, text: string, error?: unknown): void => this.print(level, text, this.stackOf(error));
    Object.assign(console, consoleMethods(print));
    Object.assign(self, this.activity.timerFunctions());
    // With these a program would flood the frame with messages, or end without a word.
    for (const name of ["postMessage", "close"]) Reflect.deleteProperty(self, name);
    // The frames of the console and of built-in functions count toward V8's limit, but are not shown.
    Object.assign(Error, { stackTraceLimit: 50 });
    addEventListener("error", (event) => {
      event.preventDefault();
      this.onError(event);
    });
    addEventListener("unhandledrejection", (event) => {
      event.preventDefault();
      this.print("uncaught", `(in a promise) ${describe(event.reason)}`, this.stackOf(event.reason));
    });
    this.send("busy");
    this.activity.wake();
    // Nothing is caught here, since only the error event has the place of a syntax error or of a thrown string.
    this.isLoadingScript = true;
    importScripts(this.address);
    this.isLoadingScript = false;
  }

  /** As in Node, a program that does not compile as a script is tried as a module. */
  private onError(event: ErrorEvent): void {
    const { isLoadingScript, scriptError } = this;
    this.isLoadingScript = false;
    if (!this.isCompileError(event)) this.printUncaught(event);
    else if (isLoadingScript) void this.runAsModule(event);
    // If it is neither, the error that comes later belongs to the kind that was meant.
    else this.printUncaught(scriptError && isBefore(event, scriptError) ? scriptError : event);
  }

  private async runAsModule(scriptError: ErrorEvent): Promise<void> {
    this.scriptError = this.activity.begin(scriptError);
    try {
      await import(this.address);
    } catch (thrown) {
      reportError(thrown);
    }
    this.scriptError = undefined;
    this.activity.end(scriptError);
  }

  private isCompileError({ error, filename }: ErrorEvent): boolean {
    const isSyntaxError = attempt(() => error instanceof builtins.SyntaxError, false);
    return isSyntaxError && filename === this.address && this.stackOf(error).length === 0;
  }

  private printUncaught({ error, filename, lineno: line, colno: column }: ErrorEvent): void {
    const stack = this.stackOf(error);
    if (stack.length === 0 && filename === this.address) stack.push({ line, column, name: "" });
    // Chromium words a syntax error as a failure of importScripts, which the program never called.
    this.print("uncaught", describe(error).replace(/Failed to execute 'importScripts' on '\w+': /, ""), stack);
  }

  private print(level: Level, text: string, stack: readonly StackFrame[]): void {
    this.activity.wake();
    if (this.quota.isExceeded) return;
    // The entry that exceeds the quota is still sent, so that the page's count exceeds it too.
    this.quota.take(text);
    this.send({ level, text: text.slice(0, MAX_CHARACTERS + 1), stack });
  }

  /** The program's own frames. V8 writes one as `at name (address:1:2)`, and other engines as `name@address:1:2`. */
  private stackOf(error: unknown): StackFrame[] {
    const trace = attempt(() => (error instanceof builtins.Error ? `${error.stack}` : ""), "");
    const frames = trace.split("\n").flatMap((text): StackFrame[] => {
      const [before, after = ""] = text.split(this.address);
      const place = /^:(\d+):(\d+)/.exec(after);
      const name = before.replace(/^\s*at (async )?|\s*[(@].*$/g, "").slice(0, MAX_NAME);
      return place ? [{ line: +place[1], column: +place[2], name }] : [];
    });
    // A recursion repeats one frame many times.
    return frames
      .filter(({ line, column }, i) => line !== frames[i - 1]?.line || column !== frames[i - 1]?.column)
      .slice(0, MAX_FRAMES);
  }
}

function isBefore(a: ErrorEvent, b: ErrorEvent): boolean {
  return (a.lineno - b.lineno || a.colno - b.colno) < 0;
}

function describe(thrown: unknown): string {
  return attempt(() => inspect(thrown), "a value that cannot be shown");
}

/** Looking at a value can throw, as with a revoked proxy, and the report of an error must not. */
function attempt<T>(look: () => T, otherwise: T): T {
  try {
    return look();
  } catch {
    return otherwise;
  }
}

self.onmessage = ({ data, ports: [port] }: MessageEvent<string>): void => {
  self.onmessage = null;
  new Execution(data, port.postMessage.bind(port)).start();
};
