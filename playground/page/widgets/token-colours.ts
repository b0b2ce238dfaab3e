// Paints the colours that the worker finds from a language's grammar.
import {
  type ChangeDesc,
  ChangeSet,
  type Extension,
  Prec,
  type Range,
  StateEffect,
  type StateEffectType,
  StateField,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { lastAtMost } from "../../../src/text/source.ts";
import type { Colours } from "../../protocol.ts";

/** Colours of an earlier text, with the edits since. They move along with the text until new ones come. */
interface Painted {
  readonly colours: Colours;
  readonly since: ChangeDesc;
}

export const setColours: StateEffectType<Colours> = StateEffect.define();

const PAINTED: StateField<Painted | undefined> = StateField.define<Painted | undefined>({
  create: (): undefined => undefined,
  update(painted, { effects, changes, docChanged, newDoc }): Painted | undefined {
    const colours = effects.find((effect) => effect.is(setColours))?.value;
    if (colours) return { colours, since: ChangeSet.empty(newDoc.length).desc };
    return painted && docChanged ? { ...painted, since: painted.since.composeDesc(changes.desc) } : painted;
  },
});

/** Only what is in sight gets marks, so that a long text costs no more than a short one. */
function marksIn({ state, visibleRanges }: EditorView): DecorationSet {
  const painted = state.field(PAINTED);
  if (!painted) return Decoration.none;
  const { colours, since } = painted;
  const back = since.invertedDesc;
  const marks: Range<Decoration>[] = [];
  let i = 0;
  for (const range of visibleRanges) {
    const end = back.mapPos(range.to, 1);
    for (i = Math.max(i, lastAtMost(colours.from, back.mapPos(range.from, -1))); colours.from[i] < end; i++) {
      const [from, to] = [since.mapPos(colours.from[i], 1), since.mapPos(Math.min(colours.to[i], since.length), -1)];
      if (from < to) marks.push(Decoration.mark({ class: `colour-${colours.kinds[i]}` }).range(from, to));
    }
  }
  return Decoration.set(marks, true);
}

class Painter {
  marks: DecorationSet;

  constructor(view: EditorView) {
    this.marks = marksIn(view);
  }

  update({ view, viewportChanged, state, startState }: ViewUpdate): void {
    if (viewportChanged || state.field(PAINTED) !== startState.field(PAINTED)) this.marks = marksIn(view);
  }
}

export const TOKEN_COLOURS: Extension = [
  PAINTED,
  // The highest marks lie innermost, so that a token's colour does not split a highlight or an underline.
  Prec.highest(ViewPlugin.fromClass(Painter, { decorations: ({ marks }: Painter): DecorationSet => marks })),
  EditorView.theme({
    ".colour-keyword": { color: "var(--keyword)" },
    ".colour-macro": { color: "var(--keyword)", fontWeight: "bold" },
    ".colour-string": { color: "var(--string)" },
    ".colour-number": { color: "var(--template)" },
    ".colour-operator": { color: "var(--accent)" },
    ".colour-comment": { color: "var(--muted)", fontStyle: "italic" },
  }),
];
