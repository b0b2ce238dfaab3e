import type { Production } from "../../grammar/language.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { choicesOf } from "../../grammar/symbols.ts";
import { parserFor, roomFor } from "../../parser/parser.ts";
import { IntBuffer } from "../../parser/tables/buffer.ts";
import { programInput } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { Origins } from "../../unparser/source-maps/origins.ts";
import { unparserFor } from "../../unparser/unparser.ts";
import type { Layout } from "../../unparser/writer/writer.ts";
import { namings } from "../hygiene/program-names.ts";
import { checkTokensDefined } from "../templates/tokens.ts";
import type { Transformation } from "../transformation.ts";
import { Image } from "./image.ts";
import { mustReadBack } from "./must-read-back.ts";
import { checkReadsBack } from "./read-back.ts";
import { ruleTableOf } from "./rule-table.ts";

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

interface Written extends Transpiled {
  readonly invented: ReadonlySet<string>;
  /** Whether the output is the input, untouched. */
  readonly isKept: boolean;
}

/** From a program of the source to the text of its image. */
export function transpiler(
  transformation: Transformation,
  { start, layout, warns, verifies, tracksOrigins }: TranspilerOptions,
): (program: Source) => Transpiled {
  checkTokensDefined(transformation);
  const parser = parserFor(transformation.source);
  const ruleTable = ruleTableOf(transformation, layout);
  const unparser = unparserFor(parser.tables, ruleTable, layout);
  const isChanged = (production: Production): boolean =>
    !production.isGroup && !transformation.ruleFor(production).isIdentity;
  const namingFor = namings(transformation, warns);
  // Where the target chooses among trees, an output can be valid and yet mean something else.
  const hasChoices = mustReadBack(transformation.target);
  // An unchanged text needs no second parse if the target chooses as the source did.
  const readsAlike =
    hasChoices &&
    transformation.typeOf(start) === start &&
    choicesOf(transformation.source) === choicesOf(transformation.target);
  const write = (tree: ParseTree, made?: ReadonlySet<string>): Written => {
    const origins = verifies || tracksOrigins || hasChoices ? new Origins() : undefined;
    if (unparser.keeps(tree)) {
      origins?.add(0, tree.input.text.length, 0);
      return { output: tree.input.text, origins, invented: new Set(), warnings: [], isKept: true };
    }
    const naming = namingFor(tree, made);
    const output = unparser.write(tree, naming, origins);
    // A made name counts as the user's, but is known only once it has been written.
    if (!made && naming.meetsMadeName()) return write(tree, naming.made);
    return { output, origins, invented: naming.fresh.invented, warnings: naming.warnings, isKept: false };
  };
  const room = new IntBuffer();
  return (program: Source): Transpiled => {
    const { tree, warnings } = parser.parse(programInput(program), start, {
      watched: warns ? isChanged : undefined,
      room: roomFor(program, room),
    });
    const { output, origins, invented, isKept, warnings: clashes } = write(tree);
    const mayReadOtherwise = hasChoices && !(isKept && readsAlike);
    if (origins && (verifies || mayReadOtherwise)) {
      checkReadsBack(new Image(ruleTable, unparser.changes, tree), {
        text: output,
        language: transformation.target,
        start: operatorsOf(transformation.target).typeAtTop(transformation.typeOf(start)),
        originOf: (offset: number): Span => program.span(origins.sourceOf(offset)),
        invented,
      });
    }
    return { output, warnings: [...warnings, ...clashes], origins };
  };
}
