import type { Production } from "../grammar/language.ts";
import { programInput } from "../parser/input.ts";
import { parserFor } from "../parser/parser.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import type { Rewriting, Template } from "../unparser/rewriting.ts";
import { unparserFor } from "../unparser/unparser.ts";
import type { Layout } from "../unparser/writer.ts";
import { piecesOf, readableTemplate } from "./spelling.ts";
import { checkTokensDefined, usedGaps } from "./tokens.ts";
import type { Rule, Transformation } from "./transformation.ts";

export interface TranspilerOptions {
  readonly start: string;
  readonly layout: Layout;
  readonly warns: boolean;
}

export interface Transpiled {
  readonly output: string;
  readonly warnings: readonly Diagnostic[];
}

/** From a program of the source to the text of its image. */
export function transpiler(
  transformation: Transformation,
  { start, layout, warns }: TranspilerOptions,
): (program: Source) => Transpiled {
  checkTokensDefined(transformation);
  const parser = parserFor(transformation.source);
  const rewriting = asRewriting(transformation);
  const write = unparserFor(parser.tables, rewriting, layout);
  return (program: Source): Transpiled => {
    const { tree, warnings } = parser.parse(programInput(program), start, {
      watched: warns ? rewriting.changes : undefined,
    });
    return { output: write(tree), warnings };
  };
}

function asRewriting(transformation: Transformation): Rewriting {
  const templates = new Map<string, Template>();
  return {
    target: transformation.target,
    typeOf: (name: string): string => transformation.typeOf(name),
    changes: (production: Production): boolean => !transformation.ruleFor(production).isIdentity,
    templateFor(production: Production): Template {
      const template = templates.get(production.key) ?? asTemplate(transformation.ruleFor(production), transformation);
      templates.set(production.key, template);
      return template;
    },
  };
}

function asTemplate(rule: Rule, owner: Transformation): Template {
  let isReadable: boolean | undefined;
  const pieces = piecesOf(rule, owner);
  const spliced = pieces.flatMap((piece) => (piece.kind === "splice" ? [piece.index] : []));
  return {
    pieces,
    used: new Set([...usedGaps(rule.tree), ...spliced]),
    isReadable(): boolean {
      isReadable ??= readableTemplate(rule, owner) !== undefined;
      return isReadable;
    },
  };
}
