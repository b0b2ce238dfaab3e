import { RuleSet } from "../../src/rewrite/load.ts";
import { rewriter } from "../../src/rewrite/rewriter.ts";
import { setLimits } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";
import { libraryFiles } from "./term.ts";

const FILES = libraryFiles();

export function ruleSet(text) {
  return new RuleSet(new Source("rules", text), FILES);
}

export function rewrite(rules, input = "", { limits = {}, ...options } = {}) {
  const before = setLimits(limits);
  try {
    return rewriter(rules, { layout: "keep", ...options }).rewrite(new Source("input", input)).output;
  } finally {
    setLimits(before);
  }
}
