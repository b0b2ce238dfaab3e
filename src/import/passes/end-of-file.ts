// Removes EOF, which is not a token in Banana. At the end of the start rule it is simply dropped. A rule that has it
// elsewhere, as in `line : text (NL | EOF)`, is split in two. `line` keeps the paths without EOF, and `line_last` gets
// those with it. Only the end of the start rule uses `line_last`.
import {
  type Alternative,
  type Element,
  type ImportedRule,
  leastSet,
  mayBeEmpty,
  namesIn,
  nullableNames,
  within,
} from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";

/** A sequence of elements that stands for some of the paths through an alternative. */
type Path = readonly Element[];

export function withoutEndOfFile(
  rules: readonly ImportedRule<Element>[],
  start: string,
  names: NameAllocator,
): ImportedRule<Element>[] {
  const nullable = nullableNames(rules);
  const ending = leastSet(rules, ({ parts }, known) =>
    within(parts).some((each) => each.kind === "end" || (each.kind === "name" && known.has(each.name))),
  );
  const inner = leastSet(
    rules,
    ({ parts }, known) => withoutEnd(parts, (name) => !ending.has(name) || known.has(name)).length > 0,
  );
  const mayAvoidEnd = (name: string): boolean => !ending.has(name) || inner.has(name);
  const used = new Set(rules.flatMap(namesIn));
  const isRoot = (name: string): boolean => name === start || !used.has(name);
  // A rule that always has EOF needs no second name. Nor does the start rule, which keeps both kinds of path.
  const lastNames = new Map(
    [...ending].map((name) => [name, inner.has(name) && !isRoot(name) ? names.fresh(`${name}_last`) : name]),
  );

  /** The paths through `elements` that reach EOF, one for each element in which they may first do so. */
  function withEnd(elements: Path): Path[] {
    return elements.flatMap((element, i) => {
      const own = endingsOf(element);
      if (own.length === 0 || !mayBeEmpty(elements.slice(i + 1), nullable)) return [];
      return withoutEnd(elements.slice(0, i), mayAvoidEnd).map((before) => [...before, ...oneOf(own)]);
    });
  }

  function endingsOf(element: Element): Path[] {
    if (element.kind === "end") return [[]];
    if (element.kind === "choice") return element.options.flatMap(withEnd);
    if (element.kind === "repeat") {
      const last = withEnd(element.body);
      const before = element.repeat === "?" ? [] : withoutEnd([{ ...element, repeat: "*" }], mayAvoidEnd)[0];
      return last.length > 0 ? [[...before, ...oneOf(last)]] : [];
    }
    if (element.kind !== "name") return [];
    const name = lastNames.get(element.name);
    return name === undefined ? [] : [[{ ...element, name }]];
  }

  return rules.flatMap((rule) => {
    const name = lastNames.get(rule.name);
    if (name === undefined) return rule;
    const paths = (through: (parts: Path) => Path[]): Alternative<Element>[] =>
      rule.alternatives.flatMap((alternative) =>
        through(alternative.parts).map((parts) => ({ ...alternative, parts })),
      );
    if (name === rule.name)
      return {
        ...rule,
        alternatives: paths((parts) => distinct([...withEnd(parts), ...withoutEnd(parts, mayAvoidEnd)])),
      };
    return [
      { ...rule, alternatives: paths((parts) => withoutEnd(parts, mayAvoidEnd)) },
      {
        name,
        owner: rule.name,
        isCopy: true,
        alternatives: paths(withEnd),
        comments: [`Like ${rule.name}, at the end of the text.`],
      },
    ];
  });
}

/**
 * `elements` restricted to the paths that never reach EOF. The result has one entry, or none if there is no such path.
 */
function withoutEnd(elements: Path, mayAvoidEnd: (name: string) => boolean): Path[] {
  const path: Element[] = [];
  for (const element of elements) {
    if (element.kind === "end" || (element.kind === "name" && !mayAvoidEnd(element.name))) return [];
    if (element.kind === "choice") {
      const options = element.options.flatMap((option) => withoutEnd(option, mayAvoidEnd));
      if (options.length === 0) return [];
      path.push({ ...element, options });
    } else if (element.kind === "repeat") {
      const [body] = withoutEnd(element.body, mayAvoidEnd);
      if (body) path.push({ ...element, body });
      else if (element.repeat === "+") return [];
    } else {
      path.push(element);
    }
  }
  return [path];
}

function oneOf(options: readonly Path[]): Path {
  return options.length === 1 ? options[0] : [{ kind: "choice", options }];
}

/** Removes duplicates, since `EOF?` gives the same path twice. */
function distinct(paths: readonly Path[]): Path[] {
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}
