// Translates what it can of ANTLR's lexer modes. A language has no modes: the parser asks for the tokens that it can use,
// which mostly comes to the same. But it has only one kind of whitespace, so what a mode skips needs care.

import { endsInWordCharacter } from "../../text/characters.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import { modeSkippedWhole, skippedTextCarried } from "../errors.ts";
import type { NameAllocator } from "../model/names.ts";
import { type AntlrNode, type AntlrRule, type Commands, DEFAULT_MODE } from "./reader.ts";

/** ANTLR allows commands only in a rule with one alternative. */
function commandsOf({ alternatives }: AntlrRule): Commands {
  return alternatives.length === 1 ? alternatives[0].commands : {};
}

function isUnseen(rule: AntlrRule): boolean {
  const { isSkipped, more } = commandsOf(rule);
  return Boolean(isSkipped || more);
}

/** Whether a part of a parser rule is, by itself, the token that a lexer rule makes. */
function standsFor(node: AntlrNode, rule: AntlrRule): boolean {
  if (isUnseen(rule)) return false;
  const only = (options: readonly (readonly AntlrNode[])[]): AntlrNode | undefined =>
    options.length === 1 && options[0].length === 1 ? options[0][0] : undefined;
  if (node.kind === "name") return node.name === (commandsOf(rule).type ?? rule.name.text);
  const inner = only(node.kind === "block" ? node.options : rule.alternatives.map(({ parts }) => parts));
  if (node.kind === "block") return inner !== undefined && standsFor(inner, rule);
  return node.kind === "literal" && inner?.kind === "literal" && inner.text === node.text;
}

export class Modes {
  /** The rules other than fragments, for each mode but the default one. */
  private readonly members: Map<string, AntlrRule[]> = new Map();
  private readonly active: readonly AntlrRule[];

  constructor(
    private readonly rules: readonly AntlrRule[],
    private readonly parserNodes: readonly AntlrNode[],
  ) {
    this.active = rules.filter(({ isFragment }) => !isFragment);
    for (const rule of this.active)
      if (rule.mode !== DEFAULT_MODE) this.members.set(rule.mode, [...(this.members.get(rule.mode) ?? []), rule]);
  }

  /** Rewrites the modes that only skipped rules lead to, since their rules would otherwise apply everywhere. */
  withoutSkippedEntries(names: NameAllocator, warnings: Diagnostic[]): AntlrRule[] {
    const entered = [...this.members].filter(([mode]) => {
      const entries = this.entriesOf(mode);
      return entries.length > 0 && entries.every((rule) => commandsOf(rule).isSkipped);
    });
    const isRead = (rule: AntlrRule): boolean => this.parserNodes.some((node) => standsFor(node, rule));
    // In a hidden mode, such as one for a comment, the parser reads nothing. A fragment stands for a whole stay in it.
    const hidden = new Map(
      entered
        .filter(([, rules]) => !rules.some(isRead) && rules.some((rule) => commandsOf(rule).isSkipped))
        .map(([mode]) => [mode, names.fresh(mode.replace(/^./u, (first) => first.toUpperCase()))]),
    );
    // A brief mode ends with its first token, so the skipped text that leads to it can be a part of that token.
    const endsMode = (rule: AntlrRule): boolean => !isUnseen(rule) && commandsOf(rule).mode !== undefined;
    const brief = new Set(entered.filter(([, rules]) => rules.every(endsMode)).map(([mode]) => mode));

    const rewritten = this.rules.flatMap((rule): AntlrRule | AntlrRule[] => {
      const { span } = rule.name;
      const { mode: next = "" } = commandsOf(rule);
      const fragment = { ...rule, isFragment: true };
      if (rule.isFragment || hidden.has(rule.mode)) return fragment;
      if (brief.has(next)) {
        warnings.push(skippedTextCarried(span, next));
        return { ...rule, alternatives: [{ ...rule.alternatives[0], commands: { more: span, mode: next } }] };
      }
      if (!hidden.has(next)) return rule;
      warnings.push(modeSkippedWhole(span, next));
      const name = { text: names.fresh(`${rule.name.text}_${next}`), span };
      const alternatives = [{ parts: withStay(rule, hidden), span, commands: { isSkipped: true } }];
      return [fragment, { ...rule, name, alternatives, isRun: true, comments: [] }];
    });
    return [...rewritten, ...[...hidden.keys()].map((mode) => this.stayIn(mode, hidden))];
  }

  /**
   * Whether the tokens of a mode get `~`. That is right for any mode that skips nothing, such as one for the inside of a
   * string. It is done only where texts would be lost without it: if another mode skips comments, whose opener may stand
   * in such a string, or if a keyword leads to the mode, since a keyword does not otherwise match before a letter.
   */
  isGlued(mode: string, hasComments: boolean): boolean {
    const [own, entries] = [this.members.get(mode), this.entriesOf(mode)];
    if (!own || entries.some(isUnseen)) return false;
    if (own.some((rule) => commandsOf(rule).isSkipped && (commandsOf(rule).mode ?? mode) === mode)) return false;
    const mayReturnUnseen = this.active.some((rule) => commandsOf(rule).isSkipped && commandsOf(rule).mode === "");
    if (mayReturnUnseen && own.some((rule) => commandsOf(rule).pushes)) return false;
    // A list of tokens cannot say that its elements touch each other. Gluing only the others would lose texts.
    const listed = this.parserNodes.flatMap((node) => (node.kind === "repeat" && node.repeat !== "?" ? node.body : []));
    if (own.some((rule) => listed.some((node) => standsFor(node, rule)))) return false;
    const isKeyword = ({ alternatives: [{ parts }] }: AntlrRule): boolean =>
      parts.every((part) => part.kind === "literal" && endsInWordCharacter(part.text));
    return hasComments || entries.some(isKeyword);
  }

  private entriesOf(mode: string): AntlrRule[] {
    return this.active.filter((rule) => commandsOf(rule).mode === mode);
  }

  /** A fragment for what a hidden mode skips, up to the first rule that leaves it or to the end of the text. */
  private stayIn(mode: string, hidden: ReadonlyMap<string, string>): AntlrRule {
    const all = this.members.get(mode) as AntlrRule[];
    const { span } = all[0].name;
    const stays = (rule: AntlrRule): boolean => {
      const { mode: next = mode, pushes } = commandsOf(rule);
      return pushes ? hidden.has(next) : next === mode;
    };
    const block = (rules: readonly AntlrRule[], ...others: AntlrNode[][]): AntlrNode => ({
      kind: "block",
      options: [...rules.map((rule) => withStay(rule, hidden)), ...others],
      span,
    });
    const skipped = all.filter(isUnseen);
    const exits = skipped.filter((rule) => !stays(rule));
    const parts: AntlrNode[] = [
      { kind: "repeat", body: block(skipped.filter(stays)), repeat: "*", isLazy: true, span },
      block(exits, [{ kind: "name", name: "EOF", span }]),
    ];
    const name = { text: hidden.get(mode) as string, span };
    const alternatives = [{ parts, span, commands: {} }];
    return { name, alternatives, isFragment: true, isRun: true, mode, options: new Map(), comments: [] };
  }
}

/** The text of a rule, followed by that of the hidden mode which it enters, if there is one. */
function withStay(rule: AntlrRule, hidden: ReadonlyMap<string, string>): AntlrNode[] {
  const { mode = "", pushes } = commandsOf(rule);
  const stay = pushes || mode !== rule.mode ? hidden.get(mode) : undefined;
  return [rule.name.text, stay ?? []].flat().map((name) => ({ kind: "name", name, span: rule.name.span }));
}
