import { isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import { childrenOf, fold, type Tree } from "../../grammar/syntax/tree.ts";
import { parserFor } from "../../parser/parser.ts";
import { IntBuffer } from "../../parser/tables/buffer.ts";
import { programInput } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { flatten } from "../../unparser/pieces.ts";
import type { RuleTable, Template } from "../../unparser/rule-table.ts";
import { Origins } from "../../unparser/source-maps/origins.ts";
import { unparserFor } from "../../unparser/unparser.ts";
import type { Layout } from "../../unparser/writer/writer.ts";
import { namesOf } from "../hygiene/hygiene.ts";
import { namings } from "../hygiene/program-names.ts";
import { readableTemplate } from "../templates/spelling.ts";
import { checkTokensDefined, usedGaps } from "../templates/tokens.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { Image } from "./image.ts";
import { checkReadsBack } from "./read-back.ts";

export interface TranspilerOptions {
  readonly start: string;
  readonly layout: Layout;
  readonly warns: boolean;
  /** Whether to parse each output and compare it with the tree that was built. */
  readonly verifies?: boolean;
  readonly tracksOrigins?: boolean;
}

export interface Transpiled {
  readonly output: string;
  readonly warnings: readonly Diagnostic[];
  readonly origins?: Origins;
}

/** The memory for a longer program is not kept for the next. */
const LONGEST_IN_ROOM: number = 2_000_000;

/** From a program of the source to the text of its image. */
export function transpiler(
  transformation: Transformation,
  { start, layout, warns, verifies, tracksOrigins }: TranspilerOptions,
): (program: Source) => Transpiled {
  checkTokensDefined(transformation);
  const parser = parserFor(transformation.source);
  const ruleTable = asRuleTable(transformation, layout);
  const unparser = unparserFor(parser.tables, ruleTable, layout);
  const isChanged = (production: Production): boolean => !transformation.ruleFor(production).isIdentity;
  const mayExplode = [...transformation.rules.values()].some(
    ({ tree, isIdentity }) => !isIdentity && repeatsAGap(tree),
  );
  const namingFor = namings(transformation, warns);
  const write = (tree: ParseTree, origins: Origins | undefined): Transpiled & { invented: ReadonlySet<string> } => {
    if (unparser.keeps(tree)) {
      origins?.add(0, tree.input.text.length, 0);
      return { output: tree.input.text, invented: new Set(), warnings: [] };
    }
    if (mayExplode) unparser.admit(tree);
    const naming = namingFor(tree);
    return {
      output: unparser.write(tree, naming, origins),
      invented: naming.fresh.invented,
      warnings: naming.warnings,
    };
  };
  const room = new IntBuffer();
  return (program: Source): Transpiled => {
    const { tree, warnings } = parser.parse(programInput(program), start, {
      watched: warns ? isChanged : undefined,
      room: program.text.length <= LONGEST_IN_ROOM ? room : undefined,
    });
    const origins = verifies || tracksOrigins ? new Origins() : undefined;
    const { output, invented, warnings: clashes } = write(tree, origins);
    if (verifies && origins) {
      checkReadsBack(new Image(transformation, unparser.changes, tree), {
        text: output,
        language: transformation.target,
        start: transformation.typeOf(start),
        originOf: (offset: number): Span => program.span(origins.sourceOf(offset)),
        invented,
      });
    }
    return { output, warnings: [...warnings, ...clashes], origins };
  };
}

/** Without such a rule, the output grows no faster than the input. */
function repeatsAGap(root: Tree): boolean {
  const gaps = fold(root, childrenOf, (tree, below: number[]) =>
    below.reduce((a, b) => a + b, Number(tree.kind === "gap")),
  );
  return gaps > usedGaps(root).size;
}

function asRuleTable(transformation: Transformation, layout: Layout): RuleTable {
  const { target } = transformation;
  const templates = new Map<string, Template>();
  // A chain production has no node to hang its marks on, so it is written through its rule.
  const isMarkedChain = (production: Production): boolean =>
    layout === "pretty" && isChain(production) && Boolean(target.productions.get(production.key)?.marks.length);
  return {
    target,
    typeOf: (name: string): string => transformation.typeOf(name),
    changes: (production: Production): boolean =>
      !transformation.ruleFor(production).isIdentity || isMarkedChain(production),
    templateFor(production: Production): Template {
      const template =
        templates.get(production.key) ?? asTemplate(transformation.ruleFor(production), transformation, layout);
      templates.set(production.key, template);
      return template;
    },
  };
}

function asTemplate(rule: Rule, owner: Transformation, layout: Layout): Template {
  let isReadable: boolean | undefined;
  const { tree, bound } = namesOf(rule, owner.target);
  const pieces = flatten(
    tree,
    owner.typeOf(rule.production.nonterminal),
    layout === "pretty" ? owner.target : undefined,
  );
  const spliced = pieces.flatMap((piece) => (piece.kind === "splice" ? [piece.index] : []));
  return {
    pieces,
    bound,
    used: new Set([...usedGaps(rule.tree), ...spliced]),
    isReadable(): boolean {
      isReadable ??= readableTemplate(rule, owner) !== undefined;
      return isReadable;
    },
  };
}
