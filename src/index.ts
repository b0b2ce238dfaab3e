export { BananaError } from "./api/errors.ts";
export { load } from "./api/term.ts";
export type * from "./api/types.ts";
