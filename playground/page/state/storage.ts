// Keeps the user's drafts and settings in the browser's storage.
import * as z from "zod/mini";
import { WORK, type Work } from "./work.ts";

/** Work that has been edited. Each has a key of its own, so that opening an example or a link loses nothing. */
export interface Draft {
  readonly id: string;
  readonly time: number;
  readonly work: Work;
}

/** What a tab shows, and the draft that its edits go to. */
export interface Current {
  readonly id?: string;
  readonly work: Work;
}

const PREFIX: string = "banana-playground:";
const DRAFTS: string = `${PREFIX}draft:`;
const CURRENT: string = `${PREFIX}current`;
const THEME: string = `${PREFIX}theme`;

const DRAFT: z.ZodMiniType<Draft> = z.object({ id: z.string(), time: z.number(), work: WORK });
const SHOWN: z.ZodMiniType<Current> = z.object({ id: z.optional(z.string()), work: WORK });

type Store = "localStorage" | "sessionStorage";

/** All saved drafts, the newest first. */
export function drafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .flatMap((key) => (key.startsWith(DRAFTS) && read("localStorage", key, DRAFT)) || [])
    .sort((a, b) => b.time - a.time);
}

/**
 * Saves an edit, and returns the draft's id, or undefined if the browser refuses. If the draft is no longer `before`,
 * another tab has changed it, and the edit goes to a new one.
 */
export function saveDraft({ id, work: before }: Current, work: Work): string | undefined {
  const stored = id === undefined ? undefined : read("localStorage", DRAFTS + id, DRAFT);
  const isOurs = stored !== undefined && haveSameTexts(stored.work, before);
  const draft: Draft = { id: isOurs ? stored.id : Math.random().toString(36).slice(2), time: Date.now(), work };
  return write("localStorage", DRAFTS + draft.id, draft) ? draft.id : undefined;
}

/** The id of a draft that holds this work. A new draft is saved if there is none. */
export function draftOf(work: Work): string | undefined {
  return drafts().find((draft) => haveSameTexts(draft.work, work))?.id ?? saveDraft({ work }, work);
}

function haveSameTexts(a: Work, b: Work): boolean {
  return a.term === b.term && a.program === b.program;
}

export function deleteDraft(id: string): void {
  attempt(() => localStorage.removeItem(DRAFTS + id));
}

/** After a reload, what this tab showed; in a new tab, the newest draft. */
export function loadCurrent(): Current | undefined {
  return read("sessionStorage", CURRENT, SHOWN) ?? drafts()[0];
}

export function saveCurrent(current: Current): boolean {
  if (write("sessionStorage", CURRENT, current)) return true;
  attempt(() => sessionStorage.removeItem(CURRENT));
  return false;
}

export function loadTheme(): "light" | "dark" | undefined {
  return read("localStorage", THEME, z.enum(["light", "dark"]));
}

export function saveTheme(theme: "light" | "dark"): void {
  write("localStorage", THEME, theme);
}

function read<T>(store: Store, key: string, schema: z.ZodMiniType<T>): T | undefined {
  return attempt(() => schema.parse(JSON.parse(window[store].getItem(key) ?? "")));
}

function write(store: Store, key: string, value: unknown): boolean {
  const perform = (): boolean => {
    window[store].setItem(key, JSON.stringify(value));
    return true;
  };
  return attempt(perform) ?? false;
}

/** Storage may be full or switched off, and may hold anything. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
