import * as z from "zod/mini";
import type { Inputs } from "../../protocol.ts";

/** The state of the page, as it is saved and as a link carries it. */
export interface Work extends Inputs {
  /** The title of the example that the work began as. */
  readonly title: string;
  readonly view: ViewName;
}

export const VIEWS = ["output", "steps", "trees", "ambiguity", "layers"] as const;
export type ViewName = (typeof VIEWS)[number];

export const WORK: z.ZodMiniType<Work> = z.object({
  title: z.string().check(z.maxLength(200)),
  term: z.string(),
  program: z.string(),
  start: z.string(),
  layout: z.enum(["keep", "canonical", "pretty"]),
  view: z.enum(VIEWS),
});
