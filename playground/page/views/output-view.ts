import { OUTPUT, type Problem, type Run } from "../../protocol.ts";
import { button, byId, fill } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { type GoTo, problemItems } from "../widgets/problem-list.ts";
import { type Match, NO_MATCH, OriginMap } from "./origin-map.ts";

export interface OutputEvents {
  onEdit(): void;
  /** Called when the user leaves an edited output that the program has followed, but that the term writes otherwise. */
  onLeave(): void;
  readonly goTo: GoTo;
}

/**
 * Shows the output, and highlights the parts of the program and of the output that belong together. Where the term has
 * an inverse, the user may edit the output.
 */
export class OutputView {
  readonly editor: Editor;
  private readonly download: HTMLAnchorElement = byId("download");
  private origins: OriginMap | undefined;
  private highlighted: string = "";
  /** Whether the editor holds the user's own spelling of the program's output. */
  private isRespelled: boolean = false;

  constructor(
    private readonly program: Editor,
    private readonly events: OutputEvents,
  ) {
    const onPoint = (offset: number | undefined): void =>
      this.highlight(offset === undefined ? undefined : this.origins?.atOutput(offset), this.program);
    const onLeave = (): void => void (this.isRespelled && events.onLeave());
    this.editor = new Editor(byId("output"), { label: "Output", onPoint, onLeave, onEdit: events.onEdit, locks: true });
  }

  pointAtProgram(offset: number | undefined): void {
    this.highlight(offset === undefined ? undefined : this.origins?.atProgram(offset), this.editor);
  }

  /** If the user has `typed` this output, it stays as it is for as long as it has the cursor. */
  show(
    { shown, length, whole, segments, readOnly }: NonNullable<Run["output"]>,
    program: string,
    typed: boolean,
  ): void {
    this.isRespelled = typed && this.editor.hasCursor && this.editor.text !== shown;
    if (!this.isRespelled) {
      this.editor.update(shown);
      this.origins = new OriginMap(segments, program, shown);
      this.showProblems([]);
    }
    this.editor.lock(readOnly !== undefined);
    const place = readOnly?.place;
    fill(
      byId("way-back"),
      readOnly?.message ?? "The term has an inverse: edit the output, and the program follows.",
      place && " ",
      place && button({ class: "place" }, () => this.events.goTo(place), place.label),
    );
    const [part, all] = [shown.length, length].map((amount) => amount.toLocaleString("en"));
    byId("cut").textContent =
      shown.length < length ? `The first ${part} of ${all} characters. Download gives them all.` : "";
    URL.revokeObjectURL(this.download.href);
    // A blob's address is of the page's origin, so its type must be one that no browser shows as a page.
    this.download.href = URL.createObjectURL(new Blob([whole], { type: "application/octet-stream" }));
    this.download.hidden = false;
  }

  showProblems(problems: readonly Problem[]): void {
    this.editor.mark(problems, OUTPUT);
    fill(byId("output-problems"), ...problemItems(problems, this.events.goTo));
  }

  /**
   * Turns highlighting off. The old output stays visible until there is a new one, but no longer matches the program.
   * So unless it is being `typed`, it is locked: an edit of it would undo the program's.
   */
  outdate(typed: boolean): void {
    this.origins = undefined;
    this.isRespelled = false;
    // An editor cannot be changed while it reports an edit.
    queueMicrotask(() => {
      this.highlight(undefined);
      if (typed) return;
      this.editor.lock(true);
      this.showProblems([]);
    });
  }

  clear(): void {
    this.editor.load("");
    this.download.hidden = true;
    for (const id of ["cut", "way-back"]) fill(byId(id));
  }

  private highlight(match: Match = NO_MATCH, revealed?: Editor): void {
    const key = JSON.stringify(match);
    if (key === this.highlighted) return;
    this.highlighted = key;
    this.program.highlight(match.program, revealed === this.program);
    this.editor.highlight(match.output, revealed === this.editor);
  }
}
