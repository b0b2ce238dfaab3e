// What the sandbox tells the page. The program shares a realm with the sender, so the page checks every message.

export const LEVELS = ["log", "warning", "error", "uncaught"] as const;
export type Level = (typeof LEVELS)[number];

/** A place in the JavaScript text. Both numbers count from 1, and a column counts UTF-16 units. */
export interface StackFrame {
  readonly line: number;
  readonly column: number;
  /** The function's name, or empty. */
  readonly name: string;
}

export interface ConsoleEntry {
  readonly level: Level;
  readonly text: string;
  /** The innermost call comes first. */
  readonly stack: readonly StackFrame[];
}

/** A program is `idle` while it has no timer pending. An entry says that it is `busy`, too. */
export type SandboxMessage = ConsoleEntry | "busy" | "idle";

export const MAX_ENTRIES: number = 2_000;
export const MAX_CHARACTERS: number = 200_000;
export const MAX_FRAMES: number = 8;
export const MAX_NAME: number = 100;

/** Counts a run's output. The sandbox does so in order not to flood the page, and the page because it cannot trust that. */
export class OutputQuota {
  private entries: number = 0;
  private characters: number = 0;

  get isExceeded(): boolean {
    return this.entries > MAX_ENTRIES || this.characters > MAX_CHARACTERS;
  }

  /** Counts an entry, and returns as much of its text as fits, or undefined if there is no room for the entry. */
  take(text: string): string | undefined {
    const room = MAX_CHARACTERS - this.characters;
    this.entries++;
    this.characters += text.length;
    if (!this.isExceeded) return text;
    return this.entries <= MAX_ENTRIES && room > 0 ? text.slice(0, room) : undefined;
  }
}
