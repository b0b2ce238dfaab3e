// What banana.json may hold. editors/banana.schema.json is made from this, and a test keeps the two alike.
import * as z from "zod/mini";

function text(description: string): z.ZodMiniString<string> {
  return z.string().check(z.minLength(1), z.describe(description));
}

const Entry = z.strictObject({
  include: z
    .array(text("A glob such as src/**/*.java. One that begins with ! leaves files out"))
    .check(z.minLength(1), z.describe("The programs that the term reads")),
  term: text("The .l, .x or .cata file that reads them, or the name of one in the library"),
  outDir: z.optional(text("The folder that run and exec write the outputs to")),
  main: z.optional(text("The program that exec starts")),
  start: z.optional(text("The nonterminal that the programs begin with")),
  exec: z.optional(text("The command that runs an output, in which {} stands for its file")),
});

export const ProjectSchema = z.strictObject({
  $schema: z.optional(z.string()),
  languages: z.array(Entry).check(z.minLength(1), z.describe("Each entry ties some programs to a term")),
});

export type WrittenEntry = z.infer<typeof Entry>;

export const ENTRY_KEYS: readonly string[] = Object.keys(Entry.shape);
