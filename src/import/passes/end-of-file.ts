// EOF is no token here. Where it closes the start rule it says nothing. Elsewhere, as in `line : text (NL | EOF)`, a
// rule is split into its ways without EOF and, as `line_last`, those with it, which only the end of the start uses.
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

type Way = readonly Element[];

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
  const mayGoOn = (name: string): boolean => !ending.has(name) || inner.has(name);
  const used = new Set(rules.flatMap(namesIn));
  const isRoot = (name: string): boolean => name === start || !used.has(name);
  // A rule that always has EOF needs no second name; nor does the start, whose ways are simply all of them.
  const lastNames = new Map(
    [...ending].map((name) => [name, inner.has(name) && !isRoot(name) ? names.fresh(`${name}_last`) : name]),
  );

  /** The ways through `elements` that meet EOF, by where they first do. */
  function withEnd(elements: Way): Way[] {
    return elements.flatMap((element, i) => {
      const own = endingsOf(element);
      if (own.length === 0 || !mayBeEmpty(elements.slice(i + 1), nullable)) return [];
      return withoutEnd(elements.slice(0, i), mayGoOn).map((before) => [...before, ...oneOf(own)]);
    });
  }

  function endingsOf(element: Element): Way[] {
    if (element.kind === "end") return [[]];
    if (element.kind === "choice") return element.options.flatMap(withEnd);
    if (element.kind === "repeat") {
      const last = withEnd(element.body);
      const before = element.repeat === "?" ? [] : withoutEnd([{ ...element, repeat: "*" }], mayGoOn)[0];
      return last.length > 0 ? [[...before, ...oneOf(last)]] : [];
    }
    const name = element.kind === "name" ? lastNames.get(element.name) : undefined;
    return name === undefined ? [] : [[{ kind: "name", name }]];
  }

  return rules.flatMap((rule) => {
    const name = lastNames.get(rule.name);
    if (name === undefined) return rule;
    const ways = (through: (parts: Way) => Way[]): Alternative<Element>[] =>
      rule.alternatives.flatMap((alternative) =>
        through(alternative.parts).map((parts) => ({ ...alternative, parts })),
      );
    if (name === rule.name)
      return { ...rule, alternatives: ways((parts) => merged([...withEnd(parts), ...withoutEnd(parts, mayGoOn)])) };
    return [
      { ...rule, alternatives: ways((parts) => withoutEnd(parts, mayGoOn)) },
      {
        name,
        owner: rule.name,
        isCopy: true,
        alternatives: ways(withEnd),
        comments: [`Like ${rule.name}, at the end of the text.`],
      },
    ];
  });
}

/** The one way through `elements` that never meets EOF, or none. */
function withoutEnd(elements: Way, mayGoOn: (name: string) => boolean): Way[] {
  const way: Element[] = [];
  for (const element of elements) {
    if (element.kind === "end" || (element.kind === "name" && !mayGoOn(element.name))) return [];
    if (element.kind === "choice") {
      const options = element.options.flatMap((option) => withoutEnd(option, mayGoOn));
      if (options.length === 0) return [];
      way.push({ ...element, options });
    } else if (element.kind === "repeat") {
      const [body] = withoutEnd(element.body, mayGoOn);
      if (body) way.push({ ...element, body });
      else if (element.repeat === "+") return [];
    } else {
      way.push(element);
    }
  }
  return [way];
}

function oneOf(options: readonly Way[]): Way {
  return options.length === 1 ? options[0] : [{ kind: "choice", options }];
}

/** `EOF?` gives one way twice. */
function merged(ways: readonly Way[]): Way[] {
  return [...new Map(ways.map((way) => [JSON.stringify(way), way])).values()];
}
