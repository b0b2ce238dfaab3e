// A rule file applies a transformation with the forms of a macro by other code than `run`. Both must write one text.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { startFor } from "../../src/algebra/operations.ts";
import { isPlainRule } from "../../src/cata/transformation.ts";
import { readExamples } from "../../src/examples/file.ts";
import { RuleSet } from "../../src/rewrite/load.ts";
import { Source } from "../../src/text/source.ts";
import { rewrite } from "../support/rules.ts";
import { libraryFiles, load, ROOT, run } from "../support/term.ts";

const EXAMPLES = ["test/cases/macros", "transformations"]
  .flatMap((folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(folder, name)))
  .filter((file) => file.endsWith(".test"))
  .flatMap((file) =>
    readExamples(new Source(file, fs.readFileSync(path.join(ROOT, file), "utf8"))).map((example) => ({
      ...example,
      term: example.term ?? { kind: "term", text: `"${path.parse(file).name}.x"` },
      inputs: example.expectations.filter(({ kind }) => /output|canonical|pretty/.test(kind)).map(({ input }) => input),
    })),
  )
  .filter(({ term, inputs }) => term.kind === "term" && inputs.length > 0);

const byTerm = new Map();
for (const example of EXAMPLES) {
  const key = [example.term, ...example.files].map(({ text }) => text).join("\n");
  byTerm.set(key, { ...example, ...byTerm.get(key), inputs: [...(byTerm.get(key)?.inputs ?? []), ...example.inputs] });
}

/** A rule file avoids more spellings than `run`, so it may number a name otherwise. It may never spell two names alike. */
function withSpellingsOf(model, text) {
  const WORD = /[\p{L}\p{N}_]+/gu;
  const words = model.match(WORD) ?? [];
  const stem = (word) => word?.replace(/_\d+$/, "");
  const partners = new Map();
  return text.replace(WORD, (word) => {
    const other = words.shift();
    if (!partners.has(word)) partners.set(word, stem(other) === stem(word) ? other : word);
    return partners.get(word);
  });
}

test("the examples of macros give the same through a rule file", () => {
  let compared = 0;
  for (const { name, term, files, inputs } of byTerm.values()) {
    const texts = { ...Object.fromEntries(files.map(({ argument, text }) => [argument, text])), "tested.x": term.text };
    const reduced = load('"tested.x"', texts);
    const { constant, span } = reduced;
    if (!constant.rules || [...constant.rules.values()].every(isPlainRule)) continue;
    const starts = inputs.map(({ argument }) => startFor(reduced, argument, span));
    const functions = [...new Set(starts)].map(
      (start) => `from${start} : s.${start} -> t.${constant.typeOf(start)} ; from${start}(x) = t(x) ;`,
    );
    const source = new Source("rules", `use s = src("tested.x") ; use t = "tested.x" ; ${functions.join(" ")}`);
    const rules = new RuleSet(source, libraryFiles(texts));
    for (const [i, { text }] of inputs.entries()) {
      const { output } = run(reduced, text, { start: starts[i], layout: "canonical" });
      const through = rewrite(rules, text, { main: `from${starts[i]}`, layout: "canonical" });
      expect.soft(withSpellingsOf(output, through), name).toBe(output);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(0);
}, 120_000);
