import type { Files } from "../algebra/evaluate.ts";
import { Source } from "../text/source.ts";
import { sourceOf } from "./options.ts";
import type { LoadOptions } from "./types.ts";

/** The library's texts by file name. The build fills them in, so that they are there in a browser too. */
declare const SHIPPED_FILES: Readonly<Record<string, string>>;

const SHIPPED: ReadonlyMap<string, Source> = new Map(
  Object.entries(SHIPPED_FILES).map(([name, text]) => [name, new Source(name, text)]),
);

export function isShipped(source: Source): boolean {
  return SHIPPED.get(source.name) === source;
}

/** Finds an included file among the given ones, beside the file that names it, and then in the shipped library. */
export class GivenFiles implements Files {
  private readonly opened: Map<string, Source | undefined> = new Map();
  private readonly texts: ReadonlyMap<string, string>;

  constructor(private readonly given: LoadOptions["files"] = {}) {
    this.texts = new Map(Object.entries(given).map(([path, text]) => [normalised(path), text]));
  }

  open(name: string, from: Source): Source | undefined {
    if (isShipped(from)) return SHIPPED.get(name);
    const isAbsolute = /^([a-z]:)?\//i.test(name);
    const path = normalised(isAbsolute ? name : from.name.replace(/[^/\\]*$/, "") + name);
    if (!this.opened.has(path)) {
      const text = typeof this.given === "function" ? this.given(path) : this.texts.get(path);
      this.opened.set(path, text === undefined ? undefined : sourceOf(path, text));
    }
    return this.opened.get(path) ?? SHIPPED.get(name);
  }

  shipped(name: string): Source {
    return SHIPPED.get(name) as Source;
  }

  namesNear(): string[] {
    return [...this.texts.keys(), ...SHIPPED.keys()];
  }
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && !["", ".."].includes(parts[parts.length - 1])) parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}
