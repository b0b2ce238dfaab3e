// Validates what a program passes to the API.
import * as z from "zod/mini";
import { error, Failure } from "../text/diagnostic.ts";
import { describeLimit, limits } from "../text/limits.ts";
import { Source } from "../text/source.ts";
import type {
  CheckOptions,
  LoadOptions,
  ParseOptions,
  RewriteOptions,
  RulesOptions,
  RunOptions,
  Value,
} from "./types.ts";

const text = z.optional(z.string("must be a string"));
const flag = z.optional(z.boolean("must be true or false"));
const amount = z.optional(z.number("must be a number").check(z.positive("must be above 0")));
const someLimits = z.optional(
  z.strictObject({
    input: amount,
    output: amount,
    constant: amount,
    states: amount,
    work: amount,
    steps: amount,
    memory: amount,
  }),
);
const parsing = { name: text, start: text, limits: someLimits };
const running = {
  ...parsing,
  layout: z.optional(z.enum(["keep", "canonical", "pretty"], "must be keep, canonical or pretty")),
  verify: flag,
  sourceMap: flag,
};
const files = z.union(
  [aFunction<LoadOptions["files"]>(), z.record(z.string(), z.string())],
  "must be a function or an object of texts",
);
const loading = { name: text, files: z.optional(files), limits: someLimits };

// An entry of a mapping is checked but not copied, so that its methods keep their `this`.
const mapped = z.custom<NonNullable<RulesOptions["mapping"]>[string]>(
  (value) => ["view", "make"].every((name) => typeof Object(value)[name] === "function"),
  "must have the functions view and make",
);

function aFunction<T>(): z.ZodMiniType<T> {
  return z.custom<T>((value) => typeof value === "function", "must be a function");
}

export const LOAD: z.ZodMiniType<LoadOptions> = z.strictObject(loading);
export const LOAD_RULES: z.ZodMiniType<RulesOptions> = z.strictObject({
  ...loading,
  functions: z.optional(z.record(z.string(), aFunction<() => Value>(), "must be an object of functions")),
  mapping: z.optional(z.record(z.string(), mapped, "must be an object")),
  trace: z.optional(aFunction<RulesOptions["trace"]>()),
  warn: z.optional(aFunction<RulesOptions["warn"]>()),
});
export const PARSE: z.ZodMiniType<ParseOptions> = z.strictObject(parsing);
export const RUN: z.ZodMiniType<RunOptions> = z.strictObject(running);
export const REWRITE: z.ZodMiniType<RewriteOptions> = z.strictObject({ ...running, main: text });
export const CHECK: z.ZodMiniType<CheckOptions> = z.strictObject({ start: text, timeout: amount });

/** Returns valid options. A wrong one is a fault of the calling program, so it throws a `TypeError`. */
export function checked<T>(schema: z.ZodMiniType<T>, options: unknown): T {
  const result = schema.safeParse(options ?? {});
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code === "unrecognized_keys")
    throw new TypeError(`there is no option ${[...issue.path, issue.keys[0]].join(".")}`);
  if (issue.code === "invalid_type" && issue.expected === "object")
    throw new TypeError(`${issue.path.join(".") || "the options"} must be an object`);
  throw new TypeError(`the option ${issue.path.join(".")} ${issue.message}`);
}

/** Makes a source of a text. It drops a byte-order mark, which Node's `readFileSync` leaves in. */
export function sourceOf(name: string, content: unknown): Source {
  if (typeof content !== "string") throw new TypeError(`the text of ${name} must be a string`);
  if (content.length > limits().input) throw new Failure(error(undefined, `${name} passes ${describeLimit("input")}`));
  return new Source(name, content.replace(/^\ufeff/, ""));
}
