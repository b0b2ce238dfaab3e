// A text editor, as a thin wrapper around CodeMirror.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, type StateEffectType, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { OffsetRange, Problem } from "../../protocol.ts";

export interface EditorOptions {
  readonly label: string;
  readonly placeholder?: string;
  readonly language?: Extension;
  /** Without this, the text is read-only. */
  onEdit?(): void;
  /** Called with the offset of the character at the pointer or the cursor, and with undefined when there is none. */
  onPoint?(offset: number | undefined): void;
}

const setHighlights: StateEffectType<DecorationSet> = StateEffect.define();
const HIGHLIGHTS: StateField<DecorationSet> = StateField.define({
  create: (): DecorationSet => Decoration.none,
  update: (highlights, { docChanged, effects }): DecorationSet =>
    effects.find((effect) => effect.is(setHighlights))?.value ?? (docChanged ? Decoration.none : highlights),
  provide: (field): Extension => EditorView.decorations.from(field),
});

const wavy = (colour: string): Record<string, string> => ({
  backgroundImage: "none",
  textDecoration: `underline wavy var(${colour})`,
  textDecorationSkipInk: "none",
});

const THEME: Extension = EditorView.theme({
  "&": { height: "100%", maxHeight: "var(--tallest, none)", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.5", overflow: "auto" },
  ".cm-content": { caretColor: "var(--text)", padding: "8px 0" },
  ".cm-gutters": { background: "var(--paper)", color: "var(--muted)", border: "none", paddingLeft: "4px" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip, .cm-panels": { background: "var(--ground)", color: "var(--text)", border: "1px solid var(--line)" },
  ".cm-tooltip": { maxWidth: "min(40em, 90vw)" },
  ".cm-textfield, .cm-button": { background: "var(--paper)", color: "var(--text)" },
  ".cm-lintRange-error": { ...wavy("--error"), backgroundColor: "var(--error-ground)" },
  ".cm-lintRange-warning": wavy("--warning"),
  ".cm-lintRange-info": { backgroundImage: "none", textDecoration: "underline dotted var(--muted)" },
  ".cm-lintPoint:after": { borderWidth: "0 5px 7px", left: "-5px", bottom: "-2px" },
  ".lit": { background: "var(--lit)", borderRadius: "2px" },
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(host: HTMLElement, { label, language = [], onEdit, onPoint, placeholder: empty = "" }: EditorOptions) {
    this.extensions = [
      THEME,
      HIGHLIGHTS,
      language,
      lineNumbers(),
      EditorView.lineWrapping,
      placeholder(empty),
      EditorView.contentAttributes.of({ "aria-label": label }),
      // Tab is not bound, so that it leaves the editor.
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: "F8", run: nextDiagnostic }]),
      // A read-only text keeps its \r, so that offsets into it hold.
      onEdit ? [history(), bracketMatching()] : [EditorState.readOnly.of(true), EditorState.lineSeparator.of("\n")],
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) onEdit?.();
        else if (selectionSet && this.view.hasFocus) onPoint?.(state.selection.main.head);
      }),
      onPoint
        ? EditorView.domEventHandlers({
            mousemove: (event: MouseEvent): void => onPoint(this.characterAt(event)),
            mouseleave: (): void => onPoint(undefined),
            blur: (): void => onPoint(undefined),
          })
        : [],
    ];
    // In a shadow root CodeMirror needs no <style> element, which the page's policy would refuse.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({ root, parent: root, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the text and clears the undo history. This does not count as an edit. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }

  /** Changes only what differs, so that the view stays where it is. */
  update(text: string): void {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let [prefix, suffix] = [0, 0];
    while (prefix < most && old[prefix] === text[prefix]) prefix++;
    while (prefix + suffix < most && old[old.length - suffix - 1] === text[text.length - suffix - 1]) suffix++;
    const insert = text.slice(prefix, text.length - suffix);
    this.view.dispatch({ changes: { from: prefix, to: old.length - suffix, insert } });
  }

  /** Underlines the places that lie in `file`, those of notes too. */
  mark(problems: readonly Problem[], file: string): void {
    const marks = problems.flatMap(({ severity, message, help, place, notes }): Diagnostic[] => {
      const own = { place, message: help ? `${message}\n${help}` : message, severity };
      return [own, ...notes.map((note) => ({ ...note, severity: "note" as const }))].flatMap((each) =>
        each.place?.file === file
          ? {
              ...this.clamp(each.place),
              message: each.message,
              severity: each.severity === "note" ? "info" : each.severity,
            }
          : [],
      );
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  /** Highlights the ranges. If `reveals` is set and none of them is visible, this scrolls to the first. */
  highlight(ranges: readonly OffsetRange[], reveals: boolean): void {
    const shown = ranges.map((range) => this.clamp(range)).filter(({ from, to }) => from < to);
    const marks = shown.map(({ from, to }) => Decoration.mark({ class: "lit" }).range(from, to));
    this.view.dispatch({ effects: setHighlights.of(Decoration.set(marks, true)) });
    const { scrollDOM } = this.view;
    const topOf = (offset: number): number =>
      (this.view.coordsAtPos(offset)?.top ?? this.view.documentTop + this.view.lineBlockAt(offset).top) -
      scrollDOM.getBoundingClientRect().top;
    const isInSight = ({ from, to }: OffsetRange): boolean =>
      topOf(to) >= 0 && topOf(from) < scrollDOM.clientHeight - 16;
    // CodeMirror's own scrolling would move the whole page too, and with it what is under the pointer.
    if (reveals && shown.length > 0 && !shown.slice(0, 20).some(isInSight))
      scrollDOM.scrollTop += topOf(shown[0].from) - scrollDOM.clientHeight / 3;
  }

  select(range: OffsetRange): void {
    const { from, to } = this.clamp(range);
    this.view.focus();
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
  }

  private clamp({ from, to }: OffsetRange): OffsetRange {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }

  private characterAt({ clientX: x, clientY: y }: MouseEvent): number | undefined {
    const nearest = this.view.posAtCoords({ x, y });
    if (nearest === null) return undefined;
    return [nearest, nearest - 1].find((offset) => {
      const box = offset >= 0 && this.view.coordsForChar(offset);
      return box && x >= box.left - 1 && x <= box.right + 1 && y >= box.top - 4 && y <= box.bottom + 4;
    });
  }
}
