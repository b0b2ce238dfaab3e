import { count } from "../../../src/text/words.ts";
import type { Inputs, Step, StepAction, StepLayer } from "../../protocol.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import type { GoTo } from "../widgets/problem-list.ts";
import type { WorkerClient } from "../worker-client.ts";

/** A button and its key, with the position to which they lead. */
interface Move {
  readonly id: string;
  readonly key: string;
  destination(position: number, step: Step): number;
}

const MOVES: readonly Move[] = [
  { id: "step-first", key: "Home", destination: (): number => 0 },
  {
    id: "layer-back",
    key: "PageUp",
    destination: (at, step): number => boundariesOf(step).findLast((each) => each < at) ?? 0,
  },
  { id: "step-back", key: "ArrowLeft", destination: (at): number => Math.max(0, at - 1) },
  { id: "step-next", key: "ArrowRight", destination: (at, { last }): number => Math.min(last, at + 1) },
  {
    id: "layer-next",
    key: "PageDown",
    destination: (at, step): number => boundariesOf(step).find((each) => each > at) ?? step.last,
  },
  { id: "step-last", key: "End", destination: (_, { last }): number => last },
];

/** The way from the program to the output, one use of a rule or one layer at a time. */
export class StepsView {
  private readonly editor: Editor = new Editor(byId("step"), { label: "The text at this step" });
  private readonly slider: HTMLInputElement = byId("step-slider");
  private shown: Step | undefined;
  /** The position that was last asked for. It runs before the shown one while a key is held down. */
  private position: number = 0;

  /** `redraw` must call `show`, if the term and the program allow. */
  constructor(
    private readonly client: WorkerClient,
    private readonly goTo: GoTo,
    private readonly redraw: () => void,
  ) {
    for (const move of MOVES) byId(move.id).addEventListener("click", () => this.make(move));
    this.slider.addEventListener("input", () => this.moveTo(this.slider.valueAsNumber));
    const onKey = (event: KeyboardEvent): void => {
      const move = MOVES.find(({ key }) => key === event.key);
      const [target] = event.composedPath();
      const isSearching = target instanceof HTMLInputElement && target !== this.slider;
      if (!move || isSearching || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      event.stopPropagation();
      this.make(move);
    };
    for (const id of ["steps-tools", "steps-view"]) byId(id).addEventListener("keydown", onKey, { capture: true });
  }

  clear(): void {
    this.shown = undefined;
    this.position = 0;
    this.editor.load("");
    for (const id of ["step-count", "step-layers", "step-actions", "step-remark"]) fill(byId(id));
  }

  async show(inputs: Inputs): Promise<void> {
    for (let position = -1; position !== this.position; ) {
      position = this.position;
      const step = await this.client.send("step", { ...inputs, position });
      this.position = Math.min(this.position, step.last);
      position = step.position;
      this.paint(step);
    }
  }

  private make(move: Move): void {
    if (this.shown) this.moveTo(move.destination(this.position, this.shown));
  }

  private moveTo(position: number): void {
    if (position === this.position) return;
    this.position = position;
    // A new request would end the worker if the last one is slow, and all its layers would have to run again.
    if (!this.client.isBusy) this.redraw();
  }

  private paint(step: Step): void {
    const { position, last, text, colours, written, nextUse, waiting, done, next, remark } = step;
    this.shown = step;
    this.editor.update(text);
    this.editor.colour(colours);
    this.editor.decorate({ written, lit: nextUse ? [nextUse] : [], waiting });
    this.editor.reveal(written.length > 0 ? written.slice(0, 1) : nextUse ? [nextUse] : []);
    this.slider.max = String(last);
    this.slider.value = String(this.position);
    // A disabled button would lose the focus, and with it the keys.
    for (const { id, destination } of MOVES) byId(id).ariaDisabled = String(destination(position, step) === position);
    const ends = [position === 0 && "the program", position === last && "the output"].filter(Boolean).join(" is ");
    byId("step-count").textContent = `Step ${position} of ${last}${ends && `: ${ends}`}`;
    byId("step-remark").textContent = remark;
    const hasFocus = byId("steps-side").matches(":focus-within");
    fill(byId("step-layers"), ...(step.layers.length > 1 ? step.layers.map((each) => this.layer(each, step)) : []));
    fill(
      byId("step-actions"),
      done && this.action("Done", "written", done),
      next && this.action("Next", "upcoming", next),
    );
    if (hasFocus && !byId("steps-side").matches(":focus-within")) this.slider.focus({ preventScroll: true });
  }

  private layer({ name, from, to, useCount }: StepLayer, { position }: Step): HTMLElement {
    const attributes = { "aria-current": from <= position && position < to && "step", title: "Go to its beginning" };
    const uses = html("small", {}, count(useCount, "use"));
    return html(
      "li",
      {},
      button(attributes, () => this.moveTo(from), name, " ", uses),
    );
  }

  private action(title: string, kind: string, { rule, words }: StepAction): HTMLElement {
    const place = rule?.place;
    const name = place && button({ class: "place", title: place.label }, () => this.goTo(place), rule.name);
    return html(
      "p",
      { class: kind },
      html("b", {}, title),
      " ",
      name ?? rule?.name,
      rule && " ",
      rule && html("code", {}, rule.rightSide),
      words,
    );
  }
}

/** The positions at which a layer begins or ends. */
function boundariesOf({ layers }: Step): number[] {
  return layers.flatMap(({ from, to }) => [from, to]);
}
