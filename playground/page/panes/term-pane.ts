import { type Problem, type ProblemLocation, TERM } from "../../protocol.ts";
import { textOfFile } from "../state/examples.ts";
import { byId, fill } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { type GoTo, problemItems } from "../widgets/problem-list.ts";
import { NOTATION } from "../widgets/syntax-highlighting.ts";
import { Tabs } from "../widgets/tabs.ts";

/** The term, with a tab for each file that it includes. */
export class TermPane {
  readonly editor: Editor;
  private readonly viewer: Editor = new Editor(byId("file"), { label: "Included file", language: NOTATION });
  private readonly tabs: Tabs<string> = new Tabs(byId("files"), (name) => this.open(name));
  private opened: string = TERM;
  private problems: readonly Problem[] = [];

  constructor(
    onEdit: () => void,
    private readonly goTo: GoTo,
  ) {
    const placeholder = 'A grammar or a transformation, such as { e.one : "1" ; }';
    this.editor = new Editor(byId("term"), { label: "Term", language: NOTATION, placeholder, onEdit });
  }

  load(text: string): void {
    this.editor.load(text);
    this.showIncludes([]);
    this.showProblems([]);
  }

  showIncludes(names: readonly string[]): void {
    this.tabs.offer(new Map([[TERM, "Term"], ...names.map((name) => [name, name] as const)]));
    this.open(names.includes(this.opened) ? this.opened : TERM);
  }

  showProblems(problems: readonly Problem[]): void {
    this.problems = problems;
    this.editor.mark(problems, TERM);
    if (this.opened !== TERM) this.viewer.mark(problems, this.opened);
    fill(byId("term-problems"), ...problemItems(problems, this.goTo));
  }

  reveal(place: ProblemLocation): void {
    this.open(place.file);
    (place.file === TERM ? this.editor : this.viewer).select(place);
  }

  private open(name: string): void {
    if (name !== TERM && name !== this.opened) {
      this.viewer.load(textOfFile(name));
      this.viewer.mark(this.problems, name);
    }
    this.opened = name;
    this.tabs.select(name);
    byId("term").hidden = name !== TERM;
    byId("included").hidden = name === TERM;
  }
}
