import { entryTitled, GROUPS, textOfFile } from "../state/examples.ts";
import { type Current, type Draft, deleteDraft, drafts } from "../state/storage.ts";
import { button, byId, fill, html, moveByArrows } from "../widgets/dom.ts";

const NARROW: MediaQueryList = matchMedia("(max-width: 860px)");

/** The list of examples and of the user's drafts. */
export class Sidebar {
  private readonly nav: HTMLElement = byId("examples");
  private readonly menu: HTMLElement = byId("menu");
  private readonly own: HTMLElement = html("div");
  private readonly examples: Map<string, HTMLElement> = new Map();
  private current: Current | undefined;

  constructor(private readonly onOpen: (current: Current) => void) {
    const groups = GROUPS.map(({ title, entries }) => {
      const items = entries.map(({ work }) => {
        const summary = /^\/\/ *(.*)/.exec(textOfFile(work.title))?.[1];
        const item = button({ title: summary, tabindex: -1 }, () => this.open({ work }), work.title);
        this.examples.set(work.title, item);
        return html("li", {}, item);
      });
      return html("div", {}, html("h2", {}, title), html("ul", {}, ...items));
    });
    fill(this.nav, groups[0], this.own, ...groups.slice(1));
    moveByArrows(this.nav, () => this.buttons);
    this.menu.addEventListener("click", () => this.setShown(Boolean(this.nav.hidden)));
    NARROW.addEventListener("change", () => this.setShown(!NARROW.matches));
    this.setShown(!NARROW.matches);
    addEventListener("storage", () => this.current && this.show(this.current));
  }

  show(current: Current): void {
    this.current = current;
    const focused = this.buttons.indexOf(document.activeElement as HTMLElement);
    const items = drafts().map((draft) => this.itemFor(draft, draft.id === current.id));
    fill(this.own, ...(items.length > 0 ? [html("h2", {}, "Your work"), html("ul", {}, ...items)] : []));
    const isUnedited = entryTitled(current.work.title)?.work.term === current.work.term;
    for (const [title, item] of this.examples)
      item.ariaCurrent = String(current.id === undefined && title === current.work.title && isUnedited);
    const { buttons } = this;
    const stop = buttons[focused] ?? buttons.find(({ ariaCurrent }) => ariaCurrent === "true") ?? buttons[0];
    for (const each of buttons) each.tabIndex = each === stop ? 0 : -1;
    if (focused >= 0) stop.focus();
  }

  private get buttons(): HTMLElement[] {
    return [...this.nav.querySelectorAll("button")];
  }

  private itemFor(draft: Draft, isCurrent: boolean): HTMLElement {
    const { title } = draft.work;
    const time = new Date(draft.time).toLocaleString([], {
      month: "short",
      day: "numeric",
      hour: "numeric",
      minute: "2-digit",
    });
    const remove = (): void => {
      if (!confirm(`Delete your version of “${title}” from ${time}?`)) return;
      deleteDraft(draft.id);
      if (this.current) this.show(this.current);
    };
    return html(
      "li",
      {},
      button({ "aria-current": isCurrent }, () => this.open(draft), title, html("small", {}, time)),
      button({ class: "delete", "aria-label": `Delete your version of ${title}` }, remove, "×"),
    );
  }

  private open(current: Current): void {
    this.onOpen(current);
    if (!NARROW.matches) return;
    this.setShown(false);
    this.menu.focus();
  }

  private setShown(isShown: boolean): void {
    this.nav.hidden = !isShown;
    this.menu.ariaExpanded = String(isShown);
  }
}
