import { shorten } from "../../../src/text/words.ts";
import type { AmbiguityCheck, AmbiguityPictures } from "../../protocol.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";
import { type GoTo, problemItems } from "../widgets/problem-list.ts";
import { centre, drawTree } from "./draw-tree.ts";

const MEANINGS: Readonly<Record<AmbiguityCheck["verdict"], string>> = {
  unambiguous: "This is a proof, and holds for every grammar in the term.",
  ambiguous: "",
  undecided: "The grammar may still be unambiguous.",
};

/** The verdict on the term's grammars, and the two trees of each ambiguity, the program's own first. */
export class AmbiguityView {
  private readonly verdict: HTMLElement = html("div");
  private readonly inProgram: HTMLElement = html("div");
  private readonly inGrammar: HTMLElement = html("div");
  private checked: AmbiguityCheck | undefined;
  private isProgramAmbiguous: boolean = false;

  constructor(
    private readonly tab: HTMLElement,
    private readonly goTo: GoTo,
    private readonly searchLonger: () => void,
  ) {
    fill(byId("ambiguity-view"), this.verdict, this.inProgram, this.inGrammar);
  }

  showProgram(ambiguity: AmbiguityPictures | undefined): void {
    this.isProgramAmbiguous = ambiguity !== undefined;
    fill(this.inProgram, ambiguity && figure(ambiguity));
    this.finish();
  }

  /** Shows the result of the check or, given a string, the reason why there is none. */
  showCheck(checked: AmbiguityCheck | string): void {
    this.checked = typeof checked === "string" ? undefined : checked;
    if (typeof checked === "string") {
      fill(this.verdict, html("p", { class: "muted" }, checked));
      fill(this.inGrammar);
    } else {
      const { verdict, summary, isFinished, problems, ambiguities } = checked;
      const sentence = html("b", { class: verdict }, `${summary[0].toUpperCase()}${summary.slice(1)}.`);
      const longer = verdict === "undecided" && !isFinished && button({}, this.searchLonger, "Search for a minute");
      fill(this.verdict, html("p", {}, sentence, " ", MEANINGS[verdict], " ", longer));
      const undrawn = problems.filter(({ severity }) => verdict !== "ambiguous" || severity === "note");
      const list = html("ul", { class: "problems" }, ...problemItems(undrawn, this.goTo));
      fill(this.inGrammar, ...ambiguities.map(figure), list);
    }
    this.finish();
  }

  showStopped(): void {
    this.showCheck("");
    fill(this.verdict, html("p", {}, "The check was stopped. ", button({}, this.searchLonger, "Search for a minute")));
  }

  /** Scrolls each tree to its marks. A hidden frame cannot scroll, so this must also be called when the view opens. */
  centre(): void {
    for (const frame of byId("ambiguity-view").querySelectorAll<HTMLElement>(".frame")) centre(frame);
  }

  private finish(): void {
    this.tab.dataset.verdict = this.isProgramAmbiguous ? "ambiguous" : (this.checked?.verdict ?? "");
    this.centre();
  }
}

function figure({ title, text, pictures, help }: AmbiguityPictures): HTMLElement {
  const frames = pictures.map((picture, i) =>
    html("div", { class: "frame" }, drawTree(picture, i === 0 ? "One reading" : "Another reading")),
  );
  return html(
    "figure",
    {},
    html(
      "figcaption",
      { class: "caption" },
      html("h3", {}, title),
      html("span", {}, text === "" ? "the empty text" : html("code", {}, shorten(text, 120)), " has two trees"),
      html("span", { class: "legend" }, "only in this tree"),
    ),
    html("div", { class: "halves" }, ...frames),
    help !== undefined && html("p", { class: "remark" }, html("b", {}, "help"), " ", help),
  );
}
