import "./api/check-node.ts";

export { BananaError } from "./api/errors.ts";
export { loadRules } from "./api/load-rules.ts";
export { load } from "./api/term.ts";
export type * from "./api/types.ts";
export { rewriting } from "./trees/rewriting.ts";
export type { Mapping, Pattern, Rewriting, Strategy } from "./trees/types.ts";
