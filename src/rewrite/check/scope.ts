import type { Transformation } from "../../cata/transformation.ts";
import { declaredKey } from "../../grammar/language.ts";
import { isAddition } from "../../grammar/operators/later.ts";
import type { Word } from "../../notation/syntax.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import type { Constructor, Parameter, Signature, Sort, Type } from "../model/terms.ts";
import { formatType, groupConstructorOf, named } from "../model/types.ts";
import { ANY, BOOL, INT, LIST, STRING } from "../model/values.ts";
import type { Builtin } from "../runtime/builtins.ts";
import type { Procedure } from "../runtime/ir.ts";
import { ambiguousName, unknownName, wrongTypeArguments } from "./errors.ts";
import type { TypeSyntax } from "./syntax.ts";

export interface DeclaredFunction {
  readonly kind: "function";
  readonly generics: readonly Parameter[];
  /** Its parameters carry their types. The procedure of a built-in or host function has no rules. */
  readonly procedure: Procedure;
  readonly result: Type;
  readonly attributes: readonly string[];
  builtin?: Builtin;
}

/** A transformation that `use name = X ;` has made callable. */
export interface Translation {
  readonly kind: "transformation";
  readonly name: string;
  readonly transformation: Transformation;
  readonly target: Signature;
  readonly span: Span;
}

export type Entity = DeclaredFunction | Constructor | Translation;

interface UsedLanguage {
  readonly signature: Signature;
  /** The term after `use`. */
  readonly term: Span;
  readonly qualifier?: string;
  readonly isHidden?: boolean;
}

/** A use of a name, for the editor. */
export interface NameReference {
  readonly at: Span;
  readonly name: string;
  readonly target: Span | undefined;
  describe(): string;
}

/** No other type can have these names without a qualifier. */
const BASIC: ReadonlyMap<string, Sort> = new Map([INT, STRING, BOOL, LIST, ANY].map((sort) => [sort.name, sort]));

/**
 * The names that one file defines and sees. Its own names hide those of the files and languages that it uses, and those
 * in turn hide the prelude's.
 */
export class Scope {
  readonly entities: Map<string, Entity> = new Map();
  readonly sorts: Map<string, Sort> = new Map();
  /** A transformation's target is seen only through its qualifier. */
  readonly languages: UsedLanguage[] = [];
  /** All the files that it uses, also through others. */
  readonly used: Set<Scope> = new Set();

  constructor(
    readonly source: Source,
    readonly prelude: Scope | undefined,
    readonly references: NameReference[],
  ) {}

  /** The languages whose names are seen without a qualifier, the file's own first. */
  get signatures(): Signature[] {
    return [...new Set(this.allLanguages.flatMap(({ signature, isHidden }) => (isHidden ? [] : signature)))];
  }

  /** Looks up a name. `near` is the language that the context expects, whose constructors are preferred. */
  findEntity(word: Word, near?: Signature): Entity | undefined {
    const own = near?.constructors.get(word.text);
    if (own && (own.production || !this.entities.has(word.text))) return own;
    return this.find(
      word,
      (scope) => scope.entities,
      (signature) => signature.constructors,
    );
  }

  findSort(word: Word): Sort | undefined {
    return (
      BASIC.get(word.text) ??
      this.find(
        word,
        (scope) => scope.sorts,
        (signature) => signature.sorts,
      )
    );
  }

  /** The file that defines strategies, if this one uses it. */
  get strategies(): Scope | undefined {
    return [this, ...this.used].find(({ sorts }) => sorts.get("Strategy")?.isOpen);
  }

  /** Returns all visible names of functions, constructors and transformations. */
  entityNames(): string[] {
    return this.names(
      (scope) => scope.entities,
      (signature) => signature.constructors,
    );
  }

  type(syntax: TypeSyntax, generics: readonly Parameter[]): Type {
    const types = (list: readonly TypeSyntax[]): Type[] => list.map((each) => this.type(each, generics));
    if (syntax.kind === "function") {
      return { kind: "function", parameters: types(syntax.parameters), result: this.type(syntax.result, generics) };
    }
    const { name, args } = syntax;
    const parameter = generics.find((each) => each.name === name.text);
    const sort = parameter ? undefined : this.findSort(name);
    if (!parameter && !sort) {
      const known = [
        ...BASIC.keys(),
        ...this.names(
          (scope) => scope.sorts,
          (signature) => signature.sorts,
        ),
      ];
      throw new Failure(unknownName(name, "type", known));
    }
    const wanted = sort?.parameters.length ?? 0;
    if (args.length !== wanted) throw new Failure(wrongTypeArguments(name, wanted, args.length));
    if (sort)
      this.references.push({
        at: name.span,
        name: groupConstructorOf(sort) ? name.text : sort.name,
        target: sort.span,
        describe: (): string => describeSort(sort),
      });
    return parameter ?? named(sort as Sort, ...types(args));
  }

  private get allLanguages(): UsedLanguage[] {
    return [this, ...this.used].flatMap(({ languages }) => languages);
  }

  private find<T extends object>(word: Word, inFile: Table<Scope, T>, inLanguage: Table<Signature, T>): T | undefined {
    const { text } = word;
    const own = inFile(this).get(text);
    if (own) return own;
    const isPrivate = text.startsWith("_");
    // Each meaning has the name of its file or language, or else the term of that language.
    const found = new Map<T | undefined, string | Span>();
    for (const scope of isPrivate ? [] : this.used) found.set(inFile(scope).get(text), scope.source.name);
    const later = new Map<T | undefined, string | Span>();
    for (const { signature, term, qualifier, isHidden } of this.allLanguages) {
      const where = qualifier === undefined ? term : `the language ${qualifier}`;
      const unqualified = text.startsWith(`${qualifier}.`) ? [text.slice(`${qualifier}.`.length)] : [];
      for (const name of isHidden ? unqualified : [text, ...unqualified]) {
        const meaning = inLanguage(signature).get(name);
        if (meaning) (isAddition(signature.language, name) ? later : found).set(meaning, where);
      }
    }
    found.delete(undefined);
    // A name that a language has gained later gives way to any other, which the file may well have meant.
    const inPrelude = this.prelude && !isPrivate ? inFile(this.prelude).get(text) : undefined;
    const meanings = found.size > 0 || inPrelude ? found : later;
    if (meanings.size > 1) {
      const places = [...meanings.values()];
      const areFiles = places.every((place) => [...this.used].some(({ source }) => source.name === place));
      throw new Failure(ambiguousName(word, places, areFiles));
    }
    const [only] = meanings.keys();
    return only ?? inPrelude;
  }

  private names(inFile: Table<Scope, unknown>, inLanguage: Table<Signature, unknown>): string[] {
    const scopes = [this, ...this.used, ...(this.prelude ? [this.prelude] : [])];
    const qualified = this.allLanguages.flatMap(({ signature, qualifier }) =>
      qualifier === undefined ? [] : Array.from(inLanguage(signature).keys(), (name) => `${qualifier}.${name}`),
    );
    return [
      ...[...scopes.map(inFile), ...this.signatures.map(inLanguage)].flatMap((table) => [...table.keys()]),
      ...qualified,
    ].filter((name) => name === declaredKey(name));
  }
}

type Table<Owner, T> = (owner: Owner) => ReadonlyMap<string, T>;

function describeSort(sort: Sort): string {
  const { name, constructors } = sort;
  if (groupConstructorOf(sort)) return formatType(named(sort));
  return constructors.length === 0 ? name : `${name} = ${constructors.map((con) => con.name).join(" | ")}`;
}
