// A text editor, as a thin wrapper around CodeMirror.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  Annotation,
  type AnnotationType,
  Compartment,
  EditorState,
  type Extension,
  StateEffect,
  type StateEffectType,
  StateField,
  Transaction,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Colours, OffsetRange, Problem } from "../../protocol.ts";
import { changeBetween } from "../../text-change.ts";
import { setColours, TOKEN_COLOURS } from "./token-colours.ts";

export interface EditorOptions {
  readonly label: string;
  readonly placeholder?: string;
  /** Without this, the colours are those that `colour` is given. */
  readonly language?: Extension;
  /** Without this, the text is read-only. */
  onEdit?(): void;
  /** Whether the page writes the text, and lets the user edit it only once it is unlocked. */
  readonly locks?: boolean;
  /** Called when the cursor goes to another part of the page. */
  onLeave?(): void;
  /** Called with the offset of the character at the pointer or the cursor, and with undefined when there is none. */
  onPoint?(offset: number | undefined): void;
}

/** Marks the changes that the page makes, which are not the user's edits. */
const BY_PAGE: AnnotationType<true> = Annotation.define();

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
  ".written": { background: "var(--written)", borderRadius: "2px", boxShadow: "0 2px var(--good)" },
  ".waiting": { background: "var(--waiting)", borderRadius: "2px" },
  // Not every colour could be read on these grounds.
  ".lit span, .written span": { color: "inherit" },
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly access: Compartment = new Compartment();
  private readonly isWrittenByPage: boolean;

  constructor(host: HTMLElement, options: EditorOptions) {
    const { label, language = TOKEN_COLOURS, onEdit, onPoint, onLeave, locks, placeholder: empty = "" } = options;
    this.isWrittenByPage = locks ?? !onEdit;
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
      onEdit ? [history(), bracketMatching()] : [],
      this.access.of(EditorState.readOnly.of(this.isWrittenByPage)),
      // A text that the page writes keeps its \r, so that offsets into it hold.
      this.isWrittenByPage ? EditorState.lineSeparator.of("\n") : [],
      EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
        if (transactions.some((each) => each.annotation(BY_PAGE))) return;
        if (docChanged) onEdit?.();
        else if (selectionSet && this.view.hasFocus) onPoint?.(state.selection.main.head);
      }),
      // The cursor stays in the editor while another window has the focus.
      EditorView.domEventHandlers({ blur: (): void => void setTimeout(() => this.hasCursor || onLeave?.()) }),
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

  get hasCursor(): boolean {
    return this.view.root.activeElement !== null;
  }

  lock(isLocked: boolean): void {
    if (this.view.state.readOnly !== isLocked)
      this.view.dispatch({ effects: this.access.reconfigure(EditorState.readOnly.of(isLocked)) });
  }

  /** Replaces the text and clears the undo history. This does not count as an edit. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }

  /**
   * Changes only what differs, so that the view stays where it is. This does not count as an edit, but in a text that is
   * the user's it can be undone.
   */
  update(text: string): void {
    const annotations = [BY_PAGE.of(true), Transaction.addToHistory.of(!this.isWrittenByPage)];
    if (text !== this.text) this.view.dispatch({ changes: changeBetween(this.text, text), annotations });
  }

  colour(colours: Colours): void {
    this.view.dispatch({ effects: setColours.of(colours) });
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
    this.decorate({ lit: ranges });
    if (reveals) this.reveal(ranges.filter(({ from, to }) => from < to));
  }

  /** Replaces all highlights. Each key is the class of its ranges. */
  decorate(ranges: Partial<Record<"lit" | "written" | "waiting", readonly OffsetRange[]>>): void {
    const marks = Object.entries(ranges).flatMap(([name, all]) =>
      all
        .map((range) => this.clamp(range))
        .flatMap(({ from, to }) => (from < to ? Decoration.mark({ class: name }).range(from, to) : [])),
    );
    this.view.dispatch({ effects: setHighlights.of(Decoration.set(marks, true)) });
  }

  /** Scrolls to the first of the ranges, unless one of them is visible. */
  reveal(ranges: readonly OffsetRange[]): void {
    const shown = ranges.map((range) => this.clamp(range));
    const { scrollDOM } = this.view;
    const topOf = (offset: number): number =>
      (this.view.coordsAtPos(offset)?.top ?? this.view.documentTop + this.view.lineBlockAt(offset).top) -
      scrollDOM.getBoundingClientRect().top;
    const isInSight = ({ from, to }: OffsetRange): boolean =>
      topOf(to) >= 0 && topOf(from) < scrollDOM.clientHeight - 16;
    // CodeMirror's own scrolling would move the whole page too, and with it what is under the pointer.
    if (shown.length > 0 && !shown.slice(0, 20).some(isInSight))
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
