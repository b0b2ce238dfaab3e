import type { Run } from "../../protocol.ts";
import { byId } from "../widgets/dom.ts";
import { Editor } from "../widgets/editor.ts";
import { type Match, NO_MATCH, OriginMap } from "./origin-map.ts";

/** The output, and the light that ties it to the program. */
export class OutputView {
  private readonly editor: Editor;
  private readonly download: HTMLAnchorElement = byId("download");
  private origins: OriginMap | undefined;
  private lit: string = "";

  constructor(private readonly program: Editor) {
    const onPoint = (offset: number | undefined): void =>
      this.light(offset === undefined ? undefined : this.origins?.atOutput(offset), this.program);
    this.editor = new Editor(byId("output"), { label: "Output", onPoint });
  }

  pointAtProgram(offset: number | undefined): void {
    this.light(offset === undefined ? undefined : this.origins?.atProgram(offset), this.editor);
  }

  show({ shown, length, whole, pieces }: NonNullable<Run["output"]>, program: string): void {
    this.editor.update(shown);
    this.origins = new OriginMap(pieces, program, shown);
    const [part, all] = [shown.length, length].map((amount) => amount.toLocaleString("en"));
    byId("cut").textContent =
      shown.length < length ? `The first ${part} of ${all} characters. Download gives them all.` : "";
    URL.revokeObjectURL(this.download.href);
    // A blob's address is of the page's origin, so its type must be one that no browser shows as a page.
    this.download.href = URL.createObjectURL(new Blob([whole], { type: "application/octet-stream" }));
    this.download.hidden = false;
  }

  /** The text stays until there is a new one, but no longer belongs to the program. */
  outdate(): void {
    this.origins = undefined;
    // An editor cannot be changed while it reports an edit.
    queueMicrotask(() => this.light(undefined));
  }

  clear(): void {
    this.editor.load("");
    this.download.hidden = true;
    byId("cut").textContent = "";
  }

  private light(match: Match = NO_MATCH, revealed?: Editor): void {
    const key = JSON.stringify(match);
    if (key === this.lit) return;
    this.lit = key;
    this.program.light(match.program, revealed === this.program);
    this.editor.light(match.output, revealed === this.editor);
  }
}
