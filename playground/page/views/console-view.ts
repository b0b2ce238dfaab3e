import { place, Source } from "../../../src/text/source.ts";
import { count } from "../../../src/text/words.ts";
import { type OriginSegments, PROGRAM, type ProblemLocation, type Run } from "../../protocol.ts";
import { type ConsoleEntry, MAX_CHARACTERS, MAX_ENTRIES, type StackFrame } from "../../sandbox/messages.ts";
import { type RunState, SandboxClient } from "../sandbox-client.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";
import type { GoTo } from "../widgets/problem-list.ts";
import { sourceOf } from "./origin-map.ts";

export interface ConsoleEvents {
  /** Called when a run starts or ends. */
  onChange(): void;
  readonly goTo: GoTo;
}

/** An output that is JavaScript, and the program that it was made from. */
interface Script {
  readonly text: Blob;
  readonly origins: OriginSegments;
  readonly program: Source;
}

type Locate = (frame: StackFrame) => ProblemLocation | undefined;

const INVITATION: string = "Run starts the output in a sandbox.";
const LIMITS: string = `${MAX_ENTRIES.toLocaleString("en")} entries or ${MAX_CHARACTERS.toLocaleString("en")} characters`;

/** Runs an output that is JavaScript, only ever at the user's request, and shows what it prints. */
export class ConsoleView {
  private readonly log: HTMLElement = byId("console-log");
  /** The output is "awaited" from an edit until it is known. After an error there is none. */
  private script: Script | "awaited" | undefined;
  private sandbox: SandboxClient | undefined;
  /** A run is "requested" if Run was pressed while the output was awaited. */
  private state: RunState | "requested" | undefined;
  private uncaughtCount: number = 0;
  private scrollRequest: number | undefined;

  constructor(private readonly events: ConsoleEvents) {
    byId("console-run").addEventListener("click", () => this.run());
    byId("console-stop").addEventListener("click", () => this.stop());
  }

  get isOffered(): boolean {
    return !byId("console").hidden;
  }

  get isRunning(): boolean {
    return this.state === "busy" || this.state === "requested";
  }

  show({ whole, scriptOrigins }: NonNullable<Run["output"]>, program: string): void {
    byId("console").hidden = !scriptOrigins;
    this.script = scriptOrigins && { text: whole, origins: scriptOrigins, program: new Source(PROGRAM, program) };
    if (this.state === "requested") this.run();
  }

  /** Called when an edit has been worked out. If it gave no output, there is nothing to run. */
  settle(): void {
    if (this.script === "awaited") this.script = undefined;
    if (this.state === "requested") this.stop("Not run, since there is no output.");
    this.showButtons();
  }

  /** Stops the run. What it printed stays, but its places no longer match the program. */
  outdate(): void {
    this.script = "awaited";
    this.stop("Stopped by an edit.");
    this.log.classList.add("outdated");
    for (const link of this.log.querySelectorAll("button")) link.disabled = true;
  }

  clear(): void {
    this.stop();
    fill(this.log);
    this.enter(undefined, INVITATION);
    byId("console").hidden = true;
  }

  run(): void {
    const { script } = this;
    if (!script) return;
    this.sandbox?.stop();
    this.uncaughtCount = 0;
    this.log.classList.remove("outdated");
    fill(this.log);
    this.enter(script === "awaited" ? "requested" : "busy", "Running…");
    if (script !== "awaited") this.start(script);
  }

  stop(words: string = "Stopped."): void {
    this.sandbox?.stop();
    this.sandbox = undefined;
    this.enter(undefined, this.isRunning ? words : undefined);
  }

  private start(script: Script): void {
    let locate: Locate;
    const text = script.text.text().then((whole) => {
      locate = locator(whole, script);
      return whole;
    });
    this.sandbox = new SandboxClient(text, {
      onEntry: (entry: ConsoleEntry): void => this.append(entry, locate),
      onState: (state: RunState): void => void (state !== this.state && this.enter(state, this.describe(state))),
    });
  }

  private describe(state: RunState): string {
    if (state === "busy") return "Running…";
    if (state === "overflowed") return `Stopped at the limit of ${LIMITS}.`;
    if (state === "unavailable") return "The sandbox did not start. Its server may be down, or may forbid frames.";
    if (this.uncaughtCount > 0) return `Finished, with ${count(this.uncaughtCount, "uncaught error")}.`;
    return this.log.hasChildNodes() ? "Finished." : "Finished, and printed nothing.";
  }

  private enter(state: RunState | "requested" | undefined, words?: string): void {
    const status = byId("console-status");
    this.state = state;
    // A screen reader would repeat words that are written again.
    if (words !== undefined && words !== status.textContent) status.textContent = words;
    this.showButtons();
    this.events.onChange();
  }

  /** The buttons are never `disabled`, which would lose the keyboard's focus. */
  private showButtons(): void {
    byId("console-run").ariaDisabled = String(!this.script);
    byId("console-stop").ariaDisabled = String(!this.isRunning);
  }

  private append({ level, text, stack }: ConsoleEntry, locate: Locate): void {
    if (level === "uncaught") this.uncaughtCount++;
    const frames = stack.flatMap((frame) => {
      const at = locate(frame);
      if (!at) return [];
      const link = button({ class: "place" }, () => this.events.goTo(at), at.label);
      return html("div", { class: "aside" }, "at ", link, frame.name && ` in ${frame.name}`);
    });
    this.followEnd();
    const label = level === "log" ? [] : [html("b", {}, level), " "];
    this.log.append(html("div", { class: level }, html("div", {}, ...label, text), ...frames));
  }

  /** Keeps the end in sight, unless the user has scrolled up. Measuring for every entry would lay out the page each time. */
  private followEnd(): void {
    if (this.scrollRequest !== undefined) return;
    const { log } = this;
    const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 20;
    this.scrollRequest = requestAnimationFrame(() => {
      this.scrollRequest = undefined;
      if (isAtEnd) log.scrollTop = log.scrollHeight;
    });
  }
}

/** Finds the place in the program that a place in `text` comes from. */
function locator(text: string, { origins, program }: Script): Locate {
  let lineStarts: number[] | undefined;
  return ({ line, column }: StackFrame): ProblemLocation | undefined => {
    // A JavaScript engine also ends a line at the two Unicode separators.
    lineStarts ??= [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length)];
    const offset = line <= lineStarts.length ? sourceOf(origins, lineStarts[line - 1] + column - 1) : undefined;
    if (offset === undefined) return undefined;
    return { file: PROGRAM, from: offset, to: offset, label: place({ source: program, start: offset, end: offset }) };
  };
}
