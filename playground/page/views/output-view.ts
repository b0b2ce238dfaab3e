import type { Run } from "../../protocol.ts";
import { byId } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { type Match, NO_MATCH, OriginMap } from "./origin-map.ts";

/** Shows the output, and highlights the parts of the program and of the output that belong together. */
export class OutputView {
  private readonly editor: Editor;
  private readonly download: HTMLAnchorElement = byId("download");
  private origins: OriginMap | undefined;
  private highlighted: string = "";

  constructor(private readonly program: Editor) {
    const onPoint = (offset: number | undefined): void =>
      this.highlight(offset === undefined ? undefined : this.origins?.atOutput(offset), this.program);
    this.editor = new Editor(byId("output"), { label: "Output", onPoint });
  }

  pointAtProgram(offset: number | undefined): void {
    this.highlight(offset === undefined ? undefined : this.origins?.atProgram(offset), this.editor);
  }

  show({ shown, length, whole, segments }: NonNullable<Run["output"]>, program: string): void {
    this.editor.update(shown);
    this.origins = new OriginMap(segments, program, shown);
    const [part, all] = [shown.length, length].map((amount) => amount.toLocaleString("en"));
    byId("cut").textContent =
      shown.length < length ? `The first ${part} of ${all} characters. Download gives them all.` : "";
    URL.revokeObjectURL(this.download.href);
    // A blob's address is of the page's origin, so its type must be one that no browser shows as a page.
    this.download.href = URL.createObjectURL(new Blob([whole], { type: "application/octet-stream" }));
    this.download.hidden = false;
  }

  /**
   * Turns highlighting off. The old output stays visible until there is a new one, but no longer matches the program.
   */
  outdate(): void {
    this.origins = undefined;
    // An editor cannot be changed while it reports an edit.
    queueMicrotask(() => this.highlight(undefined));
  }

  clear(): void {
    this.editor.load("");
    this.download.hidden = true;
    byId("cut").textContent = "";
  }

  private highlight(match: Match = NO_MATCH, revealed?: Editor): void {
    const key = JSON.stringify(match);
    if (key === this.highlighted) return;
    this.highlighted = key;
    this.program.highlight(match.program, revealed === this.program);
    this.editor.highlight(match.output, revealed === this.editor);
  }
}
