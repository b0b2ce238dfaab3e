// Writes values as text, much as Node's console does.
import { builtins } from "./builtins.ts";

const MAX_DEPTH: number = 6;
const MAX_ITEMS: number = 100;
/** Shared parts can make a small value very large as text, so one value shows no more than this many objects. */
const MAX_OBJECTS: number = 1000;
const LINE_WIDTH: number = 72;

/** The text of `console.log(...values)`. A first string may hold `%s` and the like, which take the values after it. */
export function format(values: readonly unknown[]): string {
  const rest = [...values];
  if (typeof rest[0] === "string" && rest.length > 1)
    rest[0] = rest[0].replace(/%[sdifoOc%]/g, (specifier) =>
      specifier === "%%" ? "%" : rest.length > 1 ? substitute(specifier, rest.splice(1, 1)[0]) : specifier,
    );
  return rest.map((value) => (typeof value === "string" ? value : inspect(value))).join(" ");
}

function substitute(specifier: string, value: unknown): string {
  if (specifier === "%c") return "";
  if (specifier === "%s") return format([value]);
  if (specifier === "%o" || specifier === "%O" || typeof value === "bigint") return inspect(value);
  const text = builtins.String(value);
  return inspect(specifier === "%f" ? builtins.Number.parseFloat(text) : builtins.Number.parseInt(text, 10));
}

export function inspect(value: unknown): string {
  return new Inspector().show(value);
}

/** What an object shows apart from its named properties. */
interface Outline {
  readonly title: string;
  /** The elements of a collection, of which at most MAX_ITEMS are listed. */
  readonly elements?: { readonly size: number; list(): string[] };
  /** Whether the elements are also properties. */
  readonly isIndexed?: boolean;
  /** Whether the title stands alone if there are no properties. */
  readonly isAtom?: boolean;
}

class Inspector {
  private readonly ancestors: object[] = [];
  private objects: number = 0;

  show(value: unknown): string {
    if (typeof value === "string") return builtins.JSON.stringify(value);
    if (typeof value === "bigint") return `${value}n`;
    if (value === null || (typeof value !== "object" && typeof value !== "function"))
      return builtins.Object.is(value, -0) ? "-0" : builtins.String(value);
    if (this.ancestors.includes(value)) return "[Circular]";
    const { title, elements, isIndexed, isAtom } = this.outline(value);
    if (this.ancestors.length >= MAX_DEPTH || ++this.objects > MAX_OBJECTS)
      return isAtom ? title : `[${classOf(value) ?? "Object"}]`;
    // Listing the keys of a long array would take time and memory for each element.
    const keys = isIndexed && (elements?.size ?? 0) > MAX_ITEMS ? [] : keysOf(value, isIndexed ?? false);
    this.ancestors.push(value);
    const items = [
      ...(elements?.list() ?? []),
      ...remainder(elements?.size ?? 0),
      ...keys.slice(0, MAX_ITEMS).map((key) => `${keyText(key)}: ${this.property(value, key)}`),
      ...remainder(keys.length),
    ];
    this.ancestors.pop();
    if (isAtom && items.length === 0) return title;
    return (title && `${title} `) + bracketed(items, isIndexed ?? false);
  }

  private outline(value: object): Outline {
    const name = classOf(value) ?? "[Object: null prototype]";
    if (typeof value === "function") {
      const kind = builtins.Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false ? "class" : name;
      const own = typeof value.name === "string" && value.name;
      return { title: `[${kind} ${own || "(anonymous)"}]`, isAtom: true };
    }
    // A prototype passes `instanceof` for its parent class, but has no contents.
    if (builtins.Object.hasOwn(value, "constructor")) return { title: "" };
    if (value instanceof builtins.Error) return { title: errorTitle(value), isAtom: true };
    if (value instanceof builtins.RegExp) return { title: `${value}`, isAtom: true };
    if (value instanceof builtins.Date) return { title: value.toJSON() ?? "Invalid Date", isAtom: true };
    if (value instanceof builtins.Map || value instanceof builtins.Set) {
      const list = (): string[] => {
        const items: string[] = [];
        for (const [key, item] of value.entries()) {
          if (items.length === MAX_ITEMS) break;
          items.push(value instanceof builtins.Map ? `${this.show(key)} => ${this.show(item)}` : this.show(item));
        }
        return items;
      };
      return { title: `${name}(${value.size})`, elements: { size: value.size, list } };
    }
    if (builtins.Array.isArray(value) || (builtins.ArrayBuffer.isView(value) && "length" in value)) {
      const size = value.length as number;
      const list = (): string[] =>
        builtins.Array.from({ length: builtins.Math.min(size, MAX_ITEMS) }, (_, i) => this.property(value, i));
      return { title: name === "Array" ? "" : `${name}(${size})`, elements: { size, list }, isIndexed: true };
    }
    if (value instanceof builtins.Number || value instanceof builtins.String || value instanceof builtins.Boolean)
      return { title: `[${name}: ${this.show(value.valueOf())}]`, isAtom: true };
    // The contents of a promise or a weak map cannot be seen, and `Promise {}` would say that there are none.
    const tag: unknown = builtins.Reflect.get(value, builtins.Symbol.toStringTag);
    if (typeof tag === "string") return { title: `[${tag}]`, isAtom: true };
    return { title: name === "Object" ? "" : name };
  }

  /** A getter is not called, since printing should not change what the program does. */
  private property(owner: object, key: PropertyKey): string {
    const descriptor = builtins.Object.getOwnPropertyDescriptor(owner, key);
    if (!descriptor) return "<empty>";
    return "value" in descriptor ? this.show(descriptor.value) : descriptor.get ? "[Getter]" : "[Setter]";
  }
}

function classOf(value: object): string | undefined {
  const prototype = builtins.Object.getPrototypeOf(value);
  if (prototype === null) return undefined;
  const name: unknown = prototype.constructor?.name;
  return typeof name === "string" && name !== "" ? name : "Object";
}

/** A subclass of Error seldom sets `name`, and is then known by its class. */
function errorTitle(error: Error): string {
  const name = error.name === "Error" ? classOf(error) : error.name;
  return error.message ? `${name}: ${error.message}` : `${name}`;
}

function keysOf(value: object, isIndexed: boolean): (string | symbol)[] {
  const isError = value instanceof builtins.Error;
  return builtins.Reflect.ownKeys(value).filter((key) => {
    if (isError && (key === "cause" || key === "errors")) return true;
    if (isError && (key === "name" || key === "message")) return false;
    if (isIndexed && typeof key === "string" && /^\d+$/.test(key)) return false;
    return builtins.Object.getOwnPropertyDescriptor(value, key)?.enumerable;
  });
}

function keyText(key: string | symbol): string {
  if (typeof key === "symbol") return `[${key.toString()}]`;
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(key) ? key : builtins.JSON.stringify(key);
}

function remainder(size: number): string[] {
  return size > MAX_ITEMS ? [`… ${size - MAX_ITEMS} more`] : [];
}

/** Items that do not fit on one line get a line each, except that the short elements of an array share lines. */
function bracketed(items: readonly string[], isArray: boolean): string {
  const [open, close] = isArray ? "[]" : "{}";
  if (items.length === 0) return open + close;
  const joined = items.join(", ");
  const isFlat = !joined.includes("\n");
  if (isFlat && joined.length <= LINE_WIDTH) return `${open} ${joined} ${close}`;
  const sharesLines = isArray && isFlat && items.every((item) => item.length <= LINE_WIDTH / 4);
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (sharesLines && last >= 0 && lines[last].length + item.length + 2 <= LINE_WIDTH) lines[last] += `, ${item}`;
    else lines.push(item);
  }
  return `${open}\n  ${lines.join(",\n").replaceAll("\n", "\n  ")}\n${close}`;
}
