import { PROGRAM, type Problem, type Reduction } from "../../protocol.ts";
import type { Sample } from "../state/examples.ts";
import { byId, fill, html } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { type GoTo, problemItems } from "../widgets/problem-list.ts";

export interface ProgramEvents {
  onEdit(): void;
  onSample(sample: Sample): void;
  onPoint(offset: number | undefined): void;
  readonly goTo: GoTo;
}

/** The program, its start, and the example's other programs. */
export class ProgramPane {
  readonly editor: Editor;
  private readonly starts: HTMLSelectElement = byId("start");
  private readonly menu: HTMLSelectElement = byId("samples");
  private samples: readonly Sample[] = [];

  constructor(private readonly events: ProgramEvents) {
    const onEdit = (): void => {
      this.menu.selectedIndex = 0;
      events.onEdit();
    };
    const placeholder = "A text in the term's source language";
    this.editor = new Editor(byId("program"), { label: "Program", placeholder, onEdit, onPoint: events.onPoint });
    this.starts.addEventListener("change", events.onEdit);
    this.menu.addEventListener("change", () => events.onSample(this.samples[this.menu.selectedIndex - 1]));
  }

  get start(): string {
    return this.starts.value;
  }

  load(program: string, start: string, samples: readonly Sample[]): void {
    this.editor.load(program);
    this.offerStarts(start, { nonterminals: [] });
    this.showProblems([]);
    this.samples = samples;
    this.menu.hidden = samples.length < 2;
    fill(
      this.menu,
      html("option", { disabled: "" }, "Samples…"),
      ...samples.map(({ name }) => html("option", {}, name)),
    );
    this.menu.selectedIndex = samples.findIndex((each) => each.program === program && each.start === start) + 1;
  }

  /** Takes the program that was found for an edited output. */
  follow(program: string): void {
    if (program !== this.editor.text) this.menu.selectedIndex = 0;
    this.editor.update(program);
  }

  /** The chosen start stays on offer, though the term may have lost it in the middle of an edit. */
  offerStarts(chosen: string, { nonterminals, ownStart }: Pick<Reduction, "nonterminals" | "ownStart">): void {
    const names = [...new Set([...nonterminals, chosen])].filter(Boolean);
    const own = ownStart ?? "…";
    if ([own, ...names].join() !== Array.from(this.starts.options, ({ text }) => text).join())
      fill(
        this.starts,
        html("optgroup", { label: "The language's own" }, html("option", { value: "" }, own)),
        html("optgroup", { label: "Any nonterminal" }, ...names.map((value) => html("option", { value }, value))),
      );
    this.starts.value = chosen;
  }

  showProblems(problems: readonly Problem[]): void {
    this.editor.mark(problems, PROGRAM);
    fill(byId("program-problems"), ...problemItems(problems, this.events.goTo));
  }
}
