// Pattern matching on the host's values. The types that users see for these classes are in types.ts.
import * as errors from "./errors.ts";
import { elementType, type ProductionView, type TypedValue, type View } from "./view.ts";

/** The variables that are bound so far, latest first. A sublist is copied only when its value is asked for. */
type Bindings = { readonly name: string; readonly get: () => TypedValue; readonly earlier: Bindings } | undefined;

/** Gives each way in which a value matches. It recurses over the pattern, never over the value. */
type Match = (subject: TypedValue, bound: Bindings) => Iterable<Bindings>;

export class PatternVariable {
  constructor(
    readonly name: string | undefined,
    readonly isMany: boolean,
  ) {}
}

export class CompiledPattern {
  constructor(
    readonly type: string,
    readonly match: Match,
  ) {}
}

export function typedPattern(given: unknown): CompiledPattern {
  if (!(given instanceof CompiledPattern)) throw errors.patternWithoutType();
  return given;
}

/** All lists of one element type are alike to a pattern. */
export function patternType(type: string): string {
  const element = elementType(type);
  return element === undefined ? type : `${element}*`;
}

export function* solutions({ type, match }: CompiledPattern, value: unknown): IterableIterator<object> {
  for (const bound of match({ value, type }, undefined)) {
    const entries: [string, unknown][] = [];
    for (let each = bound; each; each = each.earlier) entries.push([each.name, each.get().value]);
    yield Object.fromEntries(entries.reverse());
  }
}

export class PatternCompiler {
  constructor(private readonly view: View) {}

  ofProduction(production: ProductionView, args: readonly unknown[]): CompiledPattern {
    const { view } = this;
    const { key, sort, slots } = production;
    if (args.length !== slots.length) throw errors.wrongArity(key, slots.length, args.length);
    const parts = slots.map((slot, i) => this.matcher(args[i], slot));
    function* from(i: number, children: readonly TypedValue[], bound: Bindings): Iterable<Bindings> {
      if (i === parts.length) yield bound;
      else for (const next of parts[i](children[i], bound)) yield* from(i + 1, children, next);
    }
    return new CompiledPattern(sort, (subject, bound) => {
      const level = view.level(subject);
      return level.production === production ? from(0, level.children, bound) : [];
    });
  }

  ofSort(sort: string, given: unknown): CompiledPattern {
    const type = Array.isArray(given) ? `${sort}*` : sort;
    return new CompiledPattern(type, this.matcher(given, type));
  }

  named(name: string, { type, match }: CompiledPattern): CompiledPattern {
    return new CompiledPattern(type, (subject, bound) => {
      const [next] = this.bind(name, () => subject, bound);
      return next ? match(subject, next) : [];
    });
  }

  private matcher(given: unknown, type: string): Match {
    const { view } = this;
    const element = elementType(type);
    if (given instanceof PatternVariable && !given.isMany)
      return (subject: TypedValue, bound: Bindings): Bindings[] => this.bind(given.name, () => subject, bound);
    if (typeof given === "string" && view.tokens.has(type))
      return ({ value }: TypedValue, bound: Bindings): Bindings[] => (value === given ? [bound] : []);
    if (Array.isArray(given) && element !== undefined) return this.list(given, element);
    const group = view.groups.get(type);
    if (Array.isArray(given) && group) return this.ofProduction(group, given).match;
    const chain = given instanceof CompiledPattern && view.chainsFrom(patternType(type)).get(given.type);
    if (!chain) throw errors.notAPatternFor(type);
    return chain.reduceRight((inner, outer) => this.ofProduction(outer, [inner]), given).match;
  }

  private list(given: readonly unknown[], element: string): Match {
    const isMany = (part: unknown): part is PatternVariable => part instanceof PatternVariable && part.isMany;
    const parts = given.map((part) => (isMany(part) ? part : this.matcher(part, element)));
    const bind = this.bind.bind(this);
    function* from(i: number, items: readonly TypedValue[], start: number, bound: Bindings): Iterable<Bindings> {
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
          const get = (): TypedValue => ({
            value: items.slice(start, end).map(({ value }) => value),
            type: `${element}*`,
          });
          for (const next of bind(part.name, get, bound)) yield* from(i + 1, items, end, next);
        }
      }
    }
    return (subject: TypedValue, bound: Bindings): Iterable<Bindings> =>
      from(0, this.view.level(subject).children, 0, bound);
  }

  private bind(name: string | undefined, get: () => TypedValue, bound: Bindings): Bindings[] {
    if (name === undefined) return [bound];
    for (let each = bound; each; each = each.earlier)
      if (each.name === name) return this.view.equal(each.get(), get()) ? [bound] : [];
    return [{ name, get, earlier: bound }];
  }
}
