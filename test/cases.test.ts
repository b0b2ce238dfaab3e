// Runs the plain-text cases in test/cases. Their format is described in docs/architecture.md.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Check } from "../src/ambiguity/check.ts";
import { atMost } from "../src/ambiguity/prover.ts";
import { describeFindings, summaryOf } from "../src/ambiguity/report.ts";
import { formatTree } from "../src/grammar/format.ts";
import { printConstant } from "../src/notation/print.ts";
import { Failure } from "../src/text/diagnostic.ts";
import { render } from "../src/text/render.ts";
import { asTransformation, LIBRARY, load, outcome, parse, ROOT, run, startOf } from "./support/term.ts";

const FOLDER = path.join(ROOT, "test/cases");
const rendered = (diagnostics) => diagnostics.map(render).join("");

/** What each kind of expectation is compared with. `input` is absent ahead of a case's first input. */
const OBSERVATIONS = {
  output: (term, { text, start }) => run(term(), text, { start, verifies: true }).output,
  canonical: (term, { text, start }) => run(term(), text, { start, layout: "canonical" }).output,
  pretty: (term, { text, start }) => run(term(), text, { start, layout: "pretty" }).output,
  tree: (term, { text, start }) => formatTree(parse(asTransformation(term()).source, text, startOf(term(), start))),
  reduced: (term) => printConstant(term().constant),
  check(term) {
    const checking = new Check(term());
    Array.from(atMost(3_000_000, checking.steps()));
    const { findings } = checking;
    return rendered(describeFindings(findings, term().sums, ({ name }) => LIBRARY.has(name))) + summaryOf(findings);
  },
  warnings: (term, input) => rendered((input ? run(term(), input.text, { start: input.start }) : term()).warnings),
  error(term, input) {
    const result = outcome(() => (input ? run(term(), input.text, { start: input.start }) : term()));
    return result instanceof Failure ? rendered(result.diagnostics) : "(no error)";
  },
};

function split(text, marker) {
  const [, ...parts] = text.split(new RegExp(`^${marker} (.*)\\n?`, "m"));
  return parts.flatMap((header, i) => (i % 2 === 0 ? [{ header, body: parts[i + 1] }] : []));
}

/** With UPDATE set, what is seen replaces what was expected, to be read in the diff. */
function check(body, update) {
  const sections = split(body, "---").map(({ header, body }) => {
    const [kind, argument] = header.split(" ");
    return { kind, argument, text: body.replace(/\n+$/, ""), written: `--- ${header}\n${body}` };
  });
  const ofKind = (wanted) => sections.filter(({ kind }) => kind === wanted);
  const files = Object.fromEntries(ofKind("file").map(({ argument, text }) => [argument, text]));
  let reduced;
  const term = () => {
    reduced ??= load(ofKind("term")[0].text, files);
    return reduced;
  };
  let input;
  for (const section of sections) {
    const { kind, argument, text } = section;
    if (kind === "input") input = { text, start: argument };
    if (["term", "file", "input"].includes(kind)) continue;
    const seen = outcome(() => OBSERVATIONS[kind](term, input));
    const shown = (seen instanceof Failure ? `(failed)\n${rendered(seen.diagnostics)}` : seen).replace(/\n+$/, "");
    expect.soft(shown, `${kind} of ${input?.text ?? "the term"}`).toBe(text);
    if (shown !== text) section.written = section.written.replace(/\n[\s\S]*?(?=\n*$)/, () => `\n${shown}`);
  }
  const updated = sections.map(({ written }) => written).join("");
  if (process.env.UPDATE) update(body.slice(0, body.search(/^--- /m)) + updated);
  expect.hasAssertions();
}

for (const feature of fs.readdirSync(FOLDER)) {
  for (const file of fs.readdirSync(path.join(FOLDER, feature))) {
    describe(`${feature}/${file}`, () => {
      const place = path.join(FOLDER, feature, file);
      const read = () => fs.readFileSync(place, "utf8");
      for (const { header, body } of split(read(), "===")) {
        const update = (changed) =>
          fs.writeFileSync(
            place,
            read().replace(`${header}\n${body}`, () => `${header}\n${changed}`),
          );
        test(header, () => check(body, update));
      }
    });
  }
}
