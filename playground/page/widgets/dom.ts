// Helpers that build the DOM. All text goes through them as text nodes and attributes, and is never parsed as markup.

type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

function filled<T extends Element>(element: T, attributes: Attributes, children: readonly Child[]): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  fill(element, ...children);
  return element;
}

/** Arrow keys, Home and End move the focus among `items`, of which Tab stops at only one. */
export function moveByArrows(container: Element, items: () => readonly (HTMLElement | SVGElement)[]): void {
  container.addEventListener("keydown", (event) => {
    const { key, target, altKey } = event as KeyboardEvent;
    const all = items();
    const at = all.indexOf(target as HTMLElement);
    const steps = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 1, ArrowDown: at + 1, Home: 0, End: -1 };
    if (at < 0 || altKey || !Object.hasOwn(steps, key)) return;
    event.preventDefault();
    all[(steps[key as keyof typeof steps] + all.length) % all.length].focus();
  });
  container.addEventListener("focusin", ({ target }) => {
    const all = items();
    if (all.includes(target as HTMLElement)) for (const item of all) item.tabIndex = item === target ? 0 : -1;
  });
}
