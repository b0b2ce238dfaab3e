import { count } from "../../../src/text/words.ts";
import type { Problem, ProblemLocation } from "../../protocol.ts";
import { button, html } from "./dom.ts";

const MAX_LISTED: number = 30;

export type GoTo = (place: ProblemLocation) => void;

/** The items of a list of problems. Each place leads to its text. */
export function problemItems(problems: readonly Problem[], goTo: GoTo): HTMLElement[] {
  const link = (place: ProblemLocation | undefined): HTMLElement | undefined =>
    place && button({ class: "place" }, () => goTo(place), place.label);
  const items = problems
    .slice(0, MAX_LISTED)
    .map(({ severity, message, place, notes, help }) =>
      html(
        "li",
        { class: severity },
        html("div", {}, html("b", {}, severity), " ", link(place), " ", message),
        ...notes.map((note) =>
          html(
            "div",
            { class: note.place ? "aside" : "aside aligned" },
            link(note.place),
            note.place && " ",
            note.message,
          ),
        ),
        help !== undefined && html("div", { class: "aside" }, html("b", {}, "help"), " ", help),
      ),
    );
  const rest = problems.length - items.length;
  return rest > 0 ? [...items, html("li", {}, `and ${count(rest, "other")}`)] : items;
}
