// The playground's worker, without a browser.
import { vi } from "vitest";
import { LIBRARY } from "./term.ts";

// The build defines this constant, which the worker reads as it loads.
vi.stubGlobal("SHIPPED_FILES", Object.fromEntries(Array.from(LIBRARY, ([name, { text }]) => [name, text])));
export const { colours } = await import("../../playground/worker/colours.ts");
export const { constant, layers } = await import("../../playground/worker/layers.ts");
export const { reverse } = await import("../../playground/worker/reverse.ts");
export const { run } = await import("../../playground/worker/run.ts");
export const { step } = await import("../../playground/worker/steps.ts");
export const { reduction } = await import("../../playground/worker/term.ts");
export const { tree } = await import("../../playground/worker/trees.ts");
vi.unstubAllGlobals();

export function inputs(term, program, options = {}) {
  return { term, program, start: "", layout: "keep", ...options };
}

/** Every position of the stepper, from the program to the output. */
export function allSteps(given) {
  const { last } = step({ ...given, position: 0 });
  return Array.from({ length: last + 1 }, (_, position) => step({ ...given, position }));
}
