// The parts of the page that know nothing of terms: the theme, the dividers and the notice.

import { loadTheme, saveTheme } from "../state/storage.ts";
import { button, byId, fill, html } from "../widgets/dom.ts";

export function setUpTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = loadTheme();
  const isDark = (): boolean => (chosen ? chosen === "dark" : system.matches);
  const apply = (): void => {
    document.documentElement.style.colorScheme = chosen ?? "";
    byId("theme").textContent = isDark() ? "Light" : "Dark";
  };
  byId("theme").addEventListener("click", () => {
    chosen = isDark() ? "light" : "dark";
    saveTheme(chosen);
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

/** Dragging a divider, or an arrow key, sets the share of its parent that lies before it. */
export function setUpDivider(divider: HTMLElement, initial: number): void {
  const parent = divider.parentElement as HTMLElement;
  let share = initial;
  const set = (wanted: number): void => {
    share = Math.max(15, Math.min(85, wanted));
    parent.style.setProperty("--share", `${share}%`);
    divider.ariaValueNow = String(Math.round(share));
  };
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    set(100 * (divider.ariaOrientation === "vertical" ? (clientX - left) / width : (clientY - top) / height));
  });
  divider.addEventListener("keydown", ({ key }) => {
    if (key.startsWith("Arrow")) set(share + (key === "ArrowLeft" || key === "ArrowUp" ? -5 : 5));
  });
  set(share);
}

export function notify(message: string, detail?: HTMLElement): void {
  fill(byId("notice"), html("span", {}, message), detail, button({}, dismissNotice, "Dismiss"));
}

export function dismissNotice(): void {
  fill(byId("notice"));
}
