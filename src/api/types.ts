// The API's types. Every name and field here is a promise to users.

/** Lines and columns count from 1, and a column counts code points. The end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  readonly place?: Place;
  readonly notes: readonly { readonly message: string; readonly place?: Place }[];
  /** What would fix the fault. */
  readonly help?: string;
  /** The whole diagnostic, as the command prints it. */
  readonly text: string;
}

/** These mean the same as the command's `--max-…` options. */
export interface Limits {
  readonly input?: number;
  readonly output?: number;
  readonly constant?: number;
  readonly states?: number;
  readonly work?: number;
  readonly steps?: number;
  readonly memory?: number;
}

export interface LoadOptions {
  /** The term's own path: messages show it, and included files are looked for beside it. */
  readonly name?: string;
  /** The texts of included files by their paths. What is not here is looked for in the shipped library. */
  readonly files?: Readonly<Record<string, string>> | ((path: string) => string | undefined);
  readonly limits?: Limits;
}

export interface ParseOptions {
  /** What messages call the input. */
  readonly name?: string;
  readonly start?: string;
  readonly limits?: Limits;
}

export interface RunOptions extends ParseOptions {
  readonly layout?: "keep" | "canonical" | "pretty";
  readonly verify?: boolean;
  readonly sourceMap?: boolean;
}

export interface RunResult {
  readonly output: string;
  readonly warnings: readonly Diagnostic[];
  /** A version 3 source map in JSON, if one was asked for. */
  readonly sourceMap?: string;
}

/** A node, a token's text, or a list or an option. */
export type Tree = { readonly production: string; readonly arguments: readonly Tree[] } | string | readonly Tree[];

export interface CheckOptions {
  readonly start?: string;
  /** In seconds; 10 by default. */
  readonly timeout?: number;
}

/** Two productions that may overlap (vertical), or one that may be cut in two ways (horizontal). */
export interface Overlap {
  readonly kind: "vertical" | "horizontal";
  readonly nonterminal: string;
  readonly productions: readonly string[];
  readonly grammar: "language" | "source" | "target" | "middle" | "inverse";
}

export interface CheckResult {
  readonly verdict: "unambiguous" | "ambiguous" | "undecided";
  readonly ambiguities: readonly (Overlap & { readonly witness: string; readonly trees: readonly [Tree, Tree] })[];
  readonly undecided: readonly Overlap[];
  /** The report that the command prints. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A reduced language or transformation. Its methods are the commands of the same names. */
export interface Term {
  readonly warnings: readonly Diagnostic[];
  reduce(): string;
  run(input: string, options?: RunOptions): RunResult;
  parse(input: string, options?: ParseOptions): Tree;
  /** Prints the program for a tree, which may also be given as a text in abstract syntax. */
  unparse(tree: Tree, options?: ParseOptions): string;
  check(options?: CheckOptions): CheckResult;
}

/**
 * A value of a rule set. A token is its text and a list is an array. A term of a data type looks like a node of a tree,
 * with its constructor's name as its `production`. `Host` is the type of the objects that a mapping knows.
 */
export type Value<Host = never> =
  | Host
  | number
  | bigint
  | string
  | boolean
  | readonly Value<Host>[]
  | { readonly production: string; readonly arguments: readonly Value<Host>[] }
  | ((...args: never[]) => Value<Host>);

export interface RulesOptions<Host = never> extends LoadOptions {
  /** The implementations of the functions that the rules declare with `@host`. */
  readonly functions?: Readonly<Record<string, (...args: never[]) => Value<NoInfer<Host>>>>;
  /** For each production or constructor, `view` gives the arguments of an object that is one, and `make` builds one. */
  readonly mapping?: Readonly<
    Record<
      string,
      {
        readonly view: (object: Host) => readonly unknown[] | false | undefined;
        readonly make: (...args: never[]) => NoInfer<Host>;
      }
    >
  >;
  /** Is called for each rule that fires. */
  readonly trace?: (step: string) => void;
  /** Is called with each warning of a `call` or an `apply` that returns. Those of `run` are in its result. */
  readonly warn?: (warning: Diagnostic) => void;
}

export interface RewriteOptions extends RunOptions {
  /** The function or strategy to run; `main` by default. */
  readonly main?: string;
}

/** A checked rule set. */
export interface Rules<Host = never> {
  readonly warnings: readonly Diagnostic[];
  /** Rewrites the text of a program, as the command `rewrite` does. */
  run(input: string, options?: RewriteOptions): RunResult;
  call(name: string, ...args: Value<Host>[]): Value<Host>;
  /** A strategy is a value of that type, or the name of one. The result is undefined if it fails. */
  apply<T extends Value<Host>>(strategy: Value<Host>, term: T): T | undefined;
}
