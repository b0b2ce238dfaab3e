// Runs the example files: the plain-text cases of each feature, and those of the library and the playground.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { readExamples, withSections } from "../../src/examples/file.ts";
import { Runner } from "../../src/examples/run.ts";
import { Source } from "../../src/text/source.ts";
import { LIBRARY, libraryFiles, ROOT } from "../support/term.ts";

const FILES = ["test/cases", "languages", "transformations", "rules", "playground"].flatMap((folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".test"))
    .map((name) => path.join(folder, name)),
);

describe.each(FILES)("%s", (file) => {
  const source = new Source(file, fs.readFileSync(path.join(ROOT, file), "utf8"));
  const isShipped = ({ name }) => LIBRARY.has(name);
  const runner = new Runner({ files: libraryFiles(), stem: path.parse(file).name, isShipped });
  const updates = [];
  for (const example of readExamples(source)) {
    test(example.name, () => {
      const failures = runner.run(example).filter(({ passed }) => !passed);
      updates.push(
        ...failures.filter(({ isOtherKind }) => !isOtherKind).map((each) => [each.expectation, each.actual]),
      );
      if (process.env.UPDATE && failures.length > 0)
        fs.writeFileSync(path.join(ROOT, file), withSections(source, updates));
      for (const { expectation, actual } of failures) expect.soft(actual).toBe(expectation.text);
      expect(failures.length).toBe(0);
    });
  }
});

test("every shipped transformation and rule set has an example file, and every shipped file a first comment", () => {
  const tested = new Set(FILES.filter((file) => !file.startsWith("test")).map((file) => path.parse(file).name));
  const untested = [...LIBRARY.keys()].filter((name) => /\.(x|rw)$/.test(name) && !tested.has(path.parse(name).name));
  expect(untested).toEqual([]);
  expect([...LIBRARY.values()].filter(({ text }) => !text.startsWith("// "))).toEqual([]);
});
