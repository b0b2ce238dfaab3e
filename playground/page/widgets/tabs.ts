import { button, fill, moveByArrows } from "./dom.ts";

export class Tabs<Name extends string> {
  private tabs: Map<Name, HTMLElement> = new Map();

  constructor(
    private readonly list: HTMLElement,
    private readonly onChoose: (name: Name) => void,
  ) {
    moveByArrows(list, () => [...this.tabs.values()]);
  }

  /** A tab that stays keeps its element, and so its focus. */
  offer(labels: ReadonlyMap<Name, string>): void {
    if ([...labels.keys()].join("\n") === [...this.tabs.keys()].join("\n")) return;
    const tabFor = (name: Name, label: string): HTMLElement =>
      button({ role: "tab" }, () => this.onChoose(name), label);
    this.tabs = new Map(Array.from(labels, ([name, label]) => [name, this.tabs.get(name) ?? tabFor(name, label)]));
    fill(this.list, ...this.tabs.values());
  }

  tab(name: Name): HTMLElement | undefined {
    return this.tabs.get(name);
  }

  select(chosen: Name): void {
    for (const [name, tab] of this.tabs) {
      tab.ariaSelected = String(name === chosen);
      tab.tabIndex = name === chosen ? 0 : -1;
    }
  }
}
