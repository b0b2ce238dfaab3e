// The typing rules that expressions and patterns have in common.
import type { Word } from "../../notation/syntax.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Integer } from "../model/arithmetic.ts";
import type { Constructor, Named, Type } from "../model/terms.ts";
import { formatType, groupConstructorOf, instantiating, named, sortOf, unknown } from "../model/types.ts";
import { BOOL, INT, LIST, STRING } from "../model/values.ts";
import { notAToken } from "../runtime/errors.ts";
import { type CheckContext, expectType } from "./context.ts";
import { wrongGroupParts } from "./errors.ts";
import type { Phrase } from "./syntax.ts";

export function constructorType(con: Constructor, name: Word, context: CheckContext): { type: Named; fields: Type[] } {
  const replace = instantiating(con.sort.parameters);
  const type = replace(named(con.sort, ...con.sort.parameters)) as Named;
  const fields = con.fields.map(replace);
  context.recordReference(name.span, con.span, con.name, () =>
    [fields.map(formatType).join(", "), formatType(type)].filter(Boolean).join(" -> "),
  );
  return { type, fields };
}

export function elementOf(list: Type, span: Span): Type {
  const element = unknown();
  expectType(named(LIST, element), list, span);
  return element;
}

/** Where an element of a group is wanted, a list of its parts stands for one. */
export function groupFor({ elements, span }: Phrase & { kind: "list" }, wanted: Type): Constructor | undefined {
  const con = groupConstructorOf(sortOf(wanted));
  if (con && (elements.length !== con.fields.length || elements.some(({ isMany }) => isMany)))
    throw new Failure(wrongGroupParts(span, con));
  return con;
}

export function typeOfLiteral(value: Integer | string | boolean): Type {
  return named(typeof value === "string" ? STRING : typeof value === "boolean" ? BOOL : INT);
}

/** Where a token is wanted, a string literal stands for one. */
export function tokenFor(text: string, wanted: Type, span: Span): Constructor | undefined {
  const con = sortOf(wanted)?.constructors.find(({ token }) => token);
  if (con?.token?.regex.accepts(text) === false) throw new Failure(notAToken(span, undefined, text, con));
  return con;
}
