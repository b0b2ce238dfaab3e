// Turns rules with nested sub-rules into plain productions. Each sub-rule becomes a list, an option or a helper rule.
import type { Span } from "../../text/source.ts";
import {
  type Alternative,
  type Element,
  type ImportedName,
  type ImportedRule,
  type ImportedRules,
  type Item,
  isNamed,
  isSame,
  mayBeEmpty,
  nullableNames,
} from "../model/model.ts";
import { joined, type NameAllocator, wordsFor } from "../model/names.ts";

type Repetition = Extract<Element, { kind: "repeat" }>;

/**
 * With `keepsOperands`, the operands of a left-recursive rule are not absorbed into lists, so `buildLadders` still sees
 * them.
 */
export function lower(
  rules: readonly ImportedRule<Element>[],
  names: NameAllocator,
  keepsOperands: boolean,
): ImportedRules {
  const nullable = nullableNames(rules);
  const lowered: ImportedRules = new Map();
  const helpers = new Map<string, ImportedName>();

  for (const rule of rules) {
    const alternatives = rule.alternatives
      .flatMap((written) => spread(written).map((each) => [written, each]))
      .map(([written, alternative], rank) => {
        const { parts, span } = alternative;
        const operands = keepsOperands && parts.length > 1 && isNamed(parts[0], rule.name) ? 1 : 0;
        const isPrefix =
          keepsOperands &&
          isNamed(parts.at(-1), rule.name) &&
          rule.alternatives.some((each) => isNamed(each.parts[0], rule.name));
        const end = parts.length - Number(isPrefix);
        const pieces = [parts.slice(0, operands), parts.slice(operands, end), parts.slice(end)];
        const items = pieces.flatMap((piece) => itemsOf(piece, rule.name, span));
        const endsInWholeExpression = isNamed(items.at(-1), rule.name) && !isNamed(written.parts.at(-1), rule.name);
        return { ...alternative, parts: items, rank, endsInWholeExpression };
      });
    lowered.set(rule.name, { ...rule, alternatives });
  }
  return lowered;

  function itemsOf(elements: readonly Element[], owner: string, span: Span): Item[] {
    return withLists(flattened(elements)).flatMap((element): Item | Item[] => {
      if (element.kind === "literal" || element.kind === "name") return element;
      if (element.kind === "end") return [];
      if (element.kind === "choice") return helper(element.options, owner, span, element.label);
      const { body, repeat, separator, isLazy } = element;
      // ANTLR and BNFC enter an option whenever they can, so one whose body may be empty is never skipped.
      if (repeat === "?" && !isLazy && mayBeEmpty(body, nullable)) return itemsOf(body, owner, span);
      const parts = withLists(flattened(body));
      const [only] = parts;
      if (parts.length === 0) return [];
      const isNested = parts.length === 1 && only.kind === "repeat" && !isLazy && !only.isLazy;
      if (isNested && !separator && (repeat === "?" || !only.separator)) {
        const both = only.repeat === repeat ? repeat : "*";
        return itemsOf([{ ...only, repeat: both }], owner, span);
      }
      const { name, isGlued, naming } =
        parts.length === 1 && only.kind === "name"
          ? only
          : parts.length === 1 && only.kind === "choice"
            ? helper(only.options, owner, span, only.label)
            : helper([parts], owner, span, repeat === "?" ? undefined : "item");
      return {
        kind: "list",
        name,
        repeat: separator && mayBeEmpty(body, nullable) ? "+" : repeat,
        separator,
        isLazy,
        isGlued,
        naming,
      };
    });
  }

  /** The helper rule for a sub-rule. Equal sub-rules share one. */
  function helper(options: readonly (readonly Element[])[], owner: string, span: Span, label?: string): ImportedName {
    const rights = options.map((option) => itemsOf(option, owner, span));
    const key = JSON.stringify(rights);
    let found = helpers.get(key);
    if (!found) {
      found = { kind: "name", name: names.fresh(label ? `${owner}_${label}` : nameFor(rights, owner)) };
      helpers.set(key, found);
      lowered.set(found.name, {
        name: found.name,
        owner,
        alternatives: rights.map((parts, rank) => ({ parts, span, rank })),
      });
    }
    return found;
  }

  function nameFor(rights: readonly (readonly Item[])[], owner: string): string {
    const words = rights.map((right) => wordsFor(right, owner));
    const isLiterals = rights.every((right) => right.length === 1 && right[0].kind === "literal");
    if (rights.length === 1) {
      const [[first]] = words;
      if (isLiterals && !names.has(first)) return first;
      const name = rights[0].find((item) => item.kind !== "literal" && item.name !== owner);
      const isBare = rights[0].some((item) => item.kind === "literal" && /\p{L}/u.test(item.text)) || !name;
      return `${owner}_${isBare ? first : wordsFor([name], owner)[0]}`;
    }
    if (rights.length === 0) return "nothing";
    const pair = joined([words[0][0], "or", words[1][0]]);
    if (rights.length === 2 && pair.length <= 24) return isLiterals && !names.has(pair) ? pair : `${owner}_${pair}`;
    if (!isLiterals) return `${owner}_choice`;
    const [[first]] = rights;
    return first.kind === "literal" && /\p{L}/u.test(first.text) ? `${owner}_keyword` : `${words[0][0]}Op`;
  }
}

/** Splits an alternative that is only a choice into one alternative for each option, unless it has a label to keep. */
function spread(alternative: Alternative<Element>): Alternative<Element>[] {
  const [only, ...rest] = flattened(alternative.parts);
  if (only?.kind !== "choice" || rest.length > 0 || alternative.label || only.options.length === 0)
    return [alternative];
  return only.options.flatMap((parts, i) =>
    spread({ ...alternative, parts, comments: i === 0 ? alternative.comments : [] }),
  );
}

function flattened(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => {
    if (element.kind === "end") return [];
    return element.kind === "choice" && element.options.length === 1 ? flattened(element.options[0]) : [element];
  });
}

/** Recognises `X ("," X)*` and `(X ",")* X` as lists with a separator. */
function withLists(elements: readonly Element[]): Element[] {
  const result: Element[] = [];
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i];
    const body =
      element.kind === "repeat" && element.repeat === "*" && !element.separator ? flattened(element.body) : [];
    const [first, last, length] = [body[0], body.at(-1), body.length - 1];
    const list = (each: Element[], separator: string): Repetition => ({
      kind: "repeat",
      body: each,
      repeat: "+",
      separator,
      isLazy: element.kind === "repeat" ? element.isLazy : undefined,
    });
    if (length > 0 && first.kind === "literal" && isSame(result.slice(-length), body.slice(1))) {
      result.splice(-length, length, list(body.slice(1), first.text));
    } else if (
      length > 0 &&
      last?.kind === "literal" &&
      isSame(elements.slice(i + 1, i + 1 + length), body.slice(0, -1))
    ) {
      result.push(list(body.slice(0, -1), last.text));
      i += length;
    } else {
      result.push(element);
    }
  }
  return result;
}
