import * as z from "zod/mini";
import type { Production } from "../../grammar/language.ts";
import { asJson } from "../../notation/json.ts";
import type { Findings } from "../check.ts";
import type { Subject } from "../subjects.ts";

const place = {
  kind: z.enum(["vertical", "horizontal"]),
  nonterminal: z.string(),
  productions: z.array(z.string()),
  grammar: z.enum(["language", "source", "target", "middle", "inverse"]),
};

const Report = z.object({
  verdict: z.enum(["unambiguous", "ambiguous", "undecided"]),
  ambiguities: z.array(z.object({ ...place, witness: z.string(), trees: z.tuple([z.unknown(), z.unknown()]) })),
  undecided: z.array(z.object(place)),
  settled: z.array(z.object(place)),
  takeovers: z.array(
    z.object({ keyword: z.string(), production: z.string(), nonterminal: z.string(), text: z.string() }),
  ),
  dropped: z.array(z.object({ production: z.string(), since: z.string() })),
});

/** What `check --json` prints. */
export function jsonReport({
  verdict,
  ambiguities,
  undecided,
  settled,
  takeovers,
  dropped,
}: Findings): z.infer<typeof Report> {
  return Report.parse({
    verdict,
    ambiguities: ambiguities.map((ambiguity) => ({
      ...placeOf(ambiguity),
      witness: ambiguity.text,
      trees: ambiguity.readings.map(asJson),
    })),
    undecided: undecided.map(placeOf),
    settled: settled.map(placeOf),
    takeovers: takeovers.map((takeover) => ({ ...takeover, production: takeover.production.key })),
    dropped: dropped.map(({ key, since }) => ({ production: key, since })),
  });
}

function placeOf({ productions, subject }: { productions: readonly Production[]; subject: Subject }): object {
  return {
    kind: productions.length > 1 ? "vertical" : "horizontal",
    nonterminal: productions[0].nonterminal,
    productions: productions.map(({ key }) => key),
    grammar: subject.role,
  };
}
