// The hunks of --diff, for edits that no small term makes.
import { applyPatch } from "diff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hunksBetween } from "../../src/cli/diff/hunks.ts";

const applied = (before, hunks) => applyPatch(before, `--- a\n+++ b\n${hunks}`, { autoConvertLineEndings: false });

test("the hunks turn any text into any other", () => {
  const line = fc.oneof(
    fc.constantFrom("a\n", "b\n", "\n", "c\r\n", "d"),
    fc.nat(400).map((n) => `${n}\n`),
  );
  const text = fc.oneof(fc.array(line), fc.array(line, { maxLength: 600, size: "max" })).map((lines) => lines.join(""));
  const holds = (before, after) => void expect(applied(before, hunksBetween(before, after))).toBe(after);
  fc.assert(fc.property(text, text, holds), { seed: 1, numRuns: 150 });
});

test.for([
  ["", "a\n", "@@ -0,0 +1 @@\n+a\n"],
  ["a\nb\n", "", "@@ -1,2 +0,0 @@\n-a\n-b\n"],
  ["a", "a\n", "@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+a\n"],
  [
    "a\n1\n2\n3\n4\n5\n6\n7\nb\n",
    "1\n2\n3\n4\n5\n6\n7\n",
    "@@ -1,4 +1,3 @@\n-a\n 1\n 2\n 3\n@@ -6,4 +5,3 @@\n 5\n 6\n 7\n-b\n",
  ],
])("from %j to %j", ([before, after, hunks]) => {
  expect(hunksBetween(before, after)).toBe(hunks);
});

test.for([
  ["distinct", (i) => `${i}\n`],
  ["equal", () => "same\n"],
])("many changes among %s lines give a diff of about their size", ([, lineAt]) => {
  const [before, after] = ["old\n", "new\n"].map((changed) =>
    Array.from({ length: 50_000 }, (_, i) => (i % 10 === 0 ? changed : lineAt(i))).join(""),
  );
  const hunks = hunksBetween(before, after);
  expect(applied(before, hunks)).toBe(after);
  expect(hunks.match(/^[-+]/gm)).toHaveLength(10_000);
});
