import * as z from "zod/mini";
import type { Inputs } from "../../protocol.ts";

/** What is saved, and what a link carries. */
export interface Work extends Inputs {
  /** That of the example that it began as. */
  readonly title: string;
  readonly view: ViewName;
}

export const VIEWS = ["output", "trees", "ambiguity", "layers"] as const;
export type ViewName = (typeof VIEWS)[number];

export const WORK: z.ZodMiniType<Work> = z.object({
  title: z.string().check(z.maxLength(200)),
  term: z.string(),
  program: z.string(),
  start: z.string(),
  layout: z.enum(["keep", "canonical", "pretty"]),
  view: z.enum(VIEWS),
});
