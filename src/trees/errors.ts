// These are faults of the host program, not of its user's files.
import { brief } from "../rewrite/host.ts";
import { count, withArticle } from "../text/words.ts";

/** A type for a message. The description's name for a group, such as `Stm.if$3`, means nothing to a user. */
export function shownType(type: string): string {
  const [, key, place, repeat] = /^(.+?)((?:\$\d+)+)([*+?]?)$/.exec(type) ?? [];
  if (!key) return type;
  return `${repeat ? "list" : "element"} of the group at argument ${place.slice(1).replaceAll("$", ".")} of ${key}`;
}

export function notADescription(): TypeError {
  return new TypeError("the language must be the default export of a module from this version of banana types");
}

export function notMapped(key: string): TypeError {
  return new TypeError(`the mapping needs the functions view and make for ${key}`);
}

export function notAProduction(key: string): TypeError {
  return new TypeError(`the mapping has ${key}, which is no production of the language`);
}

export function notDescribed(key: string): TypeError {
  return new TypeError(
    `the module of types has no production ${key}; if the language has grown, run banana types again`,
  );
}

export function notOfType(value: unknown, type: string): TypeError {
  return new TypeError(`${withArticle(shownType(type))} is needed, but this is ${brief(value)}`);
}

export function notATree(value: unknown): TypeError {
  return new TypeError(`a tree of the language is needed, but this is ${brief(value)}`);
}

export function wrongArity(key: string, wanted: number, given: unknown): TypeError {
  return new TypeError(`${key} has ${count(wanted, "argument")}, but here it has ${brief(given)}`);
}

export function wrongLength(key: string, slot: string, length: number): TypeError {
  const list = shownType(slot) === slot ? `${slot} of ${key}` : shownType(slot);
  return new TypeError(`the ${list} cannot ${length === 0 ? "be empty" : `have ${length} elements`}`);
}

export function notAPatternFor(type: string): TypeError {
  return new TypeError(`this is no pattern for ${withArticle(shownType(type))}`);
}

export function patternWithoutType(): TypeError {
  return new TypeError("a pattern that begins with is.… is needed here");
}

export function notAStrategy(value: unknown): TypeError {
  return new TypeError(`a strategy is needed, but this is ${brief(value)}`);
}

export function noSuchMu(name: string): TypeError {
  return new TypeError(`no Mu is called ${JSON.stringify(name)}`);
}

export function noSuchPosition(position: readonly number[]): RangeError {
  return new RangeError(`the tree has no position [${position.join(", ")}]`);
}

export function strategyFails(): Error {
  return new Error("the strategy fails on this tree");
}
