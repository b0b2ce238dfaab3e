import type { Layer } from "../../protocol.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { NOTATION } from "../widgets/syntax-highlighting.ts";
import type { WorkerClient } from "../worker-client.ts";

const MAX_SHOWN: number = 1_000_000;

/** The term as a stack of boxes, each of which opens its reduced constant. */
export class LayersView {
  private readonly editor: Editor = new Editor(byId("constant"), { label: "Reduced constant", language: NOTATION });
  private term: string | undefined;
  private chosen: HTMLElement | undefined;

  constructor(
    private readonly client: WorkerClient,
    private readonly runTask: (task: Promise<void>) => void,
  ) {
    byId("close-constant").addEventListener("click", () => {
      this.chosen?.focus();
      this.choose(undefined);
    });
  }

  clear(): void {
    this.term = undefined;
    this.choose(undefined);
    fill(byId("layers"));
  }

  async show(term: string): Promise<void> {
    // The old boxes are disabled, since a click on one would cancel the request for the new ones.
    byId("layers").inert = term !== this.term;
    if (term === this.term) return;
    const { whole, source, target } = await this.client.send("layers", { term });
    this.clear();
    this.term = term;
    byId("layers").inert = false;
    const flow = source ? "A program goes in at the top and passes down through the layers. " : "";
    fill(
      byId("layers"),
      html("p", { class: "muted" }, `${flow}Click a box for its reduced constant, and ▸ for its parts.`),
      source && this.box(term, source, "layer end"),
      this.box(term, whole),
      target && this.box(term, target, "layer end"),
    );
  }

  private box(term: string, layer: Layer, kind: string = "layer"): HTMLElement {
    const { id, name, summary, operator, parts, isUnfolded = false } = layer;
    const open = (): void => this.runTask(this.open(head, name, { term, id }));
    const head = button({ "aria-pressed": false }, open, html("b", {}, name), " ", html("small", {}, summary));
    if (parts.length === 0) return html("div", { class: kind }, html("div", { class: "head" }, head));
    const joint = (): HTMLElement => html("span", { class: "joint" }, operator === "o" ? "↓" : operator);
    const boxes = parts.flatMap((part, i) => [i > 0 && joint(), this.box(term, part)]);
    const inner = html("div", { class: operator === "o" ? "stacked" : "beside" }, ...boxes);
    const unfold = (shows: boolean): void => {
      inner.hidden = !shows;
      toggle.ariaExpanded = String(shows);
      toggle.textContent = shows ? "▾" : "▸";
    };
    const toggle = button({ "aria-label": `Parts of ${name}` }, () => unfold(Boolean(inner.hidden)));
    unfold(isUnfolded);
    return html("div", { class: kind }, html("div", { class: "head" }, toggle, head), inner);
  }

  private async open(head: HTMLElement, name: string, request: { term: string; id: number }): Promise<void> {
    const text = await this.client.send("constant", request);
    this.choose(head);
    byId("constant-name").textContent = `${name}, reduced`;
    byId("constant-cut").textContent =
      text.length > MAX_SHOWN ? "Only its beginning is shown; banana reduce prints it all." : "";
    this.editor.load(text.slice(0, MAX_SHOWN));
    head.scrollIntoView({ block: "nearest" });
    byId("opened").scrollIntoView({ block: "nearest" });
  }

  private choose(head: HTMLElement | undefined): void {
    if (this.chosen) this.chosen.ariaPressed = "false";
    if (head) head.ariaPressed = "true";
    this.chosen = head;
    byId("opened").hidden = !head;
  }
}
