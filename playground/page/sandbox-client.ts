import * as z from "zod/mini";
import {
  type ConsoleEntry,
  LEVELS,
  MAX_FRAMES,
  MAX_NAME,
  OutputQuota,
  type SandboxMessage,
} from "../sandbox/messages.ts";
import { html } from "./widgets/dom.ts";

/** A run is `idle` when it seems to have finished, but could still wake up. The states after that one are final. */
export type RunState = "busy" | "idle" | "finished" | "overflowed" | "unavailable";

export interface SandboxEvents {
  onEntry(entry: ConsoleEntry): void;
  onState(state: RunState): void;
}

/** How long the sandbox may take to answer once its frame has loaded. A frame that was refused fires `load` too. */
const START_MS: number = 15_000;
/** How long an idle program is kept, since it may wait for something other than a timer, such as a digest. */
const LINGER_MS: number = 5_000;

const POSITIVE: z.ZodMiniType<number> = z.int().check(z.positive());
const MESSAGE: z.ZodMiniType<SandboxMessage> = z.union([
  z.enum(["busy", "idle"]),
  z.object({
    level: z.enum(LEVELS),
    text: z.string(),
    stack: z
      .array(z.object({ line: POSITIVE, column: POSITIVE, name: z.string().check(z.maxLength(MAX_NAME)) }))
      .check(z.maxLength(MAX_FRAMES)),
  }),
]);

/** One run of a JavaScript program, in a frame of its own that has no origin and no network. */
export class SandboxClient {
  private readonly frame: HTMLIFrameElement;
  private readonly channel: MessageChannel = new MessageChannel();
  private readonly quota: OutputQuota = new OutputQuota();
  private deadline: number | undefined;

  constructor(
    program: Promise<string>,
    private readonly events: SandboxEvents,
  ) {
    this.frame = html("iframe", { sandbox: "allow-scripts", src: "playground-sandbox.html", hidden: "" });
    this.frame.onload = async (): Promise<void> => {
      const text = await program;
      if (!this.frame.contentWindow) return;
      // An opaque origin has no name to address it by.
      this.frame.contentWindow.postMessage(text, "*", [this.channel.port2]);
      this.deadline = setTimeout(() => this.end("unavailable"), START_MS);
    };
    this.channel.port1.onmessage = ({ data }: MessageEvent<unknown>): void => this.receive(data);
    document.body.append(this.frame);
  }

  /** Removing the frame ends its workers, even in the middle of a loop. No event follows. */
  stop(): void {
    clearTimeout(this.deadline);
    this.channel.port1.onmessage = null;
    this.channel.port1.close();
    this.frame.remove();
  }

  private receive(data: unknown): void {
    const { data: message } = MESSAGE.safeParse(data);
    if (message === undefined) return;
    clearTimeout(this.deadline);
    if (message === "idle") this.deadline = setTimeout(() => this.end("finished"), LINGER_MS);
    if (typeof message === "object") {
      const text = this.quota.take(message.text);
      if (text !== undefined) this.events.onEntry({ ...message, text });
    }
    if (this.quota.isExceeded) this.end("overflowed");
    else this.events.onState(message === "idle" ? "idle" : "busy");
  }

  private end(state: RunState): void {
    this.stop();
    this.events.onState(state);
  }
}
