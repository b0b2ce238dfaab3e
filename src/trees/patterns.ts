import * as errors from "./errors.ts";
import { elementType, type ProductionView, type Typed, type View } from "./view.ts";

/** The variables that have values so far, the latest first. A part of a list is cut out only when it is looked at. */
type Bound = { readonly name: string; readonly get: () => Typed; readonly earlier: Bound } | undefined;

/** Gives each way in which a value matches. It recurses over the pattern, never over the value. */
type Match = (subject: Typed, bound: Bound) => Iterable<Bound>;

export class Variable {
  constructor(
    readonly name: string | undefined,
    readonly isMany: boolean,
  ) {}
}

export class Pattern {
  constructor(
    readonly type: string,
    readonly match: Match,
  ) {}
}

export function typedPattern(given: unknown): Pattern {
  if (!(given instanceof Pattern)) throw errors.patternWithoutType();
  return given;
}

/** All lists of one element type are alike to a pattern. */
export function patternType(type: string): string {
  const element = elementType(type);
  return element === undefined ? type : `${element}*`;
}

export function* solutions({ type, match }: Pattern, value: unknown): IterableIterator<object> {
  for (const bound of match({ value, type }, undefined)) {
    const entries: [string, unknown][] = [];
    for (let each = bound; each; each = each.earlier) entries.push([each.name, each.get().value]);
    yield Object.fromEntries(entries.reverse());
  }
}

export class Patterns {
  constructor(private readonly view: View) {}

  ofProduction(production: ProductionView, args: readonly unknown[]): Pattern {
    const { view } = this;
    const { key, sort, slots } = production;
    if (args.length !== slots.length) throw errors.wrongArity(key, slots.length, args.length);
    const parts = slots.map((slot, i) => this.matcher(args[i], slot));
    function* from(i: number, children: readonly Typed[], bound: Bound): Iterable<Bound> {
      if (i === parts.length) yield bound;
      else for (const next of parts[i](children[i], bound)) yield* from(i + 1, children, next);
    }
    return new Pattern(sort, (subject, bound) => {
      const level = view.level(subject);
      return level.production === production ? from(0, level.children, bound) : [];
    });
  }

  ofSort(sort: string, given: unknown): Pattern {
    const type = Array.isArray(given) ? `${sort}*` : sort;
    return new Pattern(type, this.matcher(given, type));
  }

  named(name: string, { type, match }: Pattern): Pattern {
    return new Pattern(type, (subject, bound) => {
      const [next] = this.bind(name, () => subject, bound);
      return next ? match(subject, next) : [];
    });
  }

  private matcher(given: unknown, type: string): Match {
    const { view } = this;
    const element = elementType(type);
    if (given instanceof Variable && !given.isMany)
      return (subject: Typed, bound: Bound): Bound[] => this.bind(given.name, () => subject, bound);
    if (typeof given === "string" && view.tokens.has(type))
      return ({ value }: Typed, bound: Bound): Bound[] => (value === given ? [bound] : []);
    if (Array.isArray(given) && element !== undefined) return this.list(given, element);
    const chain = given instanceof Pattern && view.chainsFrom(patternType(type)).get(given.type);
    if (!chain) throw errors.notAPatternFor(type);
    return chain.reduceRight((inner, outer) => this.ofProduction(outer, [inner]), given).match;
  }

  private list(given: readonly unknown[], element: string): Match {
    const isMany = (part: unknown): part is Variable => part instanceof Variable && part.isMany;
    const parts = given.map((part) => (isMany(part) ? part : this.matcher(part, element)));
    const bind = this.bind.bind(this);
    function* from(i: number, items: readonly Typed[], start: number, bound: Bound): Iterable<Bound> {
      const part = parts[i];
      if (!part) {
        if (start === items.length) yield bound;
      } else if (!isMany(part)) {
        if (start < items.length)
          for (const next of part(items[start], bound)) yield* from(i + 1, items, start + 1, next);
      } else {
        const rest = parts.slice(i + 1);
        const last = items.length - rest.filter((each) => !isMany(each)).length;
        for (let end = rest.some(isMany) ? start : Math.max(start, last); end <= last; end++) {
          const get = (): Typed => ({ value: items.slice(start, end).map(({ value }) => value), type: `${element}*` });
          for (const next of bind(part.name, get, bound)) yield* from(i + 1, items, end, next);
        }
      }
    }
    return (subject: Typed, bound: Bound): Iterable<Bound> => from(0, this.view.level(subject).children, 0, bound);
  }

  private bind(name: string | undefined, get: () => Typed, bound: Bound): Bound[] {
    if (name === undefined) return [bound];
    for (let each = bound; each; each = each.earlier)
      if (each.name === name) return this.view.equal(each.get(), get()) ? [bound] : [];
    return [{ name, get, earlier: bound }];
  }
}
