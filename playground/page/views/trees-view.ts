import type { Inputs, Picture, Side } from "../../protocol.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";
import type { Editor } from "../widgets/editor.ts";
import type { WorkerClient } from "../worker-client.ts";
import { centre, drawTree } from "./draw-tree.ts";

const SIDES: readonly Side[] = ["source", "target"];
const CAPTIONS: Readonly<Record<Side, readonly [title: string, marks: string]>> = {
  source: ["Source tree", "replaced by a rule"],
  target: ["Target tree", "written by a template"],
};

/** The program's tree and the output's. Each shows its top, and a click goes down into a part. */
export class TreesView {
  private readonly chains: HTMLInputElement = byId("chains");
  private readonly halves: Record<Side, HTMLElement> = { source: half(), target: half() };
  private readonly paths: Record<Side, readonly number[]> = { source: [], target: [] };
  /** The request that each half was last drawn for, as JSON. */
  private readonly drawn: Map<Side, string> = new Map();
  private inputs: string = "";

  constructor(
    private readonly client: WorkerClient,
    private readonly program: Editor,
    private readonly onChange: () => void,
  ) {
    fill(byId("trees-view"), this.halves.source, this.halves.target);
    this.chains.addEventListener("change", onChange);
  }

  clear(): void {
    this.drawn.clear();
    for (const side of SIDES) fill(this.halves[side]);
  }

  async show(inputs: Inputs): Promise<void> {
    const whole = { ...inputs, chains: this.chains.checked };
    if (JSON.stringify(whole) !== this.inputs) for (const side of SIDES) this.paths[side] = [];
    this.inputs = JSON.stringify(whole);
    for (const side of SIDES) {
      const request = { ...whole, side, path: this.paths[side] };
      if (this.drawn.get(side) === JSON.stringify(request)) continue;
      this.draw(side, await this.client.send("tree", request));
      this.drawn.set(side, JSON.stringify(request));
    }
  }

  private draw(side: Side, picture: Picture): void {
    const [title, marks] = CAPTIONS[side];
    const path = this.paths[side];
    const go = (to: readonly number[]): void => {
      this.paths[side] = to;
      this.onChange();
    };
    const drawing = drawTree(picture, title, {
      onOpen: (below: number[]): void => go([...path, ...below]),
      onPoint: (part?: Picture): void => this.program.highlight(part?.origin ? [part.origin] : [], true),
    });
    const has = (selector: string): boolean => drawing.querySelector(selector) !== null;
    const caption = html(
      "div",
      { class: "caption" },
      html("h3", {}, title),
      has(".marked") && html("span", { class: "legend" }, marks),
      has(".folded") && html("span", { class: "muted" }, "Click a + to open it."),
      path.length > 0 && button({}, () => go(path.slice(0, -1)), "Up"),
      path.length > 0 && button({}, () => go([]), "Whole tree"),
    );
    const frame = html("div", { class: "frame" }, drawing);
    const hadFocus = this.halves[side].contains(document.activeElement);
    fill(this.halves[side], caption, frame);
    centre(frame);
    if (hadFocus) drawing.querySelector("g")?.focus({ preventScroll: true });
  }
}

function half(): HTMLElement {
  return html("div", { class: "stack" });
}
