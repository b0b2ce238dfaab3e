// From the marks before a symbol to its guard.
import { bothSpacings, sortedExclusions } from "../grammar/guards.ts";
import type { Guard, Omission } from "../grammar/language.ts";
import { decodeString } from "../notation/strings.ts";
import type { MarkSyntax, SymbolSyntax } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import { quote } from "../text/words.ts";
import { contradictingGuard, guardWithoutSymbol, omissionWithoutLiteral } from "./errors.ts";

export function isGuardMark({ word }: MarkSyntax): boolean {
  return ["@sameline", "@newline", "@not", "@implied", "@optional"].includes(word.text);
}

/** The guard of each symbol. A field that says nothing is absent. */
export function guardsIn(
  written: readonly (SymbolSyntax | MarkSyntax)[],
): Map<SymbolSyntax, Guard & { omission?: Omission }> {
  const found = new Map<SymbolSyntax, Guard & { omission?: Omission }>();
  const marks: MarkSyntax[] = [];
  for (const each of written) {
    if (each.kind !== "mark") found.set(each, guardOf(each, marks.splice(0)));
    else if (isGuardMark(each)) marks.push(each);
  }
  if (marks.length > 0) throw new Failure(guardWithoutSymbol(marks[0].word));
  return found;
}

export function guardOf(
  symbol: Pick<SymbolSyntax, "kind" | "spacing">,
  marks: readonly MarkSyntax[],
): Guard & { omission?: Omission } {
  const guard: { -readonly [key in keyof Guard]: Guard[key] } & { omission?: Omission } = { spacing: symbol.spacing };
  for (const { word, exclusions } of marks) {
    if (exclusions) {
      const named = exclusions.map((each) => (each.text.startsWith('"') ? quote(decodeString(each)) : each.text));
      guard.excluded = sortedExclusions([...(guard.excluded ?? []), ...named]);
    } else if (word.text === "@implied" || word.text === "@optional") {
      if (symbol.kind !== "literal") throw new Failure(omissionWithoutLiteral(word));
      if (guard.omission) throw new Failure(contradictingGuard(word));
      guard.omission = word.text.slice(1) as Omission;
    } else {
      const spacing = bothSpacings(guard.spacing, word.text === "@sameline" ? "sameLine" : "newLine");
      if (!spacing) throw new Failure(contradictingGuard(word));
      guard.spacing = spacing;
    }
  }
  return guard;
}
